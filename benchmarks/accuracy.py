"""How much "standard" costs over "fine", on the same futures, for seeded synthetic scenarios."""

import argparse

import numpy as np

import bedcore
from random_scenarios import random_hospital, random_scenario


def faults(run: bedcore.Run) -> list[str]:
    scenario, limits = run.scenario, run.scenario.limits

    def before(counts: np.ndarray, start: int) -> np.ndarray:
        return np.column_stack([np.full(run.paths, start), counts[:, :-1]])

    def above(counts: np.ndarray, limit: int | tuple[int, ...] | None) -> bool:
        return limit is not None and bool((counts > np.array(limit)).any())

    beds = before(run.isolation_beds, scenario.beds.isolation)
    change = run.isolation_beds - beds
    occupied = np.minimum(beds, before(run.isolation_patients, scenario.isolation_ward.patients))
    sizes = [ward.beds for ward in scenario.beds.wards or ()]
    ceiling = (limits.max_occupancy or 1) * run.ordinary_beds
    broken = {
        "cost": not np.isfinite(run.cost).all(),
        "conversion_block": (change % limits.conversion_block).any(),
        "max_conversions": above(np.abs(change), limits.max_conversions),
        "max_isolation": above(run.isolation_beds, limits.max_isolation),
        "min_isolation": above(-run.isolation_beds, -limits.min_isolation),
        "wards": bool(sizes) and not np.isin(run.isolation_beds[change != 0], np.cumsum([0, *sizes])).all(),
        "max_electives": above(run.elective_admissions, limits.max_electives),
        "max_occupancy": (run.ordinary_patients > ceiling + 1e-9)[run.elective_admissions > 0].any(),
        "max_referrals": above(run.referrals, limits.max_referrals),
        "referrals": (run.referrals > before(run.waiting, scenario.waiting_list.patients)).any(),
        "capacity": above(run.waiting, scenario.waiting_list.capacity),
        "occupied beds": (run.isolation_beds < occupied).any()
        or (run.ordinary_patients > run.ordinary_beds).any(),
    }
    return [name for name, is_broken in broken.items() if is_broken]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=200)
    parser.add_argument("--plain", action="store_true", help="leave out a real hospital's rules")
    given = parser.parse_args()
    make = random_scenario if given.plain else random_hospital
    gaps, changed, faulty = [], 0, 0
    for seed in range(given.scenarios):
        plan = bedcore.plan(make(seed), paths=4000)
        check, found = bedcore.check(plan), faults(plan.run)
        gaps.append(check.gap_share)
        changed += check.action_changes
        faulty += bool(found)
        print(f"Seed {seed}: {check.gap_share:.2%} over fine. {', '.join(found)}", flush=True)
    print(
        f"{len(gaps)} scenarios: {np.mean(np.array(gaps) <= 0.01):.1%} within 1% of fine, median "
        f"{np.median(gaps):.2%}, worst {np.max(gaps):.2%}. Today's action differs in {changed}. "
        f"{faulty} have a broken limit or a cost that is not a number."
    )


if __name__ == "__main__":
    main()
