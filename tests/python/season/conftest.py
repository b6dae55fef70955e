import pytest

import bedcore
from bedcore.data import sample_history_path
from bedcore.season import Season


@pytest.fixture(scope="session")
def hospital():
    """Small enough to advise on in a moment. A referral costs 1,000."""
    return bedcore.Scenario.from_dict(
        {
            "name": "St <Anne's>",
            "currency": "£",
            "horizon": {"periods": 8, "review_days": 1},
            "beds": {
                "total": 100,
                "isolation": 12,
                "wards": [{"name": name, "beds": 12} for name in ("Elm", "Oak", "Ash", "Yew", "Fir")],
            },
            "isolation_ward": {"patients": 5, "mean_stay_days": 8},
            "ordinary_ward": {"patients": 70, "mean_stay_days": 5},
            "waiting_list": {"patients": 60},
            "arrivals": {
                "epidemic": {"expected": 10},
                "elective": {"expected": 30},
                "emergency": {"expected": 60},
            },
            "costs": {
                "to_isolation": 500,
                "idle_bed": 300,
                "shortage": 20000,
                "diversion": 3000,
                "waiting": {"linear": 400},
                "final_waiting": 2000,
                "subsidy": {"linear": 1000},
            },
            "limits": {"conversion_days": 3, "max_referrals": 10},
        }
    )


@pytest.fixture(scope="session")
def sample():
    return bedcore.read_history(sample_history_path(), period_days=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "winter #1 é%20.bedcore"


@pytest.fixture
def season(path, hospital):
    return Season.create(path, hospital)
