"""Where a day falls in a season."""

from datetime import date, timedelta

from bedcore.season.snapshot import Snapshot


def plan_period(snapshot: Snapshot) -> timedelta:
    return timedelta(max(1, round(snapshot.scenario.horizon.period_days)))


def opening_day(snapshot: Snapshot, today: date) -> date:
    """The day that the scenario's lists and budget count from.

    It is `horizon.start`, unless there is none or the horizon had ended before the season was first used.
    """
    horizon = snapshot.scenario.horizon
    first_used = min(
        [
            today,
            *snapshot.advised,
            *snapshot.typed.get("isolation_beds", ()),
            *snapshot.typed.get("referrals", ()),
        ]
    )
    if horizon.start is None or (first_used - horizon.start).days >= horizon.periods * horizon.period_days:
        return first_used
    return horizon.start


def week_of(snapshot: Snapshot, day: date) -> list[date]:
    """The days of the plan's period that holds `day`. Referrals are decided, limited and priced by period."""
    period = plan_period(snapshot)
    first = day - (day - opening_day(snapshot, day)) % period
    return [first + timedelta(days) for days in range(period.days)]
