"""The `[goals]` and `[costs]` tables."""

from functools import partial

from bedcore.scenario.tables.declaring import Table, key, table

MAX_COST = 10**12

_cost = partial(key, unit="a patient", maximum=MAX_COST, default=0.0, is_money=True)

# fmt: off


class Goals(Table):
    shortage_risk: float | None = key(
        "Risk goal",
        "The highest chance of running short of isolation beds that you accept in any period: 0.05 is 5%. "
        "With daily counts, it is the share of the season's periods with a shortage. "
        "With it, you need not put a cost on a shortage.",
        unit="0 to 1", minimum=0.001, absent="the costs decide", since=2)
    subsidy_budget: float | None = key(
        "Referral budget", "The most to spend on referrals to private hospitals, over the whole plan.",
        unit="in all", maximum=MAX_COST, absent="no limit", is_money=True, since=2)


class CostCurve(Table):
    """The cost of k patients is linear × k + quadratic × k²."""

    linear: float
    quadratic: float

    def of(self, patients: float) -> float:
        """What this many patients cost in one period."""
        return self.linear * patients + self.quadratic * patients**2


class WaitingCost(CostCurve):
    linear: float = _cost(
        "Waiting", "The cost of each patient on the waiting list, for each period.", symbol="cost of w")
    quadratic: float = _cost(
        "Waiting, squared",
        "Times the square of the list's length, each period: a long list hurts more than in proportion.",
        unit="× list²", symbol="cost of w²", advanced=True)


class SubsidyCost(CostCurve):
    linear: float = _cost(
        "Subsidy", "What you pay for each patient referred to a private hospital.", symbol="cost of n3")
    quadratic: float = _cost(
        "Subsidy, squared",
        "Times the square of a period's referrals: private places get dearer as you take more.",
        unit="× referrals²", symbol="cost of n3²", advanced=True)


class Costs(Table):
    shortage: float = _cost(
        "No isolation bed", "The cost of each patient left without an isolation bed, for each period.",
        symbol="cost of y⁻")
    idle_bed: float = _cost(
        "Idle isolation bed", "The cost of each empty isolation bed, for each period.",
        unit="a bed", symbol="cost of y⁺")
    to_isolation: float = _cost(
        "Convert to isolation", "The cost of turning an ordinary bed into an isolation bed.",
        unit="a bed", symbol="cost of n1")
    to_ordinary: float = _cost(
        "Convert back", "The cost of turning an isolation bed into an ordinary bed.",
        unit="a bed", symbol="cost of n4")
    diversion: float = _cost(
        "Emergency diverted", "The cost of each emergency sent elsewhere for want of an ordinary bed.")
    waiting: WaitingCost = table("Costs")
    subsidy: SubsidyCost = table("Costs")
    final_waiting: float = _cost(
        "Still waiting at the end", "A further cost for each patient on the list when the plan ends.",
        rare=True)
    turned_away: float = _cost(
        "Turned away", "The cost of each elective patient who finds the waiting list full.", rare=True)
    admission: float = _cost("Admission", "The cost of each admission to an ordinary bed.", rare=True)
