"""The same hospital at another size."""

import bedcore

_COUNTS = (
    "beds.total",
    "beds.isolation",
    "isolation_ward.patients",
    "ordinary_ward.patients",
    "waiting_list.patients",
    "limits.conversion_block",
    "limits.max_conversions",
    "limits.max_referrals",
)
_ARRIVALS = ("arrivals.epidemic.last", "arrivals.elective.expected", "arrivals.emergency.expected")
_QUADRATIC_COSTS = ("costs.waiting.quadratic", "costs.subsidy.quadratic")


def scaled(district: bedcore.Scenario, factor: float) -> bedcore.Scenario:
    """The quadratic costs shrink in step, so that the last patient costs the same."""
    changes: dict[str, float] = {key: max(1, round(factor * district.get(key))) for key in _COUNTS}
    changes |= {key: factor * district.get(key) for key in _ARRIVALS}
    changes |= {key: district.get(key) / factor for key in _QUADRATIC_COSTS}
    return district.replace(changes)
