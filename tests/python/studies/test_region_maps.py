from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from brute_force import BruteForce
from studies.certain import CERTAIN
from tiny_scenarios import case

import bedcore


@pytest.mark.parametrize(
    ("name", "period", "wide"),
    [
        ("thesis-medium", 6, False),
        ("thesis-medium", 11, False),
        ("district-hospital", 5, False),
        ("district-hospital", 12, True),
    ],
)
def test_the_maps_decisions_are_the_policys_cell_by_cell(name, period, wide):
    policy = bedcore.solve(bedcore.example(name), "draft")
    regions = bedcore.region_map(policy, period, wide=wide)
    assert regions.after_peak == (period > 10)
    assert regions.here[0] in regions.y
    for cell in regions.records():
        state = regions.state_at(cell["y"], cell["w"])
        assert wide or state.ordinary_patients == regions.state.ordinary_patients
        decision = policy.decide(period, state)
        assert all(
            getattr(decision, name) == cell[name] for name in ("to_isolation", "to_ordinary", "referrals")
        )


@pytest.mark.parametrize("after_peak", [False, True])
@pytest.mark.parametrize("name", ["plain", "delay", "blocks"])
def test_regions_follow_from_a_brute_force_cost_to_go(name, after_peak):
    scenario = case(name).replace({"costs.subsidy.linear": 11, "costs.idle_bed": 6})
    costs, block = scenario.costs, scenario.limits.conversion_block
    state, period = bedcore.State(2, 2, 1, 3, 0, 0), 3
    regions = bedcore.region_map(bedcore.solve(scenario, "exact"), period, state, after_peak=after_peak)
    brute, step = BruteForce(scenario), -block if after_peak else block
    for (i, j), label in np.ndenumerate(regions.region):
        beds, waiting = int(regions.y[i]) + 2, int(regions.w[j])
        cell = replace(state, isolation_beds=beds)
        staying = brute.cost_after(period, cell, beds, waiting)
        converting = referring = 0
        if 0 <= beds + step <= 9:
            price = costs.to_ordinary if after_peak else costs.to_isolation
            converting = (staying - brute.cost_after(period, cell, beds + step, waiting)) / block - price
        if waiting:
            referring = staying - brute.cost_after(period, cell, beds, waiting - 1) - 12
        if converting > 0 and referring > 0:
            assert label == (4 if waiting < regions.target[1] else 2 if converting >= referring else 3)
        else:
            assert label == (1 if converting > 0 else 5 if referring > 0 else 6)
    assert len(np.unique(regions.region)) >= 3


def test_curves_bound_their_regions_and_cross_at_the_target():
    regions = bedcore.region_map(bedcore.solve(bedcore.example("district-hospital")), 6, wide=True)
    converts, refers = np.isin(regions.region, (1, 2, 3, 4)), np.isin(regions.region, (2, 3, 4, 5))
    assert (converts == (regions.y[:, None] < regions.curve_y)).mean() > 0.99
    assert (refers == (regions.w > regions.curve_w[:, None])).mean() > 0.97
    y, w = regions.target
    assert regions.curve_y[regions.w.tolist().index(w)] == y
    assert regions.curve_w[regions.y.tolist().index(y)] == pytest.approx(w, abs=int(regions.w[1]))


def test_thresholds_are_where_the_policy_starts_to_act():
    policy = bedcore.solve(bedcore.example("thesis-weak"))
    regions = bedcore.region_map(policy, 5)
    for row in regions.thresholds():

        def decide(y, row=row):
            return policy.decide(5, regions.state_at(y, row["waiting"]))

        assert (
            decide(row["convert_at_or_below"]).to_isolation
            > 0
            == decide(row["convert_at_or_below"] + 1).to_isolation
        )
        assert (
            decide(row["return_at_or_above"]).to_ordinary
            > 0
            == decide(row["return_at_or_above"] - 1).to_ordinary
        )


def test_the_structure_check_measures_what_brute_force_finds():
    scenario, state = case("plain").replace({"costs.idle_bed": 30}), bedcore.State(4, 7, 2, 3)
    brute = BruteForce(scenario)
    values = np.array(
        [[brute.options(4, beds, 7, 2, w, 0, 0, None)[0] for w in range(7)] for beds in range(9)]
    )
    bends = np.diff(values, 2, axis=0)
    structure = bedcore.structure_check(bedcore.solve(scenario, "exact"), 4, state)
    convex = pd.DataFrame(structure.records()).set_index("claim").loc["The cost is convex in free beds"]
    assert (convex.points, convex.failures) == (bends.size, (bends < -1e-3).sum())
    assert convex.failures > 0
    assert convex.worst_violation == pytest.approx(-bends.min(), abs=1e-3)
    assert bends[int(convex.worst_y) + 7, int(convex.worst_w)] == pytest.approx(bends.min(), abs=1e-3)


