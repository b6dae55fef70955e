import functools
import itertools
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import bedcore
from bedcore import _core
from bedcore.engine.bed_values import BedValues
from bedcore.engine.daily import DailyProblem
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.state import Conversion, HospitalState

START = date(2026, 11, 2)


def hospital(changes):
    scenario = {
        "horizon": {"periods": 4, "start": START},
        "beds": {"total": 40, "isolation": 4},
        "isolation_ward": {"patients": 3, "mean_stay_days": 8},
        "ordinary_ward": {"patients": 0, "mean_stay_days": 5},
        "waiting_list": {"patients": 0},
        "arrivals": {name: {"expected": 0} for name in ("epidemic", "elective", "emergency")},
        "costs": {"shortage": 1},
    }
    return bedcore.Scenario.from_dict(scenario).replace(changes)


def values(rent, final=0.0):
    beds = np.arange(41)
    return BedValues(beds, rent(beds)[None].astype(float), np.zeros(1), final * beds[None].astype(float))


def problem_of(case, patients, values, shortage, converted=0):
    state = HospitalState.as_described(case, START)
    state = replace(state, conversions=(Conversion(START - timedelta(1), converted),))
    return DailyProblem(case, state, patients, values, shortage)


def every_path(first, moves, days):
    """Counts may fall below 0, so that a day's change has the same law whatever the count."""
    steps = np.array(list(itertools.product(moves, repeat=days)))
    return first + np.c_[np.zeros(len(steps), int), steps.cumsum(axis=1)]


class ExactChain:
    """A node for every count, where each day makes one of the `moves`."""

    def __init__(self, fitted, moves):
        self.reviews, self.counts = (
            fitted.reviews,
            np.arange(fitted.patients.min(), fitted.patients.max() + 1),
        )
        lags = [*range(1, fitted.lead + 1), fitted.review_days]
        self.core = _core.daily.Chain()
        self.core.signal = self.core.now = np.tile(self.counts, (len(self.reviews), 1))
        self.core.centre = centre = np.tile(self.counts, (len(self.reviews) * len(lags), 1))
        self.core.spread, self.core.laws = np.ones(centre.shape), [self.law(moves, lag) for lag in lags]

    @staticmethod
    def law(moves, days):
        changes = every_path(0, moves, days)[:, -1]
        points = np.arange(changes.min(), changes.max() + 1)
        return _core.daily.ErrorLaw(points[0], 1, (changes - points[:, None]).clip(min=0).mean(axis=1))

    def core_paths(self, patients):
        paths = _core.daily.Paths()
        paths.patients, paths.nodes = patients, patients[:, self.reviews] - self.counts[0]
        return paths


def with_exact_chain(problem, moves):
    exact = replace(problem)
    vars(exact)["chain"] = ExactChain(problem.chain, moves)
    return exact


