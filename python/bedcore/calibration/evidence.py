"""What a history can be trusted to say on a given day, and the hospital's share of it."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from numbers import Real

import numpy as np

from bedcore.calibration.arrivals_ahead import LARGEST_RISE
from bedcore.calibration.neighbours import remark_on_last_count
from bedcore.calibration.slips import sure_periods
from bedcore.data import DataError, History
from bedcore.data.history import last_day
from bedcore.data.plausibility import Doubt, screen
from bedcore.scenario.keys import MAX_ARRIVALS
from bedcore.support.messages import Message, Option


@dataclass(frozen=True)
class Evidence:
    """A history cut and screened. `widening` multiplies a forecast's spread, for the `doubts`."""

    history: History
    doubts: tuple[Doubt, ...]
    widening: float
    neighbours: History | None = None
    """Their finest counts, which end with the history or before it."""
    neighbours_remark: str = ""

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reader's doubts, then the checks'."""
        return (*self.history.warnings, *(doubt.message for doubt in self.doubts))

    def narrowed(self, counts: History, neighbours: History | None) -> "Evidence":
        """With the `counts` that are to be forecast, and what the neighbours had counted by their end."""
        if neighbours is None:
            return replace(self, history=counts)
        given = finest(neighbours.until(last_day(counts)))
        used = sure_periods(given)
        remark = remark_on_last_count(given, used, last_day(counts))
        return replace(self, history=counts, neighbours=used, neighbours_remark=remark)


def evidence(history: History, as_of: date | None, steady: bool = False) -> Evidence:
    """Cutting comes first, so that no later count can cast doubt on an earlier one."""
    known = history if as_of is None else history.until(as_of)
    known, doubts, widening = screen(_without_uncounted_end(known), steady)
    return Evidence(known, tuple(doubts), widening)


def _without_uncounted_end(history: History) -> History:
    """A census alone ends with its last count, whatever blank rows follow."""
    if history.admissions is not None or history.census is None:
        return history
    counted = np.flatnonzero(~np.isnan(history.census))
    if len(counted) == len(history) or history.daily is not None:
        return history
    first_blank = history.starts[counted[-1] + 1 if len(counted) else 0 :]
    return history.until(first_blank[0] - timedelta(1)) if first_blank else history


def finest(history: History) -> History:
    """The days that the periods were summed from, unless they hold less."""
    days = history.daily
    if days is None or not days.starts or (history.starts and last_day(days) < last_day(history)):
        return history
    lacks = any(
        getattr(days, name) is None and getattr(history, name) is not None
        for name in ("admissions", "census")
    )
    return history if lacks else days


def checked_share(share: object) -> float:
    if not isinstance(share, Real) or not 0 < float(share) < math.inf:
        raise DataError(
            Message(Option("share"), f" must be a number above 0, such as 0.1 for a tenth, not {share!r}."),
            "share",
        )
    return float(share)


def check_history_scale(history: History, share: float, period_days: int) -> None:
    for counts, scale in ((history.admissions, period_days / history.period_days), (history.census, 1)):
        if counts is not None:
            check_scale(share * scale * float(np.nanmax(counts[-4:], initial=0)))


def check_scale(patients: float) -> None:
    if patients * LARGEST_RISE * 1.5 > MAX_ARRIVALS:
        raise DataError(
            Message(
                f"{patients:,.0f} patients a period exceed any hospital's beds. Set ",
                Option("share"),
                " to its part of them.",
            ),
            "share",
        )
