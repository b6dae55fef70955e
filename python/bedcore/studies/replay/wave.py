"""A past wave: its real patients on each day, and the hospital that meets them."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from bedcore.advice.today.refits import refitting_in_days
from bedcore.data import DataError, History
from bedcore.data.history import unchecked_copy
from bedcore.engine.arrivals import mean_arrivals
from bedcore.engine.daily import Timing
from bedcore.engine.run import Amounts, Counts
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed, shifted_lists
from bedcore.studies.replay.span import choose_span
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted, whole

_DAYS_TO_FILL_A_WARD = 84
_PLAIN_CENSUS = dict.fromkeys(
    f"isolation_ward.{name}" for name in ("census_factor", "census_cv", "census_skew", "daily_swing")
)


@dataclass(frozen=True, eq=False)
class Wave:
    scenario: Scenario
    """Over the wave's periods, with nothing of the epidemic in it but the first morning's patients."""
    history: History
    """What the plan learns from, a day or a period at a time."""
    starts: tuple[date, ...]
    admissions: Counts | None
    """In each period."""
    census: Counts
    """On the first morning, then as each day ends."""
    notes: tuple[str, ...]
    earlier_census: Counts
    """On each morning before the first, as far back as is known."""
    earlier_admissions: int
    """In the period before the first."""

    @cached_property
    def timing(self) -> Timing:
        return Timing.of(self.scenario)

    @property
    def days(self) -> int:
        return len(self.census) - 1

    def census_before(self, day: int, days: int) -> int:
        """The patients some `days` before the morning of `day`."""
        mornings = np.r_[self.earlier_census, self.census]
        return int(mornings[max(len(self.earlier_census) + day - days, 0)])

    def admissions_before(self, passed: int) -> int:
        """In the last period that has passed."""
        return (
            int(self.admissions[passed - 1])
            if passed and self.admissions is not None
            else self.earlier_admissions
        )

    def by_period(self, daily: np.ndarray) -> np.ndarray:
        """(..., days) as (..., periods, days of a period)."""
        return daily.reshape(*daily.shape[:-1], len(self.starts), self.timing.period)


def find_wave(
    scenario: Scenario,
    history: History,
    start: date | str | None,
    periods: int | None,
    share: float,
    seed: int,
) -> Wave:
    counts, notes = _counts_to_replay(scenario, history)
    period, step = Timing.of(scenario).period, counts.period_days
    first, count = choose_span(counts, period, scenario.horizon.periods, start, periods)
    steps = count * period // step
    earlier = min((first - counts.starts[0]).days, _DAYS_TO_FILL_A_WARD) // step or 1
    admissions, recorded = (
        _on_a_grid(counts, column, first, earlier, steps) * share
        for column in (counts.admissions, counts.census)
    )
    filled = _filled_in(scenario, recorded, admissions, step, seed)
    known = filled[earlier - 1 :]
    if missing := int(np.isnan(recorded[earlier:]).sum()):
        how = "carried forward" if counts.admissions is None else "simulated from the real admissions"
        notes.append(
            f"No census is recorded for {counted(missing, 'day' if step == 1 else 'period')}, so it is {how}."
        )
    if step > 1 and scenario.limits.conversion_days is not None:
        census = np.interp(np.arange(count * period + 1) / step, np.arange(len(known)), known).round()
    else:
        census = np.r_[known[0], np.repeat(known[1:], step)]
    if census.max() > scenario.beds.total:
        notes.append(
            Message(
                f"The census reaches {census.max():,.0f}, and the hospital has {scenario.beds.total:,} beds. "
                "If the data cover a region, set ",
                Option("share"),
                " to the hospital's part.",
            )
        )
    totals = np.floor(_carried(admissions)[earlier:].reshape(count, -1).sum(axis=1) + 0.5)
    return Wave(
        _hospital(scenario, first, count, int(known[0]), daily=step == 1),
        counts,
        tuple(first + timedelta(passed * period) for passed in range(count)),
        None if counts.admissions is None else totals.astype(np.int64),
        census.astype(np.int64),
        tuple(notes),
        np.repeat(filled[: earlier - 1], step),
        whole(_carried(admissions)[:earlier][-period // step :].sum()),
    )


def remaining(wave: Wave, passed: int, longest: int) -> Scenario:
    """The wave's scenario from a later period on."""
    return _for_periods(wave.scenario, passed, min(longest, len(wave.starts) - passed))