def brute_force(case, steps, moves, days, rent, final):
    """The cost of each first choice. Unlike the solver's, the state holds the last days' orders."""
    costs, lead, review = case.costs, case.limits.conversion_days, case.horizon.review_days
    discount = case.horizon.discount ** (1 / 7)
    high = case.limits.max_isolation or 40

    def choices(day, beds, patients):
        if day % review:
            return [beds]
        return [n for n in steps if n >= min(beds, patients) and n <= max(high, beds)]

    def cost_of(day, recent, patients, beds):
        change, usable = beds - recent[-1], min((*recent[len(recent) - lead :], beds))
        taken = max(beds, min(patients, max(steps))) if case.isolation_ward.overflow else beds
        total = max(costs.to_isolation * change, -costs.to_ordinary * change) + rent(taken) / 7
        for move in moves:
            after = patients + move
            mismatch = max(costs.shortage * (after - usable), costs.idle_bed * (usable - after)) / 7
            total += (mismatch + discount * best(day + 1, (*recent[1:], beds), after)) / len(moves)
        return total

    @functools.cache
    def best(day, recent, patients):
        if day == days:
            return final * recent[-1]
        return min(cost_of(day, recent, patients, beds) for beds in choices(day, recent[-1], patients))

    start, patients = case.beds.isolation, case.isolation_ward.patients
    waiting = [
        sum(r.beds for r in case.beds.refitting or () if r.ready > START + timedelta(d)) for d in range(lead)
    ]
    recent = tuple(start - beds for beds in waiting) or (start,)
    return {beds: cost_of(0, recent, patients, beds) for beds in choices(0, start, patients)}


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n == 14)) for n in range(40)])
def test_the_solver_equals_a_brute_force(seed):
    random = np.random.default_rng(seed)
    review = int(random.integers(1, 4))
    # A refit that outlasts a review could be cancelled, which is the one thing that is approximate. It does
    # not pay here, since patients never fall.
    lead = int(random.integers(0, 5))
    moves = (0, 1, 2) if lead > review else (-2, 0, 3)
    changes = {
        "limits.conversion_days": lead,
        "horizon.review_days": review,
        "horizon.discount": float(random.choice([1, 0.8])),
        "isolation_ward.overflow": bool(seed % 3 == 0 and review == 1),  # Later days' is approximate.
        "costs.to_isolation": float(random.uniform(20, 40) if lead > review else random.uniform(0, 6)),
        "costs.to_ordinary": float(random.uniform(0, 3)),
        "costs.idle_bed": float(random.uniform(0, 10)),
        "costs.shortage": float(random.uniform(50, 400) if lead > review else random.uniform(10, 90)),
    }
    steps = list(range(0, 23, 2))
    if seed % 2:
        steps = [0, 4, 5, 9, 12, 22]
        changes["beds.wards"] = [{"name": f"W{i}", "beds": int(n)} for i, n in enumerate(np.diff(steps))]
    else:
        changes["limits.conversion_block"] = 2
    if lead > 1 and seed % 4 < 2:
        changes["beds.refitting"] = [{"beds": 4, "ready": START + timedelta(1)}]
    case, days, per_bed, final = hospital(changes), 6, random.uniform(0, 15), random.uniform(0, 2)

    def rent(beds):
        return per_bed * beds

    paths = every_path(3, moves, days)
    solution = with_exact_chain(
        problem_of(case, paths, values(rent, final), case.costs.shortage), moves
    ).solve()
    expected = brute_force(case, steps, moves, days, rent, final)
    assert solution.cost == pytest.approx(min(expected.values()), rel=1e-6)
    assert expected[solution.beds] == pytest.approx(min(expected.values()), rel=1e-6)


def ward_by_ward(case, wards, moves, days, per_bed, final):
    """The cost of each first choice. The state is each ward's first usable day, or None if it is closed."""
    costs, review = case.costs, case.horizon.review_days

    def beds(state, day=np.inf):
        return sum(
            ward["beds"]
            for ward, ready in zip(wards, state, strict=True)
            if ready is not None and ready <= day
        )

    def choices(day, state, patients):
        yield state
        if day % review:
            return
        more, fewer = list(state), list(state)
        for index, ward in enumerate(wards):
            if state[index] is None and ward["from"] <= day:
                more[index] = day + ward["days"]
                yield tuple(more)
        held = [(max(ready, day), index) for index, ready in enumerate(state) if ready is not None]
        for _, index in sorted(held, reverse=True):
            fewer[index] = None
            if beds(fewer) >= patients:
                yield tuple(fewer)

    def cost_of(day, before, patients, state):
        change, usable = beds(state) - beds(before), beds(state, day)
        total = max(costs.to_isolation * change, -costs.to_ordinary * change) + per_bed * beds(state) / 7
        for move in moves:
            after = patients + move
            mismatch = max(costs.shortage * (after - usable), costs.idle_bed * (usable - after)) / 7
            total += (mismatch + best(day + 1, state, after)) / len(moves)
        return total

    @functools.cache
    def best(day, state, patients):
        if day == days:
            return final * beds(state)
        return min(cost_of(day, state, patients, each) for each in choices(day, state, patients))

    start = tuple(ward["ready"] if ward["open"] else None for ward in wards)
    return {beds(each): cost_of(0, start, 3, each) for each in choices(0, start, 3)}


def random_wards(seed, longest_refit, moves, to_isolation):
    random = np.random.default_rng(seed)
    wards = [
        {"beds": int(random.integers(1, 6)), "days": int(random.integers(0, longest_refit + 1))}
        | {"open": bool(random.random() < 0.4), "from": int(random.integers(1, 7) * (random.random() < 0.35))}
        for _ in range(5)
    ]
    for ward in wards:
        ward["ready"] = int(random.integers(0, ward["days"] + 1))
    changes = {
        "beds.wards": [
            {"name": f"W{i}", "unavailable_until": START + timedelta(ward["from"]) if ward["from"] else None}
            | {key: ward[key] for key in ("beds", "days", "open")}
            for i, ward in enumerate(wards)
        ],
        "beds.refitting": [
            {"ward": f"W{i}", "beds": ward["beds"], "ready": START + timedelta(ward["ready"])}
            for i, ward in enumerate(wards)
            if ward["open"] and ward["ready"]
        ],
        "horizon.review_days": int(random.integers(1, 3)) if longest_refit > 2 else 2,
        "costs.to_isolation": float(random.uniform(*to_isolation)),
        "costs.to_ordinary": float(random.uniform(0, 3)),
        "costs.idle_bed": float(random.uniform(0, 10)),
        "costs.shortage": float(random.uniform(50, 400)),
    }
    case, per_bed, final = hospital(changes), random.uniform(0, 15), random.uniform(0, 2)
    paths = every_path(3, moves, 6)
    problem = problem_of(case, paths, values(lambda beds: per_bed * beds, final), case.costs.shortage)
    return (
        with_exact_chain(problem, moves).solve(),
        ward_by_ward(case, wards, moves, 6, per_bed, final),
        per_bed,
        final,
    )


