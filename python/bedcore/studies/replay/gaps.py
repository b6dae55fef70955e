"""A count for every day or period of a replay, where the history lacks some."""

from datetime import date

import numpy as np

from bedcore.data import History
from bedcore.engine.run import Amounts, Counts
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.support.wording import whole


def on_a_grid(counts: History, values: Amounts | None, first: date, earlier: int, steps: int) -> Amounts:
    """From `earlier` steps before `first`, with NaN for those that are absent."""
    grid = np.full(earlier + steps, np.nan)
    if values is not None:
        places = np.array([(start - first).days // counts.period_days + earlier for start in counts.starts])
        inside = (places >= 0) & (places < len(grid))
        grid[places[inside]] = values[inside]
    return grid


def carried(values: Amounts) -> Amounts:
    """Each gap takes the value before it, since the one after was not yet known."""
    return np.nan_to_num(values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))])


def filled_in(scenario: Scenario, recorded: Amounts, admissions: Amounts, step: int, seed: int) -> Counts:
    """Where no census was recorded, the isolation ward's own rule draws one from the real admissions."""
    if np.isnan(admissions).all():
        return np.floor(carried(recorded) + 0.5).astype(np.int64)
    changes: dict[str, object] = {"limits.conversion_days": None, "beds.wards": None, "horizon.periods": 1}
    if step != scenario.horizon.period_days:
        stay = periods_in_bed(scenario, scenario.isolation_ward) * scenario.horizon.period_days
        changes |= {
            "horizon.period_days": step,
            "horizon.review_days": None,
            "isolation_ward.mean_stay_days": stay,
        }
    ward = scenario.replace(changes)
    census: list[int] = []
    for index, (patients, admitted) in enumerate(zip(recorded, map(whole, carried(admissions)), strict=True)):
        if np.isnan(patients):
            one_step = {
                "isolation_ward.patients": census[-1] if census else admitted,
                "arrivals.epidemic": {"expected": admitted, "variance": 0},
            }
            trial = Trial.draw(ward.replace(one_step), index + 1, seed, threads=1)
            patients = trial.counts["isolation_patients"][index, 0]
        census.append(whole(patients))
    return np.array(census)
