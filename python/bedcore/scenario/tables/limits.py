"""The `[limits]` table."""

from bedcore.scenario.field import Kind, Shape
from bedcore.scenario.tables.declaring import CountPerPeriod, Table, beds_key, key, patients_key

# fmt: off


class Limits(Table):
    max_occupancy: float | None = key(
        "Occupancy ceiling",
        "Electives are booked only into this share of the ordinary beds: 0.92 is 92%. "
        "Emergencies may use them all.",
        unit="0 to 1", minimum=0.001, absent="every bed", since=2)
    max_electives: CountPerPeriod | None = patients_key(
        "Theatre capacity", "The most elective patients that theatres can take in one period.",
        shape=Shape.PER_PERIOD, absent="no limit", since=2)
    max_referrals: CountPerPeriod | None = patients_key(
        "Most referrals", "The most patients referred in one period.",
        shape=Shape.PER_PERIOD, absent="no limit", symbol="bound on n3")
    conversion_days: int | None = key(
        "A refit takes",
        "Days from ordering a refit to its beds' first use, up to a period. With it, shortages and idle beds "
        "are counted on every day. Beds return to ordinary use at once.",
        kind=Kind.COUNT, unit="days", maximum=366, absent="days are not counted", since=2)
    max_conversions: int | None = beds_key(
        "Most conversions", "The most beds converted, either way, in one period.",
        absent="no limit", symbol="bound on n1 and n4")
    conversion_block: int = beds_key(
        "Convert in blocks of", "Beds convert a whole bay at a time. Named wards take the place of this.",
        minimum=1, default=1, rare=True)
    conversion_delay: int = key(
        "Refitting takes a period", "Beds being turned into isolation beds serve nobody in that period.",
        kind=Kind.SWITCH, default=0, advanced=True)
    min_isolation: int = beds_key(
        "Fewest isolation beds", "Keep at least this many, where possible.", default=0, rare=True)
    max_isolation: int | None = beds_key(
        "Most isolation beds", "Keep at most this many, where possible.", absent="no limit", rare=True)
