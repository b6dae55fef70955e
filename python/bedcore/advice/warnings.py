"""Warnings about what no plan can mend, and about the plan's own limits."""

import numpy as np

from bedcore.engine.simulation import Run
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.wording import period_name
from bedcore.support.wording import percent, whole

_CHANCE_WORTH_A_WARNING = 0.1
_OUTSIDE_WORTH_A_WARNING = 0.05


def coping_warnings(run: Run) -> list[str]:
    warnings = [_beyond_isolation_beds(run) or _beyond_all_beds(run), _outside(run)]
    return [warning for warning in warnings if warning]


def _beyond_isolation_beds(run: Run) -> str | None:
    scenario = run.scenario
    beds, limits = scenario.beds, scenario.limits
    ceiling = (
        beds.total
        if limits.max_isolation is None
        else min(beds.total, max(limits.max_isolation, beds.isolation))
    )
    pace = beds.total if limits.max_conversions is None else limits.max_conversions
    pace -= pace % limits.conversion_block
    rounds = np.arange(1, scenario.horizon.periods + 1) - limits.conversion_delay
    most = np.minimum(ceiling, beds.isolation + pace * rounds)
    chances = (run.isolation_patients > most).mean(axis=0)
    worst = int(chances.argmax())
    if chances[worst] < _CHANCE_WORTH_A_WARNING:
        return None
    remedy = "more beds" if most[worst] == beds.total else "looser limits on conversions"
    chance = "almost surely" if chances[worst] >= 0.995 else f"with a chance of {percent(chances[worst])},"
    return (
        f"The hospital {'cannot' if chances[worst] >= 0.5 else 'may not'} cope, whatever it does: in "
        f"{period_name(scenario, worst + 1)}, {chance} there will be more isolation patients than the "
        f"{most[worst]:,} beds it could have ready. It would need {remedy}, or transfers to other hospitals."
    )


def _beyond_all_beds(run: Run) -> str | None:
    scenario = run.scenario
    emergency_beds = run.emergency_arrivals.mean(axis=0) * periods_in_bed(scenario, scenario.ordinary_ward)
    needed = run.quantile("isolation_patients", 0.5) + emergency_beds
    worst = int(needed.argmax())
    if whole(needed[worst]) <= scenario.beds.total:
        return None
    return (
        f"The hospital cannot cope, whatever it does: in {period_name(scenario, worst + 1)} isolation "
        f"patients and emergencies alone need about {whole(needed[worst]):,} beds, and it has "
        f"{scenario.beds.total:,}."
    )


def _outside(run: Run) -> str | None:
    if run.outside_share < _OUTSIDE_WORTH_A_WARNING:
        return None
    return (
        f"{percent(run.outside_share)} of the simulated decisions were in states outside what was solved "
        "for. The costs shown are true of this plan, but a finer resolution may find a better one."
    )
