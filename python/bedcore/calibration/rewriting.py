"""Writing what the data say into a scenario, so that doing it again leaves nothing of the last time."""

import re
from collections.abc import Sequence
from datetime import date

from bedcore.calibration.arrivals_ahead import ArrivalsAhead
from bedcore.calibration.census_keys import USUAL_KEYS
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.derived import moved_on
from bedcore.support.messages import Message

_START, _PEAK, _LEVEL = "horizon.start", "horizon.peak_period", "isolation_ward.census_factor"
_CENSUS_KEYS = (_LEVEL, *(f"isolation_ward.{name}" for name in USUAL_KEYS))
# The notes of the other streams are kept beside the epidemic's, under these labels.
_LABEL = re.compile(r"(?:Emergency|Elective) arrivals: ")
_BETWEEN_SOURCES = re.compile(f"; (?={_LABEL.pattern})")
_LONGEST_NOTE = 1500


def rewritten(
    scenario: Scenario, ahead: ArrivalsAhead, stream: str, source: str, doubts: Sequence[str]
) -> Scenario:
    keys = _keys(scenario, ahead, stream)
    written = [key for key, value in keys.items() if value is not None]
    sources = [part for part in _BETWEEN_SOURCES.split(scenario.notes.source) if part]
    replaced = {*keys} - {f"isolation_ward.{name}" for name in ahead.estimated}
    notes: dict[str, object] = {
        # Given in full, since a list that only moves with the start is as much a guess as it was.
        "notes.made_up": [key for key in scenario.made_up if key not in replaced] or None,
        "notes.fitted": sorted({*scenario.notes.fitted} - {*keys} | {*written}),
        "notes.source": "; ".join(_replaced(sources, stream, [source] if source else [])) or None,
        "notes.doubts": _replaced(scenario.notes.doubts, stream, doubts) or None,
    }
    if stream == "epidemic":
        notes["notes.forecast_periods"] = ahead.covers
    return scenario.replace(_moved_on(scenario, ahead.start) | keys | notes)


def _keys(scenario: Scenario, ahead: ArrivalsAhead, stream: str) -> dict[str, object]:
    table = f"arrivals.{stream}"
    keys: dict[str, object] = {key: None for key in FIELDS if key.startswith(f"{table}.")}
    keys |= {f"{table}.{name}": value for name, value in ahead.stream.items()}
    keys[_START] = ahead.start
    if stream != "epidemic":
        return keys
    keys[_PEAK] = ahead.peak
    fitted = scenario.notes.fitted
    keys |= {key: None for key in _CENSUS_KEYS if key in fitted}
    ward = ahead.ward
    if scenario.limits.conversion_days is not None:
        not_the_users = {
            name: usual
            for name, usual in USUAL_KEYS.items()
            if (key := f"isolation_ward.{name}") in fitted or not scenario.get(key)
        }
        ward = not_the_users | ward
    return keys | {f"isolation_ward.{name}": value for name, value in ward.items()}


def _replaced(notes: Sequence[str], stream: str, own: Sequence[str]) -> list[str]:
    """The other streams' notes with this one's in place of its old ones, the epidemic's first."""

    def label_of(note: str) -> str:
        found = _LABEL.match(note)
        return found[0] if found else ""

    label = "" if stream == "epidemic" else f"{stream.capitalize()} arrivals: "
    others = [note for note in notes if label_of(note) != label]
    return sorted([*others, *(_labelled(label, note) for note in own)], key=label_of)


def _labelled(label: str, note: str) -> str:
    """It keeps its options, for a front end to word, unless it must be cut short."""
    text = "".join(c for c in note if c.isprintable())[:_LONGEST_NOTE]
    return Message(label, note if text == note else text)


def _moved_on(scenario: Scenario, start: date) -> dict[str, object]:
    """Per-period values and the peak keep their dates, where the new start lies within the old horizon."""
    passed, periods = _periods_passed(scenario, start), scenario.horizon.periods
    return moved_on(scenario, passed, periods) if 0 < passed < periods else {}


def _periods_passed(scenario: Scenario, start: date) -> int:
    old, days = scenario.horizon.start, int(scenario.horizon.period_days)
    if old is None:
        return 0
    if _START not in scenario.notes.fitted:
        return round((start - old).days / days)
    # Steps of a day would each round to nothing, so count them on one fixed calendar, of weeks from Monday.
    before, after = ((day.toordinal() - 1 + days // 2) // days for day in (old, start))
    return after - before
