"""Where a day falls in a season."""

from datetime import date, timedelta

from bedcore.season.contents import Contents


def plan_period(now: Contents) -> timedelta:
    return timedelta(max(1, round(now.scenario.horizon.period_days)))


def opening_day(now: Contents, today: date) -> date:
    """The day that the scenario's lists and budget count from.

    It is `horizon.start`, unless there is none or the horizon had ended before the season was first used.
    """
    horizon = now.scenario.horizon
    first_used = min(
        [today, *now.advised, *now.typed.get("isolation_beds", ()), *now.typed.get("referrals", ())]
    )
    if horizon.start is None or (first_used - horizon.start).days >= horizon.periods * horizon.period_days:
        return first_used
    return horizon.start


def week_of(now: Contents, day: date) -> list[date]:
    """The days of the plan's period that holds `day`. Referrals are decided, limited and priced by period."""
    period = plan_period(now)
    first = day - (day - opening_day(now, day)) % period
    return [first + timedelta(days) for days in range(period.days)]