def _counts_to_replay(scenario: Scenario, history: History) -> tuple[History, list[str]]:
    """Periods that were summed from days are replayed by the day if the scenario counts in days."""
    horizon = scenario.horizon
    if horizon.period_days % 1 or history.period_days not in (1, horizon.period_days):
        raise DataError(
            f"The history has periods of {history.period_days} days, and the scenario of "
            f"{horizon.period_days:g}. Read the history by the day, or in the scenario's periods."
        )
    in_days = scenario.limits.conversion_days is not None or horizon.review_days is not None
    if history.period_days == 1:
        return history, []
    if history.daily is not None and in_days:
        return history.daily, []
    if history.daily is not None:
        note = Message(
            "Only each period's last day is paid for. To replay every day, set ",
            Option("limits.conversion_days"),
            " or ",
            Option("horizon.review_days"),
            ".",
        )
        return unchecked_copy(history, daily=None), [note]
    note = Message("The counts are not daily, so beds move once a period, and its busiest day is not known.")
    return history, [note] if in_days else []


def _on_a_grid(counts: History, values: Amounts | None, first: date, earlier: int, steps: int) -> Amounts:
    """From `earlier` steps before `first`, with NaN for those that are absent."""
    grid = np.full(earlier + steps, np.nan)
    if values is not None:
        places = np.array([(start - first).days // counts.period_days + earlier for start in counts.starts])
        inside = (places >= 0) & (places < len(grid))
        grid[places[inside]] = values[inside]
    return grid


def _carried(values: Amounts) -> Amounts:
    """Each gap takes the value before it, since the one after was not yet known."""
    return np.nan_to_num(values[np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))])


def _filled_in(scenario: Scenario, recorded: Amounts, admissions: Amounts, step: int, seed: int) -> Counts:
    """Where no census was recorded, the isolation ward's own rule draws one from the real admissions."""
    if np.isnan(admissions).all():
        return np.floor(_carried(recorded) + 0.5).astype(np.int64)
    changes: dict[str, object] = _PLAIN_CENSUS | {"limits.conversion_days": None, "beds.refitting": None}
    if step != scenario.horizon.period_days:
        stay = periods_in_bed(scenario, scenario.isolation_ward) * scenario.horizon.period_days
        changes |= {
            "horizon.period_days": step,
            "horizon.review_days": None,
            "isolation_ward.mean_stay_days": stay,
        }
    ward = _for_periods(_without_peak(scenario), 0, 1).replace(changes)
    census: list[int] = []
    for index, (patients, admitted) in enumerate(
        zip(recorded, map(whole, _carried(admissions)), strict=True)
    ):
        if np.isnan(patients):
            one_step = {
                "isolation_ward.patients": census[-1] if census else admitted,
                "arrivals.epidemic": {"expected": admitted, "variance": 0},
            }
            trial = Trial.draw(ward.replace(one_step), index + 1, seed, threads=1)
            patients = trial.counts["isolation_patients"][index, 0]
        census.append(whole(patients))
    return np.array(census)


def _hospital(scenario: Scenario, first: date, periods: int, patients: int, *, daily: bool) -> Scenario:
    changes: dict[str, object] = _PLAIN_CENSUS | {
        "horizon.start": first,
        "isolation_ward.patients": patients,
        "beds.refitting": None,
    }
    if not daily:
        changes["horizon.review_days"] = None
    hospital = _for_periods(_without_peak(scenario), 0, periods).replace(changes)
    return refitting_in_days(hospital) if daily else hospital


def _without_peak(scenario: Scenario) -> Scenario:
    """The real wave has its own peak, so ordinary arrivals given by growth become fixed curves."""
    changes: dict[str, object] = {"horizon.peak_period": None, "arrivals.epidemic": {"expected": 0}}
    for name in ("elective", "emergency"):
        stream = getattr(scenario.arrivals, name)
        if stream.growth is not None:
            changes[f"arrivals.{name}.expected"] = np.round(mean_arrivals(scenario, name), 1).tolist()
            changes[f"arrivals.{name}.persistence"] = (
                stream.effective_persistence if name == "elective" else None
            )
    return scenario.replace(changes)


def _for_periods(scenario: Scenario, passed: int, periods: int) -> Scenario:
    return scenario.replace({"horizon.periods": periods, **shifted_lists(scenario, passed, periods)})
