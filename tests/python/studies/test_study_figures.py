"""The studies' statistics and sentences, against values worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest
from studies.certain import CERTAIN
from tiny_scenarios import case

import bedcore
from bedcore.engine.arrays import paired_gap
from bedcore.studies.measures import within
from bedcore.studies.rivals.fixed_beds import holding_summary
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb


def three_beds(states):
    """Hold three beds,
    and refer two.

    Not for the report.
    """
    return 3, 2


@pytest.fixture(scope="module")
def certain():
    return bedcore.compare(CERTAIN, paths=4, rules={"Three": three_beds})


def test_a_paired_gap_has_a_95_percent_interval():
    # The gaps are 1, 3, 5 and 7: mean 4, variance 20/3, standard error 1.29099.
    gap = paired_gap(np.array([101.0, 53, 905, 17]), np.array([100.0, 50, 900, 10]))
    assert gap == pytest.approx((4, 1.4697, 6.5303), abs=1e-3)


def test_an_outcome_is_what_counting_by_hand_gives(certain):
    # One ordinary bed is left. It takes an emergency in periods 1 and 3, and is still full in period 2.
    outcome = certain["Three"]
    assert (outcome.label, outcome.description) == ("Three", "Hold three beds, and refer two.")
    assert (outcome.shortage, outcome.shortage_chance, outcome.worst_shortage_chance) == (3, 1, 1)
    assert (outcome.diversions, outcome.elective_admissions, outcome.mean_waiting) == (1 + 2 + 1, 0, 6)
    assert outcome.mean_occupancy == pytest.approx(2 / 3)
    assert outcome.subsidy_spend == 20 + 10 + 5
    assert outcome.cash == 7 + 2 * 3 + 35
    assert outcome.harm == (20 + 5) + (200 + 40 + 6) / 2 + (100 + 20 + 7) / 4
    assert (outcome.cost, outcome.standard_error) == (227.75, 0)
    saving = 227.75 - certain["optimal"].cost
    assert (outcome.saving_low, outcome.saving, outcome.saving_high) == pytest.approx((saving,) * 3)
    assert outcome.saving_share == pytest.approx(saving / 227.75)
    assert (outcome.exact_cost, outcome.meets_goal, outcome.currency) == (None, None, "£")


@pytest.mark.parametrize(
    ("chance", "paths", "kept"),
    [(0.109, 10**6, True), (0.111, 10**6, False), (0.189, 100, True), (0.191, 100, False)],
)
def test_a_goal_is_met_within_a_point_or_three_standard_errors(chance, paths, kept):
    assert within(chance, 0.1, paths) == kept


def summary_with(comparison, goal=None, **figures):
    """The summary, had each named policy come out at (cost, margin of the saving, worst chance, shortage)."""
    plan_cost = figures["optimal"][0]
    outcomes = {
        name: replace(
            comparison[name],
            cost=cost,
            saving=cost - plan_cost,
            saving_low=cost - plan_cost - margin,
            saving_high=cost - plan_cost + margin,
            saving_share=1 - plan_cost / cost,
            worst_shortage_chance=chance,
            shortage=shortage,
        )
        for name, (cost, margin, chance, shortage) in figures.items()
    }
    run = replace(
        comparison.runs["optimal"],
        scenario=CERTAIN.replace({"goals.shortage_risk": goal}),
        cost=np.zeros(10**4),
    )
    return replace(comparison, outcomes=outcomes, runs={"optimal": run}).summary()


PLAN = (3000, 0, 0.05, 1)


@pytest.mark.parametrize(
    ("goal", "fixed", "rule", "words"),
    [
        (
            None,
            (4000, 999, 0.5, 2),
            (5000, 1, 0, 0),
            "saves £1,000 (25%) against the best fixed number of beds,",
        ),
        (None, (4000, 1000, 0, 2), (5000, 1, 0, 0), "does no better than the best fixed number of beds"),
        (None, (4000, 1, 0, 2), (2000, 1000, 0, 0), "does no better than a well-tuned rule of thumb"),
        (
            0.05,
            (4000, 1, 0.3, 2),
            (5000, 1, 0.05, 0),
            "saves £2,000 (40%) against a well-tuned rule of thumb,",
        ),
        (0.2, (4000, 1, 0.2, 2), (5000, 1, 0, 0), "set the beds at this risk."),
        (0.01, (4000, 1, 0.05, 2), (5000, 1, 0, 0), "saves £1,000"),
        (
            0.05,
            (4000, 1, 0.3, 2),
            (5000, 1, 0.4, 0),
            "£1,000 (25%) less than the best fixed number of beds, which",
        ),
        (
            0.05,
            (4000, 1, 0.3, 2),
            (2000, 1, 0.4, 0),
            "(50%) more than a well-tuned rule of thumb, which misses",
        ),
        (0.05, (4000, 1, 0.3, 2), (2000, 1, 0.4, 0), "week the chance of a shortage is 40%, against 5%."),
        (0.05, (4000, 1, 0, 2), (2000, 999, 0.05, 3), "leaves 1.0 patient-weeks without a bed, against 3.0."),
    ],
)
def test_the_summary_claims_only_what_the_figures_show(certain, goal, fixed, rule, words):
    assert words in summary_with(certain, goal, optimal=PLAN, best_static=fixed, rule_of_thumb=rule)


@pytest.mark.parametrize(
    ("start", "pace", "beds", "words"),
    [
        (2, None, 2, "Keep 2 isolation beds throughout."),
        (0, None, 0, "Open no isolation beds."),
        (2, None, 3, "Move to 3 isolation beds and hold them."),
        (2, None, 0, "Return every isolation bed, and open none."),
        (0, 1, 2, "Open beds as fast as can be, up to 2 isolation beds, which is typically in week 3."),
        (4, 1, 0, "Return beds as they empty, down to 0 isolation beds. Typically it gets no nearer than 2."),
    ],
)
def test_fixed_beds_are_described_as_they_turn_out(start, pace, beds, words):
    scenario = CERTAIN.replace({"beds.isolation": start, "limits.max_conversions": pace})
    assert holding_summary(beds, bedcore.simulate(lambda _: (beds, 0), 1, scenario=scenario)) == words


def test_beds_that_can_never_be_returned_are_not_called_none():
    scenario = CERTAIN.replace(
        {"isolation_ward.patients": 1, "limits.conversion_block": 2, "costs.shortage": 0}
    )
    comparison = bedcore.compare(scenario, paths=2)
    assert comparison.static_beds == 2
    assert comparison["best_static"].description.startswith("Keep 2 isolation beds throughout.")


@pytest.mark.parametrize(
    ("numbers", "words"),
    [
        ((1.25, 1, None), "Keep 1.25 × today's isolation patients + 1 bed, and refer nobody."),
        ((1, 4, 1200), "+ 4 beds, and refer until the list is down to 1,200."),
        ((1, 4, 0, 6), "and refer up to 6 at a time until the list is down to 0."),
        ((1, 4, 5, 0), "and refer nobody."),
    ],
)
def test_a_rule_of_thumb_states_its_numbers(numbers, words):
    assert RuleOfThumb(*numbers).summary().endswith(words)


def test_a_check_claims_a_saving_only_beyond_sampling_error():
    decision = bedcore.Decision(0, 0, 0, 3)
    check = bedcore.Check("fine", 2000, 1000, 3000, 0.0125, False, decision, None, "£")
    assert check.summary() == (
        "Planning in finer detail would save £2,000, or 1.25% of the cost (95% interval £1,000 to £3,000). "
        "Today's action stays the same."
    )
    doubtful = replace(check, gap_low=0, action_changes=True, worst_shortage_chances=(0.04, 0.051)).summary()
    assert "saves nothing measurable" in doubtful
    assert doubtful.endswith(f"is 5.1%, against 4.0%. Today's action would be: {decision.summary()}")


def test_a_trade_off_sets_the_plan_between_its_neighbours():
    keys = ("worst_shortage_chance", "current", "peak_isolation_beds", "final_waiting", "cash")
    rows = [
        (0.01, False, 60, 990, 9000),
        (0.02, False, 48.6, 950, 7000),
        (0.047, False, 41, 901, 5001),
        (0.05, True, 40.2, 900, 5000),
        (0.053, False, 39, 899, 4999),
        (0.1, False, 39, 900, 3500),
        (0.3, False, 20, 800, 1000),
    ]
    points = tuple(dict(zip(keys, row, strict=True)) for row in rows)
    assert bedcore.Tradeoff(CERTAIN, points, (), None, {}).summary() == (
        "As planned, the chance of running short is 5% at its highest. Cutting it to 2% means 9 more "
        "isolation beds at the peak, 50 more patients waiting at the end, and £2,000 more in cash. "
        "Accepting 10% means 1 fewer isolation bed at the peak, as many patients waiting at the end, and "
        "£1,500 less in cash."
    )
    assert bedcore.Tradeoff(CERTAIN, points[2:5], (), None, {}).summary().endswith("No goal tried cuts it.")


@pytest.mark.parametrize("risks", [[], [0], [5], [float("nan")], ["5%"]])
def test_a_risk_that_is_no_chance_is_refused(risks):
    with pytest.raises(bedcore.InputError, match="risks must be"):
        bedcore.tradeoff(case("plain"), risks)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (three_beds, "must give each rule a name"),
        ({"optimal": three_beds}, "cannot be named 'optimal'"),
        ({"Ours": lambda states: (np.nan, 0)}, "^Ours: "),
        ({"Ours": 3}, "^Ours: "),
    ],
)
def test_a_faulty_rule_is_named(rules, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        bedcore.compare(CERTAIN, paths=4, rules=rules)


def test_risks_that_read_alike_are_not_offered_as_a_choice():
    figures = {"peak_isolation_beds": 9, "final_waiting": 9, "cash": 9}
    points = (
        figures | {"worst_shortage_chance": 0.1, "current": False, "final_waiting": 10},
        figures | {"worst_shortage_chance": 0.216, "current": False},
        figures | {"worst_shortage_chance": 0.224, "current": True},
    )
    summary = bedcore.Tradeoff(CERTAIN, points, (), None, {}).summary()
    assert "Cutting it to 10% means as many isolation beds at the peak, 1 more patient waiting" in summary


def test_a_trade_off_tries_the_usual_risks_or_the_one_asked_for():
    usual, one = (bedcore.tradeoff(CERTAIN, risks, paths=2).points for risks in (None, [0.5]))
    assert [point["goal"] for point in usual] == [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, None]
    assert [point["goal"] for point in one] == [0.5, None]


def test_an_exact_plan_has_nothing_to_gain_from_a_check():
    check = bedcore.check(bedcore.plan(CERTAIN, paths=2))
    assert (check.finer_resolution, check.gap, check.gap_share, check.action_changes) == (None, 0, 0, False)
