"""The tables of a scenario, as frozen attributes. Meanings, ranges and defaults are in `keys`."""

from datetime import date

from pydantic import BaseModel, ConfigDict

PerPeriod = float | tuple[float, ...]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Horizon(Table):
    periods: int
    start: date | None
    peak_period: int | tuple[int, int] | None
    period_days: float
    discount: float


class Beds(Table):
    total: int
    isolation: int


class Ward(Table):
    patients: int
    mean_stay_days: float | None
    discharge_fraction: float | tuple[float, float] | None


class WaitingList(Table):
    patients: int
    capacity: int | None


class Stream(Table):
    last: float | None
    growth: float | None
    growth_after_peak: float | None
    expected: PerPeriod | None
    cv: PerPeriod
    variance: PerPeriod | None
    persistence: float | None = None

    @property
    def effective_persistence(self) -> float:
        """The persistence in force: as given, or else 1 with `growth` and 0 with `expected`."""
        if self.persistence is not None:
            return self.persistence
        return 1.0 if self.expected is None else 0.0


class EmergencyStream(Stream):
    @property
    def effective_persistence(self) -> float:
        """Always 0: emergencies scatter around their trend, however it is given."""
        return 0.0


class Arrivals(Table):
    epidemic: Stream
    elective: Stream
    emergency: EmergencyStream


class CostCurve(Table):
    """The cost of k patients is linear × k + quadratic × k²."""

    linear: float
    quadratic: float


class Costs(Table):
    to_isolation: float
    to_ordinary: float
    idle_bed: float
    shortage: float
    admission: float
    diversion: float
    turned_away: float
    final_waiting: float
    waiting: CostCurve
    subsidy: CostCurve


class Limits(Table):
    conversion_block: int
    conversion_delay: int
    max_conversions: int | None
    max_referrals: int | None
    min_isolation: int
    max_isolation: int | None
