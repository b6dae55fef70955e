"""Seeded synthetic scenarios that mix every rule, small enough to enumerate."""

import random
from datetime import date, timedelta
from pathlib import Path

import bedcore

ANSWERS = Path(__file__).parent / "answers"


def case(name):
    return bedcore.load(ANSWERS / f"{name}.toml")


def tiny_scenario(seed):
    rng = random.Random(seed)
    periods, total = rng.choice([1, 2, 3, 3]), rng.randint(3, 7)
    isolation = rng.randint(0, total)

    def maybe(value, chance=0.35):
        return value if rng.random() < chance else None

    def ward(patients):
        rule = rng.choice(["mean_stay_days", "discharge_fraction"])
        fraction = rng.choice([0, 0.5, 1, [0.2, 0.7], [0, 1]])
        return {"patients": patients, rule: rng.choice([4, 9, 20]) if rule == "mean_stay_days" else fraction}

    def stream(persistence):
        keys = {"variance": rng.choice([0, 0.04, 0.1]), "cv": maybe(0.1, 0.2), "persistence": persistence}
        if rng.random() < 0.5:
            return keys | {"expected": [rng.choice([0, 0.6, 1.2, 2.1]) for _ in range(periods)]}
        return keys | {
            "last": rng.choice([0, 0.8, 1.3]),
            "growth": rng.choice([0.9, 1.4]),
            "growth_after_peak": maybe(0.6, 0.8),
        }

    def price(most):
        return rng.choice([0, *(round(rng.uniform(0, most), 2) for _ in range(5))])

    fewest = maybe(rng.randint(0, total))
    return bedcore.Scenario.from_dict(
        {
            "format": 1,
            "horizon": {
                "periods": periods,
                "discount": rng.choice([1, 0.85]),
                "peak_period": rng.choice([None, 0, 1, 2, [0, 2], [1, 4]]),
            },
            "beds": {"total": total, "isolation": isolation},
            "isolation_ward": ward(rng.randint(0, 5)),
            "ordinary_ward": ward(rng.randint(0, total - isolation)),
            "waiting_list": {
                "patients": (waiting := rng.randint(0, 4)),
                "capacity": maybe(waiting + rng.randint(0, 2), 0.7),
            },
            "arrivals": {
                "epidemic": stream(rng.choice([0, 0.5, 1])),
                "elective": stream(rng.choice([0, 0, 0, 0.6, 1])),
                "emergency": stream(0),
            },
            "costs": {
                "to_isolation": price(15),
                "to_ordinary": price(6),
                "idle_bed": price(12),
                "shortage": price(120),
                "admission": price(8),
                "diversion": price(50),
                "turned_away": price(20),
                "final_waiting": price(10),
                "waiting": {"linear": price(5), "quadratic": price(3)},
                "subsidy": {"linear": price(12), "quadratic": price(2)},
            },
            "limits": {
                "conversion_block": maybe(rng.randint(2, 3)),
                "conversion_delay": maybe(1),
                "max_conversions": maybe(rng.randint(0, 3)),
                "max_referrals": maybe(rng.randint(0, 2)),
                "min_isolation": fewest,
                "max_isolation": maybe(rng.randint(fewest or 0, total)),
            },
        }
    )


def tiny_hospital(seed, days=True):
    """The same, with a real hospital's rules; with `days`, also a daily count and an uneven census."""
    scenario, rng = tiny_scenario(seed), random.Random(-seed - 1)
    periods, total, isolation = scenario.horizon.periods, scenario.beds.total, scenario.beds.isolation

    def maybe(value):
        return value if rng.random() < 0.5 else None

    def by_period(*choices):
        return rng.choice([rng.choice(choices), [rng.choice(choices) for _ in range(periods)]])

    changes = {
        "isolation_ward.overflow": maybe(True),
        "limits.max_occupancy": maybe(rng.choice([0.5, 0.8, 0.9])),
        "limits.max_electives": maybe(by_period(0, 1, 2, 3)),
        "limits.max_referrals": maybe(by_period(0, 1, 2)),
    }
    if scenario.ordinary_ward.mean_stay_days:
        changes["ordinary_ward.elective_stay_days"] = maybe(rng.choice([2, 5, 13]))
    if maybe(True):
        totals = sorted(rng.sample(range(1, total + 1), rng.randint(1, 3)))
        sizes = [high - low for low, high in zip([0, *totals], totals, strict=False)]
        changes["beds.wards"] = [{"name": f"Ward {i}", "beds": size} for i, size in enumerate(sizes)]
        changes |= {"limits.conversion_block": None, "limits.max_conversions": maybe(max(sizes))}
    if days and maybe(True):
        start = date(2026, 11, 2)
        refit = {"beds": rng.randint(1, max(1, isolation)), "ready": start + timedelta(rng.randint(1, 6))}
        changes |= {
            "horizon.start": start,
            "limits.conversion_delay": None,
            "limits.conversion_days": rng.choice([0, 2, 3, 7]),
            "isolation_ward.daily_swing": maybe(by_period(0.2, 0.5)),
            "beds.refitting": maybe([refit]) if isolation else None,
        }
    if days and periods < 3:
        changes |= {
            "isolation_ward.census_factor": maybe(by_period(0.7, 1, 1.3)),
            "isolation_ward.census_cv": maybe(by_period(0, 0.1)),
            "isolation_ward.census_skew": maybe(0.6),
            "arrivals.epidemic.skew": maybe(0.8),
        }
    return scenario.replace(changes)


def any_tiny(seed):
    """Seeds from 1,000 have a real hospital's rules."""
    return tiny_scenario(seed) if seed < 1000 else tiny_hospital(seed)
