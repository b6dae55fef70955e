"""Writing what the data say into a scenario, so that doing it again leaves nothing of the last time."""

import re
from collections.abc import Sequence
from datetime import date

from bedcore.calibration.arrivals_ahead import ArrivalsAhead
from bedcore.calibration.census_keys import USUAL_KEYS
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.timing import counts_every_day
from bedcore.support.messages import Message

_START, _PEAK, _LEVEL = "horizon.start", "horizon.peak_period", "isolation_ward.census_factor"
_CENSUS_KEYS = (_LEVEL, *(f"isolation_ward.{name}" for name in USUAL_KEYS))
# The notes of the other streams are kept beside the epidemic's, under these labels.
_LABEL = re.compile(r"(?:Emergency|Elective) arrivals: ")
_BETWEEN_SOURCES = re.compile(f"; (?={_LABEL.pattern})")
_LONGEST_NOTE = 1500


def rewritten(
    scenario: Scenario, ahead: ArrivalsAhead, stream: str, source: str, doubts: Sequence[str], start: date
) -> Scenario:
    """The scenario from `start`, which is where the data end, or later."""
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
    periods = scenario.horizon.periods
    calibrated = scenario.replace(_calendar(scenario, start).changes_on(start, periods) | keys | notes)
    if start == ahead.start:
        return calibrated
    later = Calendar(calibrated, ahead.start).changes_on(start, periods)
    return calibrated.replace({key: later[key] for key in written if key in later} | notes)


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
    if counts_every_day(scenario):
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


def _calendar(scenario: Scenario, day: date) -> Calendar:
    calendar = Calendar.of(scenario, day)
    if _START not in scenario.notes.fitted or calendar.first_day != scenario.horizon.start:
        return calendar
    # Steps of a day would each round to nothing, so a fitted start stands for the nearest Monday.
    from_monday = Calendar(scenario, date.min)
    return Calendar(scenario, from_monday.first_day_of(from_monday.periods_passed(calendar.first_day)))
