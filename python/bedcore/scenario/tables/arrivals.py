"""The three `[arrivals]` tables."""

from functools import partial

from bedcore.scenario.field import Shape
from bedcore.scenario.tables.declaring import PerPeriod, Table, key, table

MAX_ARRIVALS = 1_000_000

# fmt: off

_uncertainty = partial(
    key, "Uncertainty",
    "Noise in proportion to the mean, on top of the variance: 0.1 is about 10% either way.",
    unit="× mean", maximum=10, shape=Shape.PER_PERIOD, default=0.0)


class Stream(Table):
    last: float | None = key(
        "Last period", "How many {who} arrived in the period just ended. Growth starts from this number.",
        unit="patients", maximum=MAX_ARRIVALS, symbol="{symbol}(0)")
    growth: float | None = key(
        "Growth", "Each period's arrivals over those of the one before, up to the peak: 1.3 is 30% more.",
        unit="× a period", maximum=1_000, symbol="g")
    growth_after_peak: float | None = key(
        "After the peak", "Growth once the epidemic has peaked: 0.8 is 20% fewer each period.",
        unit="× a period", maximum=1_000, absent="unchanged", symbol="g")
    expected: PerPeriod | None = key(
        "Expected", "How many {who} you expect in a period, on average.",
        unit="patients", maximum=MAX_ARRIVALS, shape=Shape.PER_PERIOD, symbol="mean of {symbol}")
    cv: PerPeriod = _uncertainty(advanced=True)
    variance: PerPeriod | None = key(
        "Variance", "Noise of a fixed size. Left out, it equals the mean, as for counts of chance events.",
        unit="patients²", maximum=MAX_ARRIVALS**2, shape=Shape.PER_PERIOD, absent="the mean", advanced=True)
    persistence: float | None = key(
        "Persistence",
        "How much of a surprise in one period carries into the next: 0 is none, 1 is all of it.",
        absent="1 with growth, 0 with expected", symbol="φ", advanced=True)

    @property
    def effective_persistence(self) -> float:
        """The persistence in force: as given, or else 1 with `growth` and 0 with `expected`."""
        if self.persistence is not None:
            return self.persistence
        return 1.0 if self.expected is None else 0.0


class EpidemicStream(Stream):
    cv: PerPeriod = _uncertainty()
    skew: PerPeriod = key(
        "Skew", "How much likelier a large surprise is upwards than downwards. At 0 both are alike.",
        maximum=20, shape=Shape.PER_PERIOD, default=0.0, advanced=True, since=2)


class EmergencyStream(Stream):
    persistence: None

    @property
    def effective_persistence(self) -> float:
        """Always 0: emergencies scatter around their trend, however it is given."""
        return 0.0


class Arrivals(Table):
    epidemic: EpidemicStream = table("Epidemic arrivals", who="epidemic patients", symbol="ε")
    elective: Stream = table("Elective arrivals", who="new elective patients", symbol="δ")
    emergency: EmergencyStream = table("Emergency arrivals", who="emergency patients", symbol="λ")
