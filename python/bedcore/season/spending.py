"""Referrals, and what they take from the budget."""

from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from bedcore.season.snapshot import Snapshot
from bedcore.season.weeks import week_of
from bedcore.support.records import Record
from bedcore.support.wording import counted, money


@dataclass(frozen=True)
class Spending:
    """The season's referrals against its budget.

    Attributes:
        budget: The scenario's `goals.subsidy_budget`, or None.
        spent: The cost of every referral recorded, at the price in force when it was.
        left: The budget less that, negative if it is overspent; None without a budget.
        records: A row for each day with referrals: `day`, `referrals`, `spent` and the running `total`.
        currency: The scenario's.
    """

    budget: float | None
    spent: float
    left: float | None
    records: list[Record]
    currency: str

    def summary(self) -> str:
        """The same, in a sentence."""
        referrals = counted(sum(row["referrals"] for row in self.records), "referral")
        text = (
            f"{money(self.spent, self.currency)} spent on {referrals}" if self.records else "No referrals yet"
        )
        if self.budget is None or self.left is None:
            return f"{text}."
        if not self.records:
            return f"{text}. The budget is {money(self.budget, self.currency)}."
        rest = f"{money(abs(self.left), self.currency)} {'left of' if self.left >= 0 else 'over'}"
        return f"{text}: {rest} the budget of {money(self.budget, self.currency)}."


def spending_of(snapshot: Snapshot, before: date = date.max) -> Spending:
    referrals, costs = snapshot.values("referrals"), snapshot.values("spent")
    days = [
        day for day in sorted({*referrals, *costs}) if day < before and (referrals.get(day) or costs.get(day))
    ]
    totals = list(accumulate(float(costs.get(day, 0)) for day in days))
    records = [
        {"day": day, "referrals": referrals.get(day, 0), "spent": float(costs.get(day, 0)), "total": total}
        for day, total in zip(days, totals, strict=True)
    ]
    budget, spent = snapshot.scenario.goals.subsidy_budget, totals[-1] if totals else 0.0
    return Spending(
        budget, spent, None if budget is None else budget - spent, records, snapshot.scenario.currency
    )


def referred_earlier_that_week(snapshot: Snapshot, day: date) -> dict[date, int]:
    entries = snapshot.typed.get("referrals", {})
    days = [earlier for earlier in week_of(snapshot, day) if earlier < day and earlier in entries]
    return {earlier: entries[earlier].value for earlier in days if entries[earlier].value}


def cost_of_referrals(snapshot: Snapshot, day: date, referrals: int) -> float:
    """What they add to their period's subsidy, whose price may rise with their number."""
    price, earlier = snapshot.scenario.costs.subsidy, sum(referred_earlier_that_week(snapshot, day).values())
    return price.of(earlier + referrals) - price.of(earlier)
