"""Referrals, and what they take from the budget."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from bedcore.hospital.state import referral_cost
from bedcore.season.snapshot import Snapshot
from bedcore.support.records import Record
from bedcore.support.wording import counted, money


@dataclass(frozen=True)
class Spending:
    """The season's referrals against its budget.

    Attributes:
        budget: The scenario's `goals.subsidy_budget`, or None.
        spent: The cost of every referral recorded, in the order of their days, each at the price in force
            when it was recorded.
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
    costs = {day: cost for day, cost in daily_spend(snapshot).items() if day < before}
    referrals, totals = snapshot.values("referrals"), list(accumulate(costs.values(), initial=0.0))
    records = [
        {"day": day, "referrals": referrals.get(day, 0), "spent": cost, "total": total}
        for (day, cost), total in zip(costs.items(), totals[1:], strict=True)
        if cost or referrals.get(day)
    ]
    budget, spent = snapshot.scenario.goals.subsidy_budget, totals[-1]
    return Spending(
        budget, spent, None if budget is None else budget - spent, records, snapshot.scenario.currency
    )


def daily_spend(snapshot: Snapshot) -> dict[date, float]:
    """By day, in order: the sum that was typed, or what the referrals add to their period's earlier ones."""
    costs, referred = {}, Counter[int]()
    for day, entry in snapshot.entries("referrals").items():
        period = snapshot.calendar(day).period_of(day)
        costs[day] = referral_cost(snapshot.price_at(entry.revision), referred[period], entry.value)
        referred[period] += entry.value
    return {day: float(cost) for day, cost in sorted((costs | snapshot.values("paid")).items())}
