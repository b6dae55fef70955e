import numpy as np
import pytest
from brute_force import BruteForce
from tiny_scenarios import any_tiny, case, tiny_hospital, tiny_scenario

import bedcore

DISTRICT = bedcore.example("district-hospital")


def before(counts, start):
    return np.column_stack([np.full(len(counts), start), counts[:, :-1]])


@pytest.fixture(
    scope="module", params=[*range(300, 315), *range(1300, 1330), "district-hospital", "thesis-compounding"]
)
def plan(request):
    if isinstance(request.param, str):
        return bedcore.plan(bedcore.example(request.param), "draft", paths=150)
    return bedcore.plan(any_tiny(request.param), "exact", paths=300)


def test_beds_and_patients_are_conserved(plan):
    run, scenario = plan.run, plan.scenario
    beds, waiting = (
        before(run.isolation_beds, scenario.beds.isolation),
        before(run.waiting, scenario.waiting_list.patients),
    )
    assert (run.isolation_beds == beds + run.to_isolation - run.to_ordinary).all()
    came = waiting + run.elective_arrivals + run.emergency_arrivals
    assert (came == run.referrals + run.admissions + run.diversions + run.turned_away + run.waiting).all()
    assert (run.ordinary_patients <= run.ordinary_beds).all()
    assert (run.admissions - run.elective_admissions + run.diversions == run.emergency_arrivals).all()
    if scenario.ordinary_ward.elective_stay_days is None:
        earlier = before(run.ordinary_patients, scenario.ordinary_ward.patients)
        assert (run.ordinary_patients <= earlier + run.admissions).all()
    patients = before(run.isolation_patients, scenario.isolation_ward.patients)
    if (scenario.isolation_ward.census_factor, scenario.isolation_ward.census_cv) == (1, 0):
        assert (run.isolation_patients <= patients + run.epidemic_arrivals).all()
    assert (run.busiest_patients >= run.isolation_patients).all()
    assert (run.shortage >= run.busiest_patients - run.isolation_beds).all()
    if scenario.limits.conversion_days is None:
        usable = (
            np.minimum(beds, run.isolation_beds) if scenario.limits.conversion_delay else run.isolation_beds
        )
        assert (run.idle_beds - run.shortage == usable - run.isolation_patients).all()
    assert run.cost == pytest.approx(sum(run.cost_parts.values()))


def test_limits_are_never_broken(plan):
    run, scenario = plan.run, plan.scenario
    brute = BruteForce(scenario)
    moves = np.stack(
        [
            before(run.isolation_beds, scenario.beds.isolation),
            before(run.isolation_patients, scenario.isolation_ward.patients),
            before(run.ordinary_patients, scenario.ordinary_ward.patients),
            run.isolation_beds,
        ],
        axis=-1,
    )
    for *state, chosen in np.unique(moves.reshape(-1, 4), axis=0).tolist():
        assert chosen in brute.allowed_beds(*state)
    assert (run.referrals >= 0).all()
    assert (run.referrals <= before(run.waiting, scenario.waiting_list.patients)).all()
    for counts, limit in (
        (run.referrals, scenario.limits.max_referrals),
        (run.elective_admissions, scenario.limits.max_electives),
        (run.waiting, scenario.waiting_list.capacity),
    ):
        assert limit is None or (counts <= np.array(limit)).all()


def test_electives_are_booked_only_into_beds_under_the_ceiling(plan):
    run, scenario = plan.run, plan.scenario
    taken = run.isolation_beds
    if scenario.isolation_ward.overflow:
        taken = np.maximum(taken, before(run.isolation_patients, scenario.isolation_ward.patients))
    ceiling = (scenario.limits.max_occupancy or 1) * (scenario.beds.total - taken)
    assert (run.ordinary_patients <= ceiling + 1e-9)[run.elective_admissions > 0].all()


@pytest.mark.parametrize("seed", [*range(400, 430), *range(1400, 1450)])
def test_the_simulated_mean_is_within_sampling_error_of_the_exact_value(seed):
    policy = bedcore.solve(any_tiny(seed), "exact")
    run = bedcore.simulate(policy, 20_000, seed)
    assert run.mean_cost == pytest.approx(
        policy.value, abs=4 * run.standard_error + 1e-4 * policy.value + 1e-3
    )


@pytest.mark.parametrize("seed", range(500, 530))
def test_a_tighter_limit_never_lowers_the_cost(seed):
    free = tiny_scenario(seed).replace({"limits": {}})
    least = bedcore.solve(free, "exact").value
    for key, values in {
        "max_conversions": (2, 1, 0),
        "max_referrals": (2, 1, 0),
        "conversion_block": (2, 4),
        "max_isolation": (free.beds.isolation,),
        "min_isolation": (free.beds.isolation,),
    }.items():
        costs = [least, *(bedcore.solve(free.replace({f"limits.{key}": v}), "exact").value for v in values)]
        assert (np.diff(costs) >= -1e-5 * least).all(), key


@pytest.mark.parametrize("seed", range(1500, 1510))
def test_a_slower_refit_never_lowers_the_cost_of_shortages(seed):
    scenario = tiny_hospital(seed, days=False).replace({"limits.conversion_delay": None, "costs.idle_bed": 0})
    costs = [bedcore.solve(scenario.replace({"limits.conversion_days": d}), "exact").value for d in (0, 3, 7)]
    assert (np.diff(costs) >= -1e-5 * costs[0]).all()


def test_a_seed_gives_the_same_result_on_any_number_of_threads():
    one, three = (bedcore.plan(DISTRICT, "draft", 500, seed=7, threads=threads).run for threads in (1, 3))
    assert (one.cost == three.cost).all()
    assert (one.waiting == three.waiting).all()
    assert (bedcore.plan(DISTRICT, "draft", 500, seed=8).run.cost != one.cost).any()


def test_more_paths_extend_the_same_futures():
    policy = bedcore.solve(case("plain"))
    assert (bedcore.simulate(policy, 100).cost[:40] == bedcore.simulate(policy, 40).cost).all()


def test_a_large_ward_keeps_littles_law_and_binomial_spread():
    steady = {
        "arrivals.epidemic": {"expected": 7000, "variance": 0},
        "isolation_ward.patients": 8000,
        "horizon.periods": 4,
    }
    patients = bedcore.plan(DISTRICT.replace(steady), "draft", 4000).run.isolation_patients
    staying = np.exp(-7 / 8)
    admitted = 8 / 7 * (1 - staying)
    assert patients[:, -1].mean() == pytest.approx(7000 * 8 / 7, rel=1e-3)
    assert patients[:, 0].var() == pytest.approx(
        8000 * staying * (1 - staying) + 7000 * admitted * (1 - admitted), rel=0.08
    )


def test_arrays_have_a_row_per_path_and_cannot_be_changed():
    run = bedcore.simulate(bedcore.solve(case("plain")), 30)
    assert run.cost.shape == (30,)
    assert run.isolation_beds.shape == run.shortage.shape == (30, 4)
    with pytest.raises(ValueError, match="read-only"):
        run.waiting[0, 0] = 1
