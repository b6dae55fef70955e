"""Days with no return, which publishers and templates write as a census of 0."""

from datetime import date, timedelta

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.history import History, unchecked_copy
from bedcore.data.plausibility.doubt import Doubt
from bedcore.data.plausibility.recent import worded_doubt

_UNLIKELY_TO_EMPTY, CANNOT_EMPTY, _CANNOT_FILL = 4, 10, 20
_LONGEST_SILENCE_DAYS = 14
_LONGEST_DOUBTED_ENDING, _DAYS_A_LONE_ONE_IS_DOUBTED = 2, 7


def without_missed_returns(census: Counts) -> Counts:
    """With NaN for zeros between counts too high to have fallen to none, or risen from it, overnight.

    A row is a series of days. Zeros at the end stay, since only the next count can tell.
    """
    days = np.arange(census.shape[1])
    has_patients = census > 0
    last = np.maximum.accumulate(np.where(has_patients, days, -1), axis=1)
    following = np.minimum.accumulate(np.where(has_patients, days, len(days))[:, ::-1], axis=1)[:, ::-1]
    padded = np.pad(census, ((0, 0), (0, 1)))
    before, after = (np.take_along_axis(padded, places, axis=1) for places in (last, following))
    # Across a gap, as between weekly counts, a ward has time to empty or to fill.
    before, after = (
        np.where(np.take_along_axis(padded, np.clip(places, 0, len(days)), axis=1) == 0, counts, 0)
        for counts, places in ((before, last + 1), (after, following - 1))
    )
    is_brief = following - last <= _LONGEST_SILENCE_DAYS + 1
    missed = is_brief & (np.minimum(before, after) >= _UNLIKELY_TO_EMPTY)
    missed |= (before >= CANNOT_EMPTY) & (after >= _UNLIKELY_TO_EMPTY) | (after >= _CANNOT_FILL)
    return np.where(missed & (census == 0), np.nan, census)


def with_missed_returns_set_aside(history: History) -> tuple[History, list[Doubt]]:
    """Recent ones are a doubt. So are last days of 0, straight after several patients."""
    if history.census is None or history.period_days != 1 or history.census.all():
        return history, []
    places = np.array([day.toordinal() for day in history.starts]) - history.starts[0].toordinal()
    daily = np.full(places[-1] + 1, np.nan)
    daily[places] = history.census
    mended = without_missed_returns(daily[None])[0]
    last = np.flatnonzero(daily)[-1:]
    longest = _LONGEST_SILENCE_DAYS if daily[last].sum() >= CANNOT_EMPTY else _LONGEST_DOUBTED_ENDING
    if len(last) and daily[last] > _UNLIKELY_TO_EMPTY and places[-1] - last <= longest:
        mended[last[0] + 1 :] = daily[last]
    is_missed = (history.census == 0) & (mended[places] != 0)
    is_missed[np.isin(places, [(day - history.starts[0]).days for day in history.trusted])] = False
    days: tuple[date, ...] = tuple(
        day for day, missed in zip(history.starts, is_missed, strict=True) if missed
    )
    remembered = _LONGEST_SILENCE_DAYS if len(days) > 1 else _DAYS_A_LONE_ONE_IS_DOUBTED
    if not days or days[-1] < history.starts[-1] - timedelta(remembered):
        return history, []
    weekends = ", at weekends" if len(days) > 2 and all(day.weekday() >= 5 for day in days) else ""
    when = (
        "for {when}" if (days[-1] - days[0]).days < len(days) else f"on {len(days)} days ({{when}}){weekends}"
    )
    at = np.flatnonzero(is_missed)[-1]
    before, after = (counts[counts > 0] for counts in np.split(history.census, [at]))
    change = f"from {before[-1]:,.0f} to 0 {when}" if len(before) else f"to {after[0]:,.0f} from 0 {when}"
    complaint = f"The census goes {change}, as if a return was missed."
    census = np.where(is_missed, mended[places], history.census)
    doubt = worded_doubt("census", days, 1, complaint, "Those zeros are not used.", set_aside=True)
    return unchecked_copy(history, census=census, mean_census=None), [doubt]
