"""Arrays over simulated paths, and the figures that sum them up."""

import math

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
Amounts = NDArray[np.float64]

_NORMAL_95 = 1.959964


def standard_error(values: Amounts) -> float:
    return float(values.std(ddof=1) / math.sqrt(len(values))) if len(values) > 1 else 0.0


def whole_quantile(counts: Counts, share: float) -> Counts:
    """Along the first axis, the least count that this share of the paths do not pass."""
    rank = max(math.ceil(share * len(counts) - 1e-9) - 1, 0)
    result: Counts = np.partition(counts.T, rank, axis=-1)[..., rank].T.astype(np.int64)
    return result


def chance_of_shortage(shortage: Counts) -> Amounts:
    """The share of paths, along the first axis, with a patient who has no bed."""
    chance: Amounts = (shortage > 0).mean(axis=0)
    return chance


def paired_gap(dearer: Amounts, cheaper: Amounts) -> tuple[float, float, float]:
    """The mean difference between two costs on the same paths, and its 95% interval."""
    gaps = dearer - cheaper
    mean, margin = float(gaps.mean()), _NORMAL_95 * standard_error(gaps)
    return mean, mean - margin, mean + margin
