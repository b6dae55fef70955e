"""The `[horizon]` table."""

from datetime import date

from bedcore.scenario.field import Kind, Shape
from bedcore.scenario.tables.declaring import Table, key

MAX_PERIODS = 370

# fmt: off


class Horizon(Table):
    start: date | None = key(
        "First day", "The day the first period begins. With it, plans show dates.",
        kind=Kind.DATE, absent="no dates")
    periods: int = key(
        "Plan ahead for", "How many periods the plan covers. You decide once in each.",
        kind=Kind.COUNT, unit="periods", minimum=1, maximum=MAX_PERIODS, required=True, symbol="T")
    peak_period: int | tuple[int, int] | None = key(
        "Epidemic peak",
        "The last period of growth; 0 if the peak is past. In a range each period is equally likely, "
        "and you learn of the peak only once arrivals fall.",
        kind=Kind.COUNT, unit="period", maximum=10_000, shape=Shape.RANGE, absent="no peak")
    review_days: int | None = key(
        "Beds are reviewed every", "Days between decisions on beds: 1 for a daily bed meeting.",
        kind=Kind.COUNT, unit="days", minimum=1, maximum=366, absent="a period", since=2)
    period_days: float = key(
        "Period length",
        "Days in each step of the plan. Arrivals, growth, costs and limits are all per period.",
        unit="days", minimum=0.01, maximum=366, default=7.0, symbol="Δ", rare=True)
    start_fraction: float = key(
        "Part of the first day gone",
        "How far into its first day the plan begins: 0.5 is noon. Moving on by a period that is not a "
        "whole number of days sets it.",
        unit="0 to 1", default=0.0, advanced=True, since=2)
    discount: float = key(
        "Discount factor",
        "The weight of a cost against the same cost one period sooner. At 1 all periods count alike.",
        default=1.0, advanced=True)
