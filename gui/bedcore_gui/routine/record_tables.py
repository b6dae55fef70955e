"""The Record page's tables: their columns, and their rows with the latest first."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime

from bedcore.scenario import FIELDS
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.forms.locale_text import format_number
from bedcore_gui.routine.action import what_was_done
from bedcore_gui.routine.counts import COUNT_FIELDS
from bedcore_gui.table import Column

Contents = tuple[list[Column], list[Record]]
_OF_THE_ACTION = {"advice": "Advice", "done": "What was done", "why": "Why"}
ACTION_COLUMNS = len(_OF_THE_ACTION)
"""The log's last columns. Those before them are the day and its counts."""
_LABELS = {name: label for name, (label, _) in COUNT_FIELDS.items()}


def log_table(log: Sequence[Record]) -> Contents:
    counts = [Column(_LABELS[name], name) for name in ("admissions", "census")]
    counts += [Column("Nearby", "neighbours")] * any(day["neighbours"] is not None for day in log)
    columns = [*_texts(when="Day"), *counts, *_texts(**_OF_THE_ACTION)]
    rows = [
        day | {"when": _day(day["day"]), "done": "As advised" if day["followed"] else what_was_done(day)}
        for day in log
    ]
    return columns, rows[::-1]


def corrections_table(corrections: Iterable[Record]) -> Contents:
    rows = [
        each
        | {"when": _day(each["day"]), "what": _label(each["quantity"]), "stamp": _stamp(each)}
        | {"was": format_number(each["old"]), "became": format_number(each["new"])}
        for each in corrections
    ]
    return _texts(when="Day", what="Entry", was="Was", became="Became", stamp="Changed"), rows[::-1]


def changes_table(changes: Iterable[Record]) -> Contents:
    rows = [
        {"input": words.input_name(key), "stamp": _stamp(each)}
        | {"was": _value(key, each["old"]), "became": _value(key, each["new"])}
        for each in changes
        if (key := each["key"]) in FIELDS
    ]
    return _texts(input="Input", was="Was", became="Became", stamp="Changed"), rows[::-1]


def _texts(**headings: str) -> list[Column]:
    return [Column(heading, key, str) for key, heading in headings.items()]


def _day(day: date) -> str:
    return words.day(day, "ddd d MMM yyyy")


def _label(quantity: str) -> str:
    return _LABELS.get(quantity) or quantity.replace("_", " ").capitalize()


def _value(key: str, as_in_file: object) -> str:
    return words.input_value(key, None if as_in_file is None else FIELDS[key].clean(as_in_file))


def _stamp(change: Record) -> str:
    at = datetime.fromisoformat(change["at"])
    return f"{words.day(at)}, {at:%H:%M}" + (f", by {change['by']}" if change["by"] else "")
