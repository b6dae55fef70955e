"""The level and slope beneath noisy series, from the core's Kalman filters."""

from dataclasses import asdict, dataclass

from bedcore import _core
from bedcore.engine.arrays import Amounts


@dataclass(frozen=True)
class TrendModel:
    """The filters that are tried, and what a step keeps. cpp/forecast/trend.h describes each field."""

    slope_changes: tuple[float, ...]
    roughnesses: tuple[float, ...]
    slope_kept: float
    excess_kept: float
    evidence_kept: float

    def find_trends(self, values: Amounts, variances: Amounts) -> Amounts:
        """Three rows: each series' last level, its slope, and the logarithm of the slope's usual change.

        The arguments are series by steps, with at least one step. `values` is NaN where not known.
        """
        if values.shape != variances.shape:
            raise ValueError("Each value needs its variance.")
        return _core.TrendModel(**asdict(self)).find_trends(values, variances).T
