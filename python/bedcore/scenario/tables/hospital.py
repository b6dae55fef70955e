"""The tables of beds, wards and the waiting list."""

from functools import partial

from bedcore.scenario.entries import NamedWard, Refit
from bedcore.scenario.field import Kind, Shape
from bedcore.scenario.tables.declaring import MAX_BEDS, PerPeriod, Table, beds_key, key, patients_key

_stay = partial(key, unit="days", minimum=0.01, maximum=10_000)
_census = partial(key, shape=Shape.PER_PERIOD, default=0.0, advanced=True, since=2)

# fmt: off


class Beds(Table):
    total: int = beds_key(
        "All beds", "Isolation and ordinary beds together.", minimum=1, required=True, symbol="B")
    isolation: int = beds_key(
        "Isolation beds now", "Set up for isolation today, or being refitted for it. The rest are ordinary.",
        required=True, symbol="I")
    wards: tuple[NamedWard, ...] | None = key(
        "Wards",
        "The wards and bays that can be used for isolation, in the order in which you would open them. "
        "They return to ordinary use in reverse. Each may have its own days to get ready, be marked as open, "
        "or be unavailable until a date.",
        kind=Kind.WARDS, maximum=MAX_BEDS, absent="any bed can convert", since=2)
    refitting: tuple[Refit, ...] | None = key(
        "Being refitted",
        "Refits under way, each with the first day on which its beds can be used. "
        "Count them among the isolation beds now. Name the ward if it is not the last to open.",
        kind=Kind.REFITS, maximum=MAX_BEDS, absent="none", rare=True, since=2)


class Ward(Table):
    patients: int
    mean_stay_days: float | None = _stay(
        "Average stay",
        "How long a patient stays on average. A bed can serve several patients in one period.",
        symbol="τ")
    discharge_fraction: float | tuple[float, float] | None = key(
        "Share discharged",
        "The share of patients who leave at the end of each period: 0.4 is 40%. "
        "In a range, any share is equally likely.",
        unit="0 to 1", shape=Shape.RANGE, symbol="ξ")


class IsolationWard(Ward):
    patients: int = patients_key(
        "Patients now", "Patients who need isolation today, whether or not they have a bed.",
        required=True, symbol="c")
    overflow: bool = key(
        "Overflow takes ordinary beds",
        "Patients without an isolation bed lie in ordinary ones. They still count as a shortage.",
        kind=Kind.SWITCH, default=False, since=2)
    census_factor: PerPeriod = _census(
        "Patients, level", "Multiplies the patients that arrivals and stays leave at the end of each period.",
        unit="×", maximum=100, default=1.0, symbol="f")
    census_cv: PerPeriod = _census(
        "Patients, spread", "Further noise in those patients: 0.1 is about 10% either way.",
        unit="× mean", maximum=10, symbol="v")
    census_skew: PerPeriod = _census(
        "Patients, skew", "How much likelier that noise is to be large upwards than downwards.", maximum=20)
    daily_swing: PerPeriod = _census(
        "Daily swing",
        "How far patients stray in mid-period from a straight line between its ends, where days are counted.",
        unit="× √patients", maximum=100, symbol="s")


class OrdinaryWard(Ward):
    patients: int = patients_key(
        "Patients now", "Patients in ordinary beds today.", maximum=MAX_BEDS, required=True, symbol="n")
    elective_stay_days: float | None = _stay(
        "Electives' stay", "How long an elective patient stays. The average stay is then the emergencies'.",
        absent="the same", since=2)


class WaitingList(Table):
    patients: int = patients_key(
        "Waiting now", "Elective patients waiting today who will need an overnight bed.",
        default=0, symbol="w")
    capacity: int | None = patients_key(
        "Longest list", "Patients beyond this many are turned away.", absent="no limit", rare=True)
