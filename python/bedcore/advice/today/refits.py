"""Keeping track of refits from one day to the next."""

from datetime import date, timedelta

from bedcore.engine.daily import Timing
from bedcore.scenario import Refit, Scenario


def refits_after(scenario: Scenario, day: date, isolation_beds: int) -> dict[str, object]:
    """The changes to a scenario once it has moved to `isolation_beds` on `day`.

    Opening starts a refit, and returning cancels the latest refits first. A finished refit is kept for as
    long as it counts against the most conversions.
    """
    change = isolation_beds - scenario.beds.isolation
    refits = [refit for refit in scenario.beds.refitting or () if _still_counts(scenario, refit, day)]
    refits.sort(key=lambda refit: refit.ready)
    days = scenario.limits.conversion_days
    if change > 0 and days is not None:
        refits.append(Refit(change, day + timedelta(days)))
    while change < 0 and refits:
        latest = refits.pop()
        if latest.beds > -change:
            refits.append(Refit(latest.beds + change, latest.ready))
        change += latest.beds
    changes: dict[str, object] = {
        "beds.isolation": isolation_beds,
        "beds.refitting": [refit for refit in refits if _still_counts(scenario, refit, day)] or None,
    }
    if scenario.ordinary_ward.patients > (ordinary_beds := scenario.beds.total - isolation_beds):
        changes["ordinary_ward.patients"] = ordinary_beds
    return changes


def refitting_in_days(scenario: Scenario) -> Scenario:
    """With a delay of one period given in days, since only then can a refit be under way at a review."""
    if not scenario.limits.conversion_delay:
        return scenario
    days = Timing.of(scenario).refit
    return scenario.replace({"limits.conversion_delay": None, "limits.conversion_days": days})


def recently_opened(scenario: Scenario, day: date) -> int:
    """Beds ordered within the period that ends on `day`, as far as the scenario's refits tell."""
    return sum(refit.beds for refit in scenario.beds.refitting or () if _is_recent(scenario, refit, day))


def _is_recent(scenario: Scenario, refit: Refit, day: date) -> bool:
    timing = Timing.of(scenario)
    return (day - refit.ready).days + timing.refit < timing.period


def _still_counts(scenario: Scenario, refit: Refit, day: date) -> bool:
    limited = scenario.limits.max_conversions is not None
    return refit.ready > day or (limited and _is_recent(scenario, refit, day))
