"""Figures and warnings that the studies pass on, where small changes to the code once went unnoticed."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from studies.certain import CERTAIN

import bedcore
from bedcore.advice.price_search import PriceSearch
from bedcore.advice.today import Tripwire
from bedcore.engine.decision import decision_to


def planned(changes):
    return bedcore.plan(CERTAIN.replace(changes), paths=3)


def test_a_budget_alone_is_spread_by_a_price():
    changes = {"goals.subsidy_budget": 30, "costs.waiting.linear": 50}
    assert planned(changes).policy.prices.subsidy > 0


def test_a_price_search_closes_on_the_lowest_price_that_just_meets_the_goal():
    search = PriceSearch(highest=1e6, offset=1, slope=1, slack=-1e-9, width=0.02)
    tried = search.tries(lambda price: float(price < 500), guess=10, most=40)
    assert 500 <= search.best(tried) <= 510
    assert len(search.tries(lambda price: 1.0 if price < 500 else -1.0, guess=400, most=3)) == 3


@pytest.mark.parametrize(("days", "when"), [(6, "Sunday."), (7, "9 Nov")])
def test_a_tripwire_names_a_weekday_only_within_the_week(days, when):
    tripwire = Tripwire(31, date(2026, 11, 2) + timedelta(days), 28, ("Oak",), days)
    assert when in tripwire.summary().removeprefix("Open Oak if patients reach 31 before ")


def test_an_action_on_beds_alone_refers_nobody():
    assert decision_to(CERTAIN, 2, 3).referrals == 0


def test_a_runs_busiest_patients_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        planned({}).run.busiest_patients[0, 0] = 0


def test_a_replay_counts_only_days_with_a_patient_left_over():
    days = [date(2026, 1, 5) + timedelta(day) for day in range(42)]
    history = bedcore.History(days, None, [10] * 35 + [10, 11, 12, 13, 13, 12, 11], period_days=1)
    changes = {"beds.total": 30, "beds.isolation": 12, "limits.conversion_days": 0, "horizon.discount": 1}
    rules = {"twelve": lambda _: (12, 0)}
    result = bedcore.replay(
        CERTAIN.replace(changes), history, days[35], 1, resolution="draft", paths=2, rules=rules
    )
    assert {row["policy"]: row["days_short"] for row in result.records()}["twelve"] == 2

    def summary_at(cost):
        costs = {name: np.full(2, cost if name == "optimal" else 1000.0) for name in result.runs}
        runs = {name: replace(run, cost=costs[name]) for name, run in result.runs.items()}
        return replace(result, runs=runs).summary()

    assert "20% less than" in summary_at(800.0)
    assert "1% more than" in summary_at(1006.0)
    assert "about the same as" in summary_at(1004.0)