def test_the_structure_check_covers_every_proposition_and_period():
    structure = bedcore.structure_check(bedcore.solve(case("plain")))
    assert {finding.period for finding in structure.findings} == {1, 2, 3, 4}
    overall = pd.DataFrame(structure.overall())
    assert set(overall.proposition) == {"1", "2, 3", "4", "5"}
    assert overall.holds_share[0] == 1


@pytest.mark.parametrize(
    "changes",
    [{"waiting_list": {"capacity": 0}}, {"beds": {"total": 1, "isolation": 1}, "ordinary_ward.patients": 0}],
)
def test_a_plane_with_almost_no_room_still_maps(changes):
    policy = bedcore.solve(case("blocks").replace(changes))
    regions = bedcore.region_map(policy, 2)
    assert regions.region.shape == (len(regions.y), len(regions.w))
    assert len(bedcore.structure_check(policy).overall()) == 16


def test_by_default_a_map_leaves_the_ordinary_patients_their_beds():
    policy, state = bedcore.solve(case("mean-stay")), bedcore.State(2, 1, 6, 0)
    room = policy.scenario.beds.total - 6
    assert bedcore.region_map(policy, 2, state).y[-1] + 1 == room
    assert bedcore.region_map(policy, 2, state, wide=True).y[-1] + 1 > room


@pytest.mark.parametrize(
    ("name", "changes", "state"),
    [
        ("delay", {}, bedcore.State(4, 3, 2, 3)),
        ("wards", {"limits.max_conversions": 3, "costs.shortage": 900}, bedcore.State(2, 7, 0, 3)),
    ],
)
def test_claims_about_decisions_and_curves_are_counted_cell_by_cell(name, changes, state):
    policy = bedcore.solve(case(name).replace(changes))
    regions = bedcore.region_map(policy, 3, state, after_peak=False)
    found = {finding.claim: finding for finding in bedcore.structure_check(policy, 3, state).findings}
    z_left = [y - z for y, z in zip(regions.curve_y, regions.curve_z, strict=True)]
    target = regions.target[1]
    slacks = {
        "Conversions to isolation fall with free beds": -np.diff(regions.to_isolation, axis=0),
        "Conversions to isolation fall with the list": -np.diff(regions.to_isolation, axis=1),
        "Referrals rise with free beds": np.diff(regions.referrals, axis=0),
        "Conversions back rise with the list": np.diff(regions.to_ordinary, axis=1),
        "Z is left of Y before their crossing, and right of it after": np.array(
            [*(-gap for gap in z_left[:target]), *z_left[target + 1 :]]
        ),
    }
    for claim, slack in slacks.items():
        counted = (slack.size, (slack < 0).sum(), max(0, -slack.min()))
        assert (found[claim].points, found[claim].failures, found[claim].worst_violation) == counted
    assert any((slack < 0).any() for slack in slacks.values())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"costs.shortage": 1},
            "With up to 9 isolation beds it could be 0%, but their costs outweigh a shortage at £1.00 a "
            "patient a week.",
        ),
        (
            {"limits.max_isolation": 3},
            "No plan can prevent it: at most 3 beds may be for isolation (limits.max_isolation).",
        ),
    ],
)
def test_a_dangerous_state_names_the_price_or_the_limit(changes, words):
    policy = bedcore.solve(CERTAIN.replace({"beds.total": 9} | changes))
    danger = bedcore.region_map(policy, 2, bedcore.State(2, 1, 0, 0)).danger
    assert danger == f"Even with this action, the chance of running short in that week is 100%. {words}"


@pytest.mark.parametrize(("peak", "seen", "short"), [(1, None, False), (2, None, True), ([0, 3], 0, False)])
def test_a_states_danger_follows_what_is_known_of_the_peak(peak, seen, short):
    # Two arrivals become six before the peak and one after it, for two beds.
    wave = {"last": 1, "growth": 3, "growth_after_peak": 0.5, "variance": 0}
    changes = {"arrivals.epidemic": wave, "horizon.peak_period": peak, "limits.max_conversions": 0}
    regions = bedcore.region_map(
        bedcore.solve(CERTAIN.replace(changes)), 2, bedcore.State(2, 2, 0, 0, 2, 0, seen)
    )
    assert (regions.danger is not None) == short
