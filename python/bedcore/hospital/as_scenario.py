"""At a solver's door, a state becomes a scenario for the periods that are left. Nothing is built on that."""

from bisect import bisect_right
from datetime import date

from bedcore.hospital.state import DayEvents, HospitalState, ordered_on, referral_cost
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.per_period import shifted
from bedcore.scenario.timing import Timing

_LIMIT = "limits.max_referrals"
_UNLIMITED = int(FIELDS[_LIMIT].maximum)


def scenario_for(
    calendar: Calendar, state: HospitalState, periods: int, agreed: int | None = None
) -> Scenario:
    """The scenario from `state.day` on. `agreed` is a lower limit on all of this period's referrals."""
    scenario = calendar.scenario
    changes = calendar.changes_on(state.day, periods) | state_keys(scenario, state)
    if state.referred or isinstance(scenario.limits.max_referrals, tuple):
        first, *later = referral_limits(calendar, state.day, periods)
        if state.referred:
            first = min(first, _UNLIMITED if agreed is None else agreed) - state.referred
            first = max(min(first, _affordable(scenario, state)), 0)
        changes[_LIMIT] = (first, *later)
    fitted = [key for key in scenario.notes.fitted if key != "horizon.start"]
    return scenario.replace(changes | {"notes.fitted": fitted})


def referral_limits(calendar: Calendar, day: date, periods: int) -> tuple[int, ...]:
    """Referrals are made on the day itself, so its own period limits them, however little of it is left."""
    limit = calendar.scenario.limits.max_referrals
    each = limit if isinstance(limit, tuple) else (_UNLIMITED if limit is None else limit,)
    return shifted(each, calendar.period_of(day) if calendar.is_near(day) else 0, periods)


def carried_forward(calendar: Calendar, state: HospitalState, isolation_beds: int) -> dict[str, object]:
    """The changes that keep a day's move in a scenario, for those who have no season to keep it in.

    They hold the calendar where it is. A finished refit stays while it counts against the most conversions.
    """
    scenario, timing = calendar.scenario, Timing.of(calendar.scenario)
    after = state.after(calendar, DayEvents(state.day, isolation_beds))
    beds, days_counted = after.beds, 0 if scenario.limits.max_conversions is None else timing.period
    refits = [
        refit
        for refit in beds.refits
        if refit.ready > state.day or (state.day - ordered_on(refit, beds, timing)).days < days_counted
    ]
    changes = calendar.changes_after(0, scenario.horizon.periods) | beds.keys(refits)
    if state.ordinary_patients > (ordinary_beds := scenario.beds.total - beds.total):
        changes["ordinary_ward.patients"] = ordinary_beds
    return changes | {"notes.made_up": [key for key in scenario.made_up if key != "beds.isolation"]}


def state_keys(scenario: Scenario, state: HospitalState) -> dict[str, object]:
    """The changes that put the state's beds, patients and spend in the scenario."""
    beds, longest_list = state.beds, scenario.waiting_list.capacity
    keys = beds.keys(refit for refit in beds.refits if refit.ready > state.day) | {
        "isolation_ward.patients": state.isolation_patients,
        # Patients moved out to make room for a ward are back once it is returned.
        "ordinary_ward.patients": min(state.ordinary_patients, scenario.beds.total - beds.total),
        "waiting_list.patients": state.waiting if longest_list is None else min(state.waiting, longest_list),
    }
    if (budget := scenario.goals.subsidy_budget) is not None:
        keys["goals.subsidy_budget"] = max(round(budget - state.spent, 6), 0.0)
    changed = {key: value for key, value in keys.items() if value != scenario.get(key)}
    return changed | {"notes.made_up": [key for key in scenario.made_up if key not in state.observed]}


def _affordable(scenario: Scenario, state: HospitalState) -> int:
    """The solver prices a period's referrals from its first, and some have been made in this one."""
    if (budget := scenario.goals.subsidy_budget) is None:
        return _UNLIMITED
    return bisect_right(
        range(1, _UNLIMITED),
        budget,
        key=lambda count: state.spent + referral_cost(scenario.costs.subsidy, state.referred, count),
    )
