"""Results as text in the user's locale. The rounding is that of the Python API."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QDate, QLocale

from bedcore import Run
from bedcore.scenario import FIELDS, Kind, Scenario, Shape
from bedcore.scenario.wording import period_noun
from bedcore.support import wording
from bedcore_gui.forms.field_words import PERCENTAGES
from bedcore_gui.forms.locale_text import format_date, format_number
from bedcore_gui.option_words import plain

DETAILS = {"draft": "Draft", "standard": "Standard", "fine": "Fine", "exact": "Exact"}


def local(text: str) -> str:
    """One of bedcore's sentences with the app's labels and the locale's separators. Not for users' text."""
    separators = {",": QLocale().groupSeparator(), ".": QLocale().decimalPoint()}
    return re.sub(r"(?<=\d)[,.](?=\d)", lambda match: separators[match[0]], plain(text))


def count(value: float) -> str:
    return local(f"{wording.whole(value):,}")


def money(amount: float, currency: str = "") -> str:
    return local(wording.money(amount, currency))


def money_in(scenario: Scenario) -> Callable[[float], str]:
    return partial(money, currency=scenario.currency)


def short(value: float, largest: float = 0) -> str:
    """For an axis, where there is no room for seven figures. The unit suits its `largest` value."""
    for size, suffix in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")):
        if value and max(abs(value), largest) >= max(size, 1e5):
            return format_number(float(f"{value / size:.5g}")) + suffix
    return format_number(float(f"{value:.6g}"))


def day(when: date, pattern: str = "d MMM yyyy") -> str:
    return QLocale().toString(QDate(when.year, when.month, when.day), pattern)


def period_title(scenario: Scenario, period: int) -> str:
    """Such as "Week 3, from 16 Nov 2026"."""
    title, starts = f"{period_noun(scenario).capitalize()} {period}", scenario.period_starts()
    return f"{title}, from {day(starts[period - 1])}" if starts else title


def horizon(scenario: Scenario) -> str:
    return wording.counted(scenario.horizon.periods, period_noun(scenario))


def weekly_model(scenario: Scenario) -> str:
    """For the pages that do not follow a season's daily advice."""
    return (
        f"This page moves beds only once a {period_noun(scenario)}, so it can differ from the daily advice."
    )


def scenario_name(scenario: Scenario) -> str:
    return " ".join(scenario.name.split()) or "Untitled"


def credit(scenario: Scenario) -> str:
    """Whose figures a picture shows, and whether they are real."""
    parts = (scenario_name(scenario), scenario.notes.source, made_up_mark(scenario))
    return " · ".join(filter(None, parts))


def made_up_mark(scenario: Scenario) -> str:
    return "Rests on made-up figures" if scenario.made_up else ""


def with_currency(title: str, scenario: Scenario) -> str:
    """For a chart of money, whose axis has no room for it."""
    return f"{title} ({scenario.currency})" if scenario.currency else title


def input_name(key: str) -> str:
    return f"{FIELDS[key].group}: {FIELDS[key].label}"


def input_value(key: str, value: object, most: int = 4) -> str:
    """A scenario's value, with at most `most` entries of a per-period list."""
    field = FIELDS[key]
    if value is None:
        return "not set"
    if field.kind is Kind.SWITCH:
        return "yes" if value else "no"
    if key in PERCENTAGES and isinstance(value, float):
        return local(f"{100 * value:g}%")
    if not isinstance(value, tuple):
        return format_date(value) if field.kind is Kind.DATE else format_number(value)
    if field.shape is Shape.RANGE:
        return " to ".join(map(format_number, value))
    return "; ".join([*map(format_number, value[:most]), *["…"] * (len(value) > most)])


def brief_value(scenario: Scenario, key: str) -> str:
    """A value in a few characters, with its currency or as a percentage. Empty if it has none."""
    field, value = FIELDS[key], scenario.get(key)
    if value in (None, "") or key == "name":
        return ""
    if field.kind is Kind.WARDS:
        return wording.counted(len(value), "ward")
    return money(value, scenario.currency) if field.is_money else input_value(key, value, 1)


def method(run: Run) -> str:
    """What is needed, with the inputs, to get the same figures again."""
    return (
        f"bedcore {run.version} · {run.resolution} detail · {count(run.paths)} simulated futures · "
        f"seed {run.seed}"
    )
