"""Counts that are too many for the hospital that the user described."""

import math
from datetime import timedelta

import numpy as np

from bedcore.calibration.from_history import isolation_stay_days
from bedcore.data import History
from bedcore.data.history import last_day
from bedcore.scenario import Scenario
from bedcore.support.messages import Option, Question
from bedcore.support.wording import whole

_PATIENTS = "isolation_ward.patients"
_TIMES_TOO_MANY = 10


def size_question(scenario: Scenario, history: History, share: float) -> Question | None:
    """More patients than beds; or, in counts just read from a file, ten times the patients given."""
    counts = history.daily or history
    if not counts or any(0 <= (day - counts.starts[-1]).days < counts.period_days for day in history.trusted):
        return None
    patients, given = share * _patients(scenario, counts), scenario.isolation_ward.patients
    if patients > scenario.beds.total:
        limit, against = "the hospital's beds", f"it has {scenario.beds.total:,} beds in all"
    elif (
        history.reading and _PATIENTS not in scenario.made_up and patients >= _TIMES_TOO_MANY * max(given, 1)
    ):
        limit, against = "the hospital as you described it", f"you gave {given:,}"
    else:
        return None
    return Question(
        f"The data exceed {limit}: they make about {whole(patients):,} patients now, and {against}. "
        "Check that figure, the site and the column. If they cover a region, set ",
        Option("share"),
        " to your part. If they are right, say so with ",
        Option("trust", str(last_day(counts))),
        ".",
    )


def _patients(scenario: Scenario, counts: History) -> float:
    """The last week's latest census, or else what its admissions would come to."""
    is_recent = np.array([start > counts.starts[-1] - timedelta(7) for start in counts.starts])
    census = [] if counts.census is None else [n for n in counts.census[is_recent] if not math.isnan(n)]
    if census or counts.admissions is None:
        return float(census[-1]) if census else 0.0
    return float(counts.admissions[is_recent].mean()) / counts.period_days * isolation_stay_days(scenario)