# As above, cancelling a refit is kept from paying: patients never fall, or refits end by the next review.
@pytest.mark.parametrize("kind", [(4, (0, 1, 2), (20, 40)), (2, (-2, 0, 3), (0, 6))])
@pytest.mark.parametrize("seed", [*range(60), 100, 595, 602, 635, 683])  # The last have many states.
def test_the_solver_equals_a_brute_force_with_any_wards_open_slow_or_unavailable(seed, kind):
    solution, expected, per_bed, final = random_wards(seed, *kind)
    assert solution.cost == pytest.approx(min(expected.values()), rel=1e-6)
    assert expected[solution.beds] == pytest.approx(min(expected.values()), rel=1e-6)

    # The beds that it reports as usable, from which the risks come, are those that it paid for.
    case, spare = solution.problem.scenario, solution.usable - solution.problem.patients[:, 1:]
    costs, change = case.costs, np.diff(solution.held, prepend=case.beds.isolation)
    daily = np.maximum(costs.idle_bed * spare, -costs.shortage * spare) + per_bed * solution.held
    paid = daily / 7 + np.maximum(costs.to_isolation * change, -costs.to_ordinary * change)
    assert (paid.sum(axis=1) + final * solution.held[:, -1]).mean() == pytest.approx(solution.cost)


@pytest.mark.slow
def test_where_cancelling_a_refit_could_pay_todays_choice_is_nearly_the_best():
    tried = [random_wards(seed, 4, (-2, 0, 3), (0, 6))[:2] for seed in range(40)]
    assert max(expected[solution.beds] / min(expected.values()) for solution, expected in tried) < 1.01


def wandering(first, drift, seed=0, paths=200, days=28):
    steps = np.random.default_rng(seed).normal(drift, 1.5, (paths, days))
    return np.c_[np.full(paths, first), first + steps.cumsum(axis=1)].round().clip(0).astype(int)


@pytest.mark.parametrize("review", [1, 3])
def test_a_chain_fitted_to_few_paths_does_as_well_on_others_as_the_true_one(review):
    def walks(seed, paths):
        steps = np.random.default_rng(seed).choice(moves, (paths, 28))
        return 60 + np.c_[np.zeros(paths, int), steps.cumsum(axis=1)]

    moves, beds = (-2, -1, 0, 0, 1, 3), np.array([0, 200])
    changes = {"limits.conversion_days": 2, "horizon.review_days": review, "costs.to_isolation": 10}
    case = hospital(changes | {"beds.total": 200, "beds.isolation": 66, "limits.conversion_block": 3})
    problem, others = problem_of(case, walks(0, 1000), BedValues(beds, 10.0 * beds[None]), 0), walks(1, 4000)
    others = others.clip(problem.patients.min(), problem.patients.max())
    fitted, true = (
        each.induction().at(500).follow(66, others) for each in (problem, with_exact_chain(problem, moves))
    )
    assert fitted.cost == pytest.approx(true.cost, rel=0.005)
    assert fitted.shortage_chance.mean() == pytest.approx(true.shortage_chance.mean(), rel=0.3)


def test_the_rule_follows_a_trend_that_the_count_alone_does_not_show():
    trends = np.random.default_rng(0).normal(0, 1.5, (1000, 1))
    patients = wandering(80, 0, paths=1000) + (trends * np.arange(29)).round().astype(int)
    beds, changes = np.array([0, 300]), {"beds.total": 300, "beds.isolation": 90, "limits.conversion_days": 5}
    case = hospital(changes | {"horizon.review_days": 1})
    problem = problem_of(case, patients.clip(0), BedValues(beds, 10.0 * beds[None]), 500)
    spare = problem.solve().held[:, 14] - patients[:, 14]
    assert spare[trends[:, 0] > 1].mean() > spare[trends[:, 0] < 0].mean() + 5


