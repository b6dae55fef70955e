"""What the counts of nearby hospitals add to a hospital's own, and how far they are to be trusted.

Each row is a series that ends with the hospital's own, NaN where not known.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from bedcore.calibration.admission_signals import log_admissions
from bedcore.calibration.census_signals import DAYS_FOR_A_TREND, log_patients
from bedcore.calibration.regression import Signals
from bedcore.calibration.slips import without_steps
from bedcore.calibration.smoothing import Floats, recent_mean, running_mean, softened, without_weekdays
from bedcore.calibration.trend import daily_trend, weekly_trend
from bedcore.data import DataError, History
from bedcore.data.history import last_day
from bedcore.support.wording import day_name

# A trend this many weeks old adds nothing to the hospital's own. Weekly counts age in whole weeks.
_STALE_WEEKS, _STALE_WEEKS_IF_WEEKLY = 2, 2.5
_FEWEST_COUNTS, _WEEKS_FOR_A_TREND = 3, 2
# Before the two series have shown it, their growths are taken to agree as most neighbours' do.
_USUAL_SQUARED_GROWTH, _USUAL_AGREEMENT, _WEEKS_ASSUMED, _HALF_LIFE_WEEKS = 0.02, 0.8, 1.5, 4
_NO_AGREEMENT, _FULL_AGREEMENT = 0.15, 0.65
_NOTICEABLE_GROWTH, _LITTLE_TRUST = 0.05, 0.25
_MISTYPED, _DAYS_WORTH_SAYING = 3, 3


@dataclass(frozen=True, eq=False)
class Nearby:
    """A value for each series. The last three run from 0 to 1, and together give the `trust`."""

    growth: Floats
    freshness: Floats
    substance: Floats
    agreement: Floats

    @property
    def trust(self) -> Floats:
        return self.freshness * self.substance * self.agreement

    def added_to(self, signals: Signals) -> Signals:
        lead = self.growth - signals.centre["growth"]
        # A small ward's own growth is mostly chance.
        centre = {"growth_nearby": self.growth, "lead_if_small": -lead * np.tanh(signals.spread["size"] / 2)}
        return Signals(signals.centre | centre, signals.spread | {"growth_nearby": self.growth})

    def phrase(self, signals: Signals, remark: str) -> str:
        """What the first series' neighbours add, for a planner. The `remark` is on their last count."""
        if not self.freshness[0]:
            return "Nearby counts are too old to use"
        if self.substance[0] < _LITTLE_TRUST:
            return "Nearby counts are too few to use"
        course = _course(float(self.growth[0]), float(signals.centre["growth"][0]))
        course += f" ({remark})" if remark else ""
        is_poor = self.agreement[0] < _LITTLE_TRUST
        return f"{course}, but their past counts were a poor guide to yours" if is_poor else course


def _course(theirs: float, ours: float) -> str:
    if abs(theirs) < _NOTICEABLE_GROWTH:
        return "Steady nearby"
    way, sign = ("Rising", 1) if theirs > 0 else ("Falling", -1)
    if sign * ours < _NOTICEABLE_GROWTH:
        return f"{way} nearby"
    if abs(theirs - ours) < _NOTICEABLE_GROWTH:
        return f"{way} nearby too"
    return f"{way} {'faster' if sign * (theirs - ours) > 0 else 'more slowly'} nearby"


def remark_on_last_count(given: History, used: History, end: date) -> str:
    """A few words if it looks mistyped, or if the counts that are `used` stop well before the `end`."""
    counts = given.admissions if given.census is None else given.census
    assert counts is not None
    if given.period_days == 1 and len(last_two := counts[~np.isnan(counts)][-2:]) == 2:
        before, last = last_two
        if max(last_two) > _MISTYPED * min(last_two) + 10:
            return f"check their last count: {last:,.0f}, after {before:,.0f}"
    if used.starts and (end - last_day(used)).days >= _DAYS_WORTH_SAYING:
        return f"as of {day_name(last_day(used))}"
    return ""


def checked_neighbours(neighbours: object) -> History | None:
    if neighbours is not None and not isinstance(neighbours, History):
        raise DataError(f"The neighbours' counts must be a History, not a {type(neighbours).__name__}.")
    return neighbours


def nearby_by_day(ours: Floats, theirs: Floats) -> Nearby:
    """From the two censuses."""
    ours, theirs = ours[:, -DAYS_FOR_A_TREND:], theirs[:, -DAYS_FOR_A_TREND:]
    logs = without_weekdays(without_steps(log_patients(theirs)))[0]
    return Nearby(
        np.nan_to_num(daily_trend(logs).growth),
        _freshness(theirs, 7 * _STALE_WEEKS),
        _substance(ours, theirs, 7),
        _agreement(running_mean(log_patients(ours), 7), running_mean(logs, 7), 7),
    )


def nearby_by_week(ours: Floats, theirs: Floats) -> Nearby:
    """From the two series of admissions."""
    return Nearby(
        np.nan_to_num(weekly_trend(log_admissions(theirs)).growth),
        _freshness(theirs, _STALE_WEEKS_IF_WEEKLY),
        _substance(ours, theirs, 1),
        _agreement(log_admissions(ours), log_admissions(theirs), 1),
    )


def _freshness(theirs: Floats, stale_steps: float) -> Floats:
    counted = ~np.isnan(theirs)
    late = np.where(counted.any(axis=1), np.argmax(counted[:, ::-1], axis=1), stale_steps)
    return np.maximum(1 - (late / stale_steps) ** 2, 0)


def _substance(ours: Floats, theirs: Floats, steps_a_week: int) -> Floats:
    """Less than 1 for under a fortnight of counts, or for far fewer patients than the hospital's own."""
    counted, fortnight = ~np.isnan(theirs), _WEEKS_FOR_A_TREND * steps_a_week
    span = theirs.shape[1] - 1 - np.argmax(counted, axis=1) - np.argmax(counted[:, ::-1], axis=1)
    size = 2 * recent_mean(theirs, fortnight) / (recent_mean(ours, fortnight) + 10)
    substance: Floats = np.minimum(size, 1) * np.minimum(span / fortnight, 1)
    return np.where(counted.sum(axis=1) >= _FEWEST_COUNTS, substance, 0)


def _agreement(ours: Floats, theirs: Floats, steps_a_week: int) -> Floats:
    """From the correlation of the two growths. The series are mean logarithms over a week, at each step."""
    growths = np.array(
        [softened(own[:, steps_a_week:] - own[:, :-steps_a_week], 0.5) for own in (ours, theirs)]
    )
    # The last week is left out, since neighbours that lead differ in it.
    ours, theirs = np.where(np.isnan(growths.sum(axis=0)), np.nan, growths)[..., :-steps_a_week]

    def mean(products: Floats, usual: float = 1) -> Floats:
        half_life, assumed = _HALF_LIFE_WEEKS * steps_a_week, _WEEKS_ASSUMED * steps_a_week
        return recent_mean(products, half_life, usual * _USUAL_SQUARED_GROWTH, assumed)

    correlation = mean(ours * theirs, _USUAL_AGREEMENT) / np.sqrt(mean(ours**2) * mean(theirs**2))
    return np.clip((correlation - _NO_AGREEMENT) / (_FULL_AGREEMENT - _NO_AGREEMENT), 0, 1)
