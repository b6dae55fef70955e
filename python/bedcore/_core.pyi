from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

KERNELS: str
OPENMP: bool
PEAK_NOT_SEEN: int

_Progress = Callable[[float], object] | None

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
    ) -> None: ...

class Ward:
    @staticmethod
    def by_fraction(low: float, high: float) -> Ward: ...
    @staticmethod
    def by_stay(stay_days: float, period_days: float) -> Ward: ...

class Noise:
    def __init__(self, variance: Sequence[float], cv: Sequence[float]) -> None: ...

class Stream:
    @staticmethod
    def growing(
        last: float, growth: float, growth_after_peak: float, persistence: float, noise: Noise, periods: int
    ) -> Stream: ...
    @staticmethod
    def following(expected: Sequence[float], last: float, persistence: float, noise: Noise) -> Stream: ...

class CostCurve:
    def __init__(self, linear: float, quadratic: float) -> None: ...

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
    ) -> None: ...

class Limits:
    def __init__(
        self,
        conversion_block: float,
        max_conversions: float,
        max_referrals: float,
        min_isolation: float,
        max_isolation: float,
        list_capacity: float,
        conversion_delay: bool,
    ) -> None: ...

class Model:
    def __init__(
        self,
        periods: int,
        discount: float,
        first_peak: int,
        last_peak: int,
        beds: float,
        start: State,
        isolation: Ward,
        ordinary: Ward,
        epidemic: Stream,
        elective: Stream,
        emergency: Stream,
        costs: Costs,
        limits: Limits,
        known_census: Sequence[float],
    ) -> None: ...
    def most_isolation_beds(self, ordinary_patients: float) -> float: ...

class Policy:
    @property
    def model(self) -> Model: ...
    @property
    def multiply_adds(self) -> float: ...
    @property
    def states(self) -> float: ...
    @property
    def value(self) -> float: ...
    @property
    def exact(self) -> bool: ...
    def axes(self, period: int) -> tuple[list[float], list[float], list[float]]: ...
    def decide(self, period: int, state: State) -> tuple[float, float, float, bool]: ...
    def decide_plane(
        self, period: int, state: State, beds: Sequence[float], waiting: Sequence[float]
    ) -> NDArray[np.float64]: ...
    def cost_after_plane(
        self,
        period: int,
        state: State,
        beds: Sequence[float],
        waiting: Sequence[float],
        converted: float,
        referred: float,
    ) -> NDArray[np.float64]: ...

def solve(
    model: Model, resolution: str, fixed_beds: bool, most_bytes: float, threads: int, progress: _Progress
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
    def peak(self) -> NDArray[np.int32]: ...

class RuleOfThumb:
    def __init__(self, beds_per_patient: float, spare_beds: float, longest_list: float) -> None: ...

class Simulation:
    def __init__(self, model: Model, futures: Futures, keep_counts: bool) -> None: ...
    def follow(self, rule: Policy | RuleOfThumb, threads: int, progress: _Progress) -> None: ...
    def follow_fresh_plan(self, policy: Policy, threads: int, progress: _Progress) -> None: ...
    @property
    def counts(self) -> dict[str, NDArray[np.int64]]: ...
    @property
    def costs(self) -> dict[str, NDArray[np.float64]]: ...
    @property
    def outside_share(self) -> float: ...
