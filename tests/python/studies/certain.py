"""A hospital whose every figure can be counted by hand."""

import bedcore

# Nothing is random. Isolation patients are 1, 5 and 4; 2 emergencies and 3 electives come each period.
CERTAIN = bedcore.Scenario.from_dict(
    {
        "format": 2,
        "currency": "£",
        "horizon": {"periods": 3, "discount": 0.5},
        "beds": {"total": 4, "isolation": 2},
        "isolation_ward": {"patients": 0, "discharge_fraction": 1},
        "ordinary_ward": {"patients": 0, "discharge_fraction": 1},
        "waiting_list": {"patients": 4},
        "arrivals": {
            "epidemic": {"expected": [1, 5, 4], "variance": 0},
            "elective": {"expected": 3, "variance": 0},
            "emergency": {"expected": 2, "variance": 0},
        },
        "costs": {
            "to_isolation": 7,
            "idle_bed": 3,
            "shortage": 100,
            "diversion": 20,
            "subsidy": {"linear": 10},
            "waiting": {"linear": 1},
        },
    }
)
