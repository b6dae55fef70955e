"""Seeded synthetic scenarios, across sizes of hospital, kinds of noise and limits."""

import math
import random
from typing import Any

import bedcore
from bedcore.engine.arrivals import mean_arrivals


def random_scenario(seed: int) -> bedcore.Scenario:
    rng = random.Random(seed)

    def spread(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def maybe(value: object, chance: float = 0.5) -> object:
        return value if rng.random() < chance else None

    def ward(stay_days: float) -> tuple[dict[str, Any], float]:
        """Its discharge rule, and the admissions that one bed takes in a week."""
        if rng.random() < 0.6:
            return {"mean_stay_days": stay_days}, 7 / stay_days
        share = min(0.8, 3.5 / stay_days)
        return {"discharge_fraction": [0.85 * share, 1.15 * share]}, share / (1 + share)

    beds, periods = round(spread(20, 5000)), rng.randint(6, 26)
    isolation = round(beds * rng.uniform(0, 0.15))
    isolation_ward, isolation_turnover = ward(rng.uniform(5, 14))
    ordinary_ward, ordinary_turnover = ward(rng.uniform(4, 9))
    demand = beds * ordinary_turnover * rng.uniform(0.75, 1.05)
    emergency_share = rng.uniform(0.2, 0.75)
    electives = demand * (1 - emergency_share)
    waiting = round(electives * spread(0.2, 6))

    peak = rng.randint(1, max(2, periods // 2))
    growth = min(rng.uniform(1.1, 1.7), 30 ** (1 / peak))
    at_peak = beds * spread(0.05, 0.6) * isolation_turnover
    first = at_peak / growth**peak
    epidemic: dict[str, Any] = {"last": first, "growth": growth, "growth_after_peak": rng.uniform(0.6, 0.9)}
    if rng.random() < 0.3:
        epidemic = {"expected": [first * growth ** min(t, 2 * peak - t) for t in range(1, periods + 1)]}
    epidemic |= {
        "persistence": rng.choice([0, 0.7, 1, 1]),
        "cv": rng.choice([0, 0.1, 0.2, 0.35]),
        "variance": maybe(2, 0.2),
    }

    shortage = 20_000 * spread(0.3, 3)
    block = max(1, round(beds * rng.uniform(0.003, 0.03)))
    most_isolation = maybe(max(isolation, round(beds * rng.uniform(0.3, 0.8))), 0.2)
    return bedcore.Scenario.from_dict(
        {
            "format": 1,
            "name": f"Synthetic {seed}",
            "horizon": {
                "periods": periods,
                "discount": rng.choice([1, 1, 0.95]),
                "peak_period": rng.choice([peak, [max(0, peak - 2), peak + 2]]),
            },
            "beds": {"total": beds, "isolation": isolation},
            "isolation_ward": {
                "patients": round(first / isolation_turnover * rng.uniform(0.3, 1)),
                **isolation_ward,
            },
            "ordinary_ward": {"patients": round((beds - isolation) * rng.uniform(0.6, 1)), **ordinary_ward},
            "waiting_list": {
                "patients": waiting,
                "capacity": maybe(round(waiting * rng.uniform(1, 3)) + 5, 0.3),
            },
            "arrivals": {
                "epidemic": epidemic,
                "elective": {"expected": electives, "persistence": maybe(0.7, 0.2), "cv": maybe(0.08, 0.3)},
                "emergency": {"expected": demand * emergency_share, "cv": maybe(0.05, 0.3)},
            },
            "costs": {
                "to_isolation": 1500 * spread(0.2, 3),
                "to_ordinary": 400 * spread(0.2, 3),
                "idle_bed": 300 * spread(0.2, 3),
                "shortage": shortage,
                "admission": maybe(100, 0.3),
                "diversion": shortage * rng.uniform(0.1, 0.6),
                "turned_away": 4000,
                "final_waiting": maybe(2000, 0.7),
                "waiting": {
                    "linear": spread(10, 200),
                    "quadratic": maybe(spread(10, 300) / (waiting + 5), 0.8),
                },
                "subsidy": {
                    "linear": 2200 * spread(0.3, 2),
                    "quadratic": maybe(spread(300, 3000) / electives, 0.8),
                },
            },
            "limits": {
                "conversion_block": maybe(block),
                "conversion_delay": maybe(1),
                "max_conversions": maybe(max(block, round(beds * spread(0.02, 0.2)))),
                "max_referrals": maybe(round(electives * spread(0.1, 1))),
                "min_isolation": maybe(isolation // 2, 0.2),
                "max_isolation": most_isolation,
            },
        }
    )


def random_hospital(seed: int) -> bedcore.Scenario:
    """The same, with a real hospital's rules. A third also count days, and have an uneven census."""
    scenario, rng = random_scenario(seed), random.Random(-seed - 1)
    total, periods = scenario.beds.total, scenario.horizon.periods
    electives = float(mean_arrivals(scenario, "elective")[0])

    def maybe(value: object, chance: float = 0.6) -> object:
        return value if rng.random() < chance else None

    def with_a_holiday(usual: float) -> list[int]:
        holiday = rng.randrange(periods)
        return [round(usual * (0.35 if 0 <= t - holiday < 2 else 1)) for t in range(periods)]

    changes = {
        "isolation_ward.overflow": maybe(True),
        "limits.max_occupancy": maybe(rng.uniform(0.8, 0.98)),
        "limits.max_electives": maybe(with_a_holiday(electives * rng.uniform(0.8, 1.4))),
        "limits.max_referrals": maybe(with_a_holiday(electives * rng.uniform(0.1, 0.8))),
    }
    if stay := scenario.ordinary_ward.mean_stay_days:
        changes["ordinary_ward.elective_stay_days"] = maybe(stay * rng.uniform(0.3, 1.2))
    if maybe(True):
        sizes = [max(1, round(total * rng.uniform(0.02, 0.09))) for _ in range(rng.randint(3, 9))]
        changes |= {
            "beds.wards": [{"name": f"Ward {i}", "beds": size} for i, size in enumerate(sizes, 1)],
            "limits.conversion_block": None,
            "limits.max_conversions": maybe(2 * max(sizes), 0.4),
            "limits.min_isolation": None,
        }
    if maybe(True, 1 / 3):
        changes |= {
            "limits.conversion_delay": None,
            "limits.conversion_days": rng.randint(0, 7),
            "isolation_ward.daily_swing": rng.uniform(0, 0.8),
            "isolation_ward.census_cv": rng.uniform(0, 0.2),
            "isolation_ward.census_skew": rng.uniform(0, 1.5),
        }
    return scenario.replace(changes)
