"""A stationary scenario as QuantEcon's general Markov decision process, which stores every transition."""

import itertools
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction
from scipy import sparse

import bedcore

# The tests' own enumeration of the model supplies the transitions.
sys.path.append(str(Path(__file__).parents[1] / "tests" / "python"))
from brute_force import BruteForce

MOST_PATIENTS = 12


def prepared_solve(scenario: bedcore.Scenario) -> Callable[[], float]:
    """Does the set-up, and returns the backward induction alone."""
    rules = BruteForce(scenario)
    total, costs, longest = scenario.beds.total, scenario.costs, scenario.waiting_list.capacity or 0
    wards = [(b, n, w) for b in range(total + 1) for n in range(total - b + 1) for w in range(longest + 1)]
    place = {ward: index for index, ward in enumerate(wards)}
    censuses = range(MOST_PATIENTS + 1)

    ordinary, ordinary_cost = sparse.lil_array((len(wards), len(wards))), []
    for index, (beds, patients, waiting) in enumerate(wards):
        cost, outcomes = rules.ordinary_ward(1, total - beds, patients, waiting, 0, None)
        ordinary_cost.append(cost)
        for (n, w, _), chance in outcomes:
            ordinary[index, place[beds, n, w]] = chance
    isolation, isolation_cost = np.zeros((len(censuses), len(censuses))), np.zeros((total + 1, len(censuses)))
    for census in censuses:
        for (patients, _), chance in rules.isolation_ward(1, census, 0, None):
            spare = np.arange(total + 1) - patients
            isolation[census, min(patients, MOST_PATIENTS)] += chance
            isolation_cost[:, census] += chance * np.maximum(costs.idle_bed * spare, -costs.shortage * spare)

    states, actions, rewards, after = [], [], [], []
    for state, ((beds, patients, waiting), census) in enumerate(itertools.product(wards, censuses)):
        options = itertools.product(rules.allowed_beds(beds, census, patients), range(waiting + 1))
        for action, (target, referrals) in enumerate(options):
            ward = place[target, patients, waiting - referrals]
            cost = max(costs.to_isolation * (target - beds), costs.to_ordinary * (beds - target))
            cost += (costs.subsidy.linear + costs.subsidy.quadratic * referrals) * referrals
            states.append(state)
            actions.append(action)
            rewards.append(-(cost + ordinary_cost[ward] + isolation_cost[target, census]))
            after.append(ward * len(censuses) + census)
    transitions = sparse.csr_matrix(sparse.kron(ordinary, sparse.csr_array(isolation)))[after]
    problem = DiscreteDP(np.array(rewards), transitions, scenario.horizon.discount, states, actions)
    start = place[scenario.beds.isolation, scenario.ordinary_ward.patients, scenario.waiting_list.patients]
    start = start * len(censuses) + scenario.isolation_ward.patients
    return lambda: -float(backward_induction(problem, scenario.horizon.periods)[0][0, start])
