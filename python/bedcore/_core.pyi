from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

KERNELS: str
OPENMP: bool
PEAK_NOT_SEEN: int
daily: Any  # A submodule, typed by engine/daily.py.

_Progress = Callable[[float], object] | None
_Floats = NDArray[np.float64]
_Visits = list[list[list[float]]]

def default_threads() -> int: ...

class TooLarge(Exception): ...

class State:
    def __init__(
        self,
        isolation_beds: float,
        isolation_patients: float,
        ordinary_patients: float,
        waiting: float,
        last_epidemic: float,
        last_elective: float,
        peak: int,
        subsidy_spent: float,
    ) -> None: ...

class BedSteps:
    def __init__(self, block: float, ward_totals: Sequence[float]) -> None: ...

class Ward:
    @staticmethod
    def by_fraction(low: float, high: float) -> Ward: ...
    @staticmethod
    def by_stay(stay_days: float, period_days: float) -> Ward: ...

class Noise:
    def __init__(self, variance: Sequence[float], cv: Sequence[float], skew: Sequence[float]) -> None: ...

class Stream:
    @staticmethod
    def growing(
        last: float, growth: float, growth_after_peak: float, persistence: float, noise: Noise, periods: int
    ) -> Stream: ...
    @staticmethod
    def following(expected: Sequence[float], last: float, persistence: float, noise: Noise) -> Stream: ...
    def moments(self, period: int, last: float, peak: int) -> tuple[float, float]: ...

class Census:
    def __init__(
        self,
        factor: Sequence[float],
        cv: Sequence[float],
        skew: Sequence[float],
        swing: Sequence[float],
    ) -> None: ...

class Refit:
    def __init__(self, beds: float, ready: int) -> None: ...

class Days:
    def __init__(self, count: int, conversion_days: int, refits: Sequence[Refit]) -> None: ...

class CostCurve:
    def __init__(self, linear: float, quadratic: float) -> None: ...
    @overload
    def __call__(self, count: float) -> float: ...
    @overload
    def __call__(self, count: NDArray[np.int64]) -> _Floats: ...

class Costs:
    def __init__(
        self,
        to_isolation: float,
        to_ordinary: float,
        shortage: float,
        idle_bed: float,
        admission: float,
        diversion: float,
        turned_away: float,
        final_waiting: float,
        subsidy: CostCurve,
        waiting: CostCurve,
        budget_price: float,
    ) -> None: ...

class Limits:
    def __init__(
        self,
        max_conversions: float,
        min_isolation: float,
        max_isolation: float,
        list_capacity: float,
        max_occupancy: float,
        subsidy_budget: float,
        max_referrals: Sequence[float],
        max_electives: Sequence[float],
        available_beds: Sequence[float],
    ) -> None: ...

class Model:
    def __init__(
        self,
        periods: int,
        discount: float,
        first_peak: int,
        last_peak: int,
        beds: float,
        steps: BedSteps,
        start: State,
        isolation: Ward,
        ordinary: Ward,
        overflow: bool,
        elective_weight: float,
        epidemic: Stream,
        elective: Stream,
        emergency: Stream,
        census: Census,
        days: Days,
        costs: Costs,
        limits: Limits,
    ) -> None: ...
    def most_isolation_beds(self, ordinary_patients: ArrayLike) -> Any: ...
    def possible_beds(self, start: float) -> list[float]: ...
    def wanted_beds(self) -> list[float]: ...
    def allowed_beds(self, state: State) -> list[float]: ...
    def nearest_allowed(
        self,
        wanted: ArrayLike,
        beds: ArrayLike,
        isolation_patients: ArrayLike,
        ordinary_patients: ArrayLike,
        period: int,
    ) -> Any: ...
    def usable_beds(self, period: int, before: float, after: float) -> list[float]: ...
    def subsidy_in(self, period: int) -> CostCurve: ...

class Policy:
    @property
    def model(self) -> Model: ...
    @property
    def multiply_adds(self) -> float: ...
    @property
    def states(self) -> float: ...
    @property
    def exact(self) -> bool: ...
    def axes(self, period: int) -> tuple[list[float], list[float], list[float]]: ...
    # A row in: a state's fields, then the beds to take or NaN. Out: beds, referrals, value, outside.
    def decide(self, period: int, states: _Floats) -> _Floats: ...
    # A row in: a state's fields, then beds and referrals.
    def cost_after(self, period: int, states: _Floats) -> _Floats: ...
    def visits(self, threads: int) -> _Visits: ...

def solve(
    model: Model,
    resolution: str,
    fixed_beds: bool,
    visits: _Visits,
    most_bytes: float,
    threads: int,
    progress: _Progress,
) -> Policy: ...

class Futures:
    def __init__(
        self, model: Model, paths: int, seed: int, for_tuning: bool, threads: int, progress: _Progress
    ) -> None: ...
    @property
    def seed(self) -> int: ...
    @property
    def counts(self) -> dict[str, NDArray[np.int64]]: ...
    @property
    def daily_patients(self) -> NDArray[np.int64]: ...
    @property
    def peak(self) -> NDArray[np.int32]: ...

class RuleOfThumb:
    def __init__(
        self, beds_per_patient: float, spare_beds: float, longest_list: float, most_referrals: float
    ) -> None: ...

class Simulation:
    def __init__(self, model: Model, futures: Futures, keep_counts: bool) -> None: ...
    def follow_policy(
        self, policy: Policy, first_beds: float | None, threads: int, progress: _Progress
    ) -> None: ...
    def follow_rule(self, rule: RuleOfThumb, threads: int, progress: _Progress) -> None: ...
    def step(self, beds: _Floats, referrals: _Floats, threads: int) -> None: ...
    def step_regardless(self, beds: _Floats, referrals: _Floats, threads: int) -> None: ...
    @property
    def counts(self) -> dict[str, NDArray[np.int64]]: ...
    @property
    def costs(self) -> dict[str, NDArray[np.float64]]: ...
    @property
    def states(self) -> _Floats: ...
    @property
    def adjusted_share(self) -> float: ...
    @property
    def outside_share(self) -> float: ...

# `taken` is (paths, periods): the beds that the ordinary side goes without.
class ReferralPlan:
    def __init__(self, model: Model, futures: Futures, taken: _Floats) -> None: ...
    @property
    def price(self) -> float: ...
    def referrals(self, period: int, waiting: _Floats, spent: _Floats) -> _Floats: ...
    def worth(self, period: int, waiting: float) -> float: ...

def bed_rents(
    plan: ReferralPlan, futures: Futures, taken: _Floats, beds: Sequence[float], threads: int
) -> list[list[float]]: ...

class TrendModel:
    def __init__(
        self,
        slope_changes: Sequence[float],
        roughnesses: Sequence[float],
        slope_kept: float,
        excess_kept: float,
        evidence_kept: float,
    ) -> None: ...
    # A row in: a series. Out: its level, its slope, and the logarithm of the slope's usual change.
    def find_trends(self, values: _Floats, variances: _Floats) -> _Floats: ...
