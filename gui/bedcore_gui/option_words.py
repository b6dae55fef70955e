"""The Python API's options, as the app labels them."""

from bedcore.scenario import FIELDS
from bedcore.support.messages import Option, worded

LABELS = {
    "admissions": "Admissions",
    "add_up": "Site",
    "as_of": "Up to",
    "census": "Patients in beds",
    "census_sheet": "Patients in beds",
    "cumulative": "Counts are",
    "date_column": "Dates",
    "day_first": "Dates are written",
    "decimal": "Decimal mark",
    "encoding": "Letters look like",
    "forecast": "The file holds",
    "horizon_days": "Horizons count",
    "meaning": "It counts",
    "missing": "Missing days",
    "paths": "Simulated futures",
    "period_days": "Period length",
    "periods": "Length",
    "repeated": "Repeated dates",
    "resolution": "Detail",
    "rolling": "Each value is",
    "row_days": "Days in a row",
    "separator": "Columns end at",
    "share": "Your share",
    "start": "Start on",
    "stream": "Kind of patients",
    "suppressed": "Hidden counts (<5)",
    "trust": "These counts are right",
    "utc_midnights": "23:00 UTC is",
    "week_ending": "A week’s date is",
    "week_start": "Weeks start on",
    "where": "Site",
}

VALUES: dict[str, dict[object, str]] = {
    "add_up": {True: "All, added up"},
    "forecast": {False: "Past counts", True: "A forecast"},
    "horizon_days": {7: "Weeks", 1: "Days"},
    "admissions": {False: "None"},
    "census": {False: "None"},
    "cumulative": {True: "Running totals", False: "New admissions"},
    "day_first": {True: "Day first", False: "Month first"},
    "decimal": {".": "Point", ",": "Comma"},
    "missing": {
        "skip": "Skip the period",
        "zero": "Count as 0",
        "estimate": "Estimate",
        "spread": "In the next count",
    },
    "rolling": {"sum": "A week’s sum", "average": "A daily average"},
    "utc_midnights": {True: "The next day", False: "That day"},
    "week_ending": {True: "Its last day", False: "Its first day"},
}


def label_of(option: str) -> str:
    if option in FIELDS:
        return FIELDS[option].label
    return LABELS.get(option) or option.replace("_", " ").capitalize()


def plain(text: str) -> str:
    """One of bedcore's messages, with each option that it names as the app shows it."""
    return worded(text, _say)


def _say(option: Option) -> str:
    label = f"“{label_of(option.name)}”"
    values = option.choices if option.value is None else (option.value,)
    if option.name == "trust" or not values:
        return label
    if isinstance(option.value, dict):
        return " and ".join(f"“{column}” to {_sum(value)}" for column, value in option.value.items())
    named = VALUES.get(option.name, {})
    said = (
        _sum(value) if isinstance(value, list | tuple) else named.get(value, str(value)) for value in values
    )
    return f"{label} to {' or '.join(said)}"


def _sum(value: object) -> str:
    return " + ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
