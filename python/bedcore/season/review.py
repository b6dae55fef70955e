"""Earlier forecasts, set against what happened."""

import sqlite3
from dataclasses import dataclass
from datetime import date, timedelta

from bedcore.advice.today import Advice
from bedcore.season.snapshot import Snapshot, advice_document
from bedcore.season.texts import for_the_record
from bedcore.support.records import Record
from bedcore.support.wording import counted, percent


@dataclass(frozen=True)
class Coverage:
    """How often the census fell within the forecasts' ranges.

    Attributes:
        checked: The days forecast whose census is known. A day counts once for each forecast of it.
        within_50: The share of them within the 50% range, or None if there are none.
        within_90: The same for the 90% range.
        above_90: The share above the 90% range, which should be about a twentieth.
    """

    checked: int
    within_50: float | None
    within_90: float | None
    above_90: float | None

    def summary(self) -> str:
        """The same, in a sentence."""
        if self.within_50 is None or self.within_90 is None or self.above_90 is None:
            return "No forecast can be checked against a later count yet."
        return (
            f"Of {counted(self.checked, 'day')} forecast and since counted, {percent(self.within_90)} fell "
            f"within the 90% range and {percent(self.above_90)} above it. The 50% range held "
            f"{percent(self.within_50)}."
        )


def whole_action(advice: Advice) -> str:
    """The beds, and the referrals if there are any, as the log words them."""
    return advice.decision.summary() if advice.decision.referrals else advice.action()


def logged_form(advice: Advice) -> Record:
    """All that is kept of an advice: enough to print its sheet, and to judge its forecast later."""
    document = advice.to_dict()
    del document["age"]
    if advice.daily:
        ranges = {"lower": advice.quantile(0.25), "upper": advice.quantile(0.75)}
        for name, patients in ranges.items():
            for row, count in zip(document["days"], patients.tolist(), strict=True):
                row[f"patients_{name}"] = count
    else:
        document["period_ends"] = _period_ends(advice)
    return document | {
        "danger": advice.danger and for_the_record(advice.danger),
        "warnings": list(dict.fromkeys(map(for_the_record, advice.warnings))),
        "source": advice.scenario.notes.source,
    }


def _period_ends(advice: Advice) -> list[Record]:
    """A weekly season counts patients as each week ends, so that is the forecast to judge."""
    run, horizon = advice.plan.run, advice.scenario.horizon
    levels = {"_low": 0.05, "_lower": 0.25, "": 0.5, "_upper": 0.75, "_high": 0.95}
    quantiles = {name: run.quantile("isolation_patients", level) for name, level in levels.items()}
    return [
        {"day": advice.day + timedelta(round((period + 1) * horizon.period_days) - 1)}
        | {f"patients{name}": int(patients[period]) for name, patients in quantiles.items()}
        | {"shortage_chance": float(run.shortage_chance[period])}
        for period in range(min(4, horizon.periods))
    ]


def forecasts_of(database: sqlite3.Connection, snapshot: Snapshot) -> list[Record]:
    census = {
        day + timedelta(snapshot.period_days - 1): count for day, count in snapshot.values("census").items()
    }
    rows = []
    for made_on in sorted(snapshot.advised):
        document = advice_document(
            database, snapshot.advice_acted_on(made_on) or snapshot.advised[made_on][-1]
        )
        for row in document.get("period_ends", document["days"]):
            day = date.fromisoformat(row["day"])
            rows.append(
                {"made_on": made_on, "day": day, "ahead": (day - made_on).days + 1, "median": row["patients"]}
                | {name: row[f"patients_{name}"] for name in ("low", "lower", "upper", "high")}
                | {"shortage_chance": row["shortage_chance"], "census": census.get(day)}
            )
    return rows


def coverage_of(forecasts: list[Record]) -> Coverage:
    known = [row for row in forecasts if row["census"] is not None]
    if not known:
        return Coverage(0, None, None, None)
    return Coverage(
        len(known),
        sum(row["lower"] <= row["census"] <= row["upper"] for row in known) / len(known),
        sum(row["low"] <= row["census"] <= row["high"] for row in known) / len(known),
        sum(row["census"] > row["high"] for row in known) / len(known),
    )