def test_counting_a_small_shortage_as_a_larger_one_opens_a_ward_for_a_single_patient():
    case = hospital({"beds.isolation": 0, "limits.conversion_block": 10, "horizon.review_days": 1})
    patients = np.c_[np.zeros(500, int), np.random.default_rng(0).random((500, 28)) < 0.1]
    rent = values(lambda beds: 1.0 * beds)
    assert [problem_of(case, patients, replace(rent, least_shortage=n), 50).solve().beds for n in (1, 3)] == [
        0,
        10,
    ]


def test_any_number_of_threads_gives_the_same_rule():
    case = hospital({"limits.conversion_days": 2, "horizon.review_days": 1, "costs.to_isolation": 3})
    problem = problem_of(case, wandering(12, 0.3, paths=1000), values(lambda beds: 10.0 * beds), 300)
    one, several = (replace(problem, threads=threads).solve() for threads in (1, 3))
    assert (one.cost, one.held.tolist()) == (several.cost, several.held.tolist())


@pytest.mark.parametrize("wards", [None, [{"name": f"W{i}", "beds": 4} for i in range(10)]])
def test_no_path_converts_more_in_seven_days_than_the_limit(wards):
    case = hospital({"limits.max_conversions": 8, "horizon.review_days": 1, "beds.wards": wards})
    patients = wandering(3, 0.8) * np.r_[np.ones(20, int), np.zeros(9, int)]
    held = problem_of(case, patients, values(lambda beds: 1.0 * beds), 1000, 4).solve(most_levels=8).held
    changes = np.c_[np.tile([0] * 5 + [4], (len(held), 1)), np.diff(held, prepend=4)]
    weeks = np.lib.stride_tricks.sliding_window_view(changes, 7, axis=1)
    assert weeks.clip(min=0).sum(axis=2).max() == (-weeks).clip(min=0).sum(axis=2).max() == 8


@pytest.mark.parametrize("block", [1, 4])
def test_no_occupied_bed_is_closed_however_dear_beds_are(block):
    case = hospital({"beds.isolation": 24, "limits.conversion_block": block, "horizon.review_days": 1})
    patients = wandering(18, -0.3)
    held = problem_of(case, patients, values(lambda beds: 1e6 * beds), 1).solve().held
    before = np.c_[np.full(len(held), 24), held[:, :-1]]
    assert (held == np.minimum(before, block * np.ceil(patients[:, :-1] / block))).all()


@pytest.mark.parametrize(("converted", "most"), [(0, 10), (3, 7), (4, 6), (-3, 10)])
def test_beds_converted_this_week_count_against_the_limit(converted, most):
    case = hospital({"limits.max_conversions": 6, "horizon.review_days": 1})
    problem = problem_of(case, wandering(30, 0), values(lambda beds: 0 * beds), 1000, converted)
    assert problem.solve().beds == most


@pytest.mark.parametrize(("patients", "beds"), [(0, 6), (35, 20)])
def test_the_fewest_and_most_isolation_beds_hold(patients, beds):
    case = hospital({"limits.min_isolation": 6, "limits.max_isolation": 20, "horizon.review_days": 1})
    held = problem_of(case, np.full((1, 29), patients), values(lambda n: 5.0 * n), 1000).solve().held
    assert (held == beds).all()


def test_beds_move_in_whole_blocks_from_this_mornings_number():
    case = hospital({"beds.isolation": 11, "limits.conversion_block": 6, "horizon.review_days": 1})
    assert (problem_of(case, np.zeros((1, 29), int), values(lambda n: 50.0 * n), 1).solve().held == 5).all()


def test_a_thinned_ladder_of_beds_finds_nearly_the_same_answer():
    case = hospital({"limits.conversion_days": 3, "horizon.review_days": 1, "costs.to_isolation": 3})
    problem = problem_of(case, wandering(12, 0.5), values(lambda beds: 10.0 * beds), 100)
    assert problem.solve(most_levels=12).beds == pytest.approx(problem.solve().beds, abs=1)


def test_beds_serve_once_refitted_and_stop_at_once():
    refit = {"beds": 2, "ready": START + timedelta(1)}
    case = hospital({"limits.conversion_days": 2, "beds.refitting": [refit]})
    state = HospitalState.as_described(case, START)
    assert usable_beds(case, state, np.array([8, 8, 8, 10, 6, 6])).tolist() == [2, 4, 8, 8, 6, 6]
    assert usable_beds(case, state, np.array([3, 3])).tolist() == [2, 3]
