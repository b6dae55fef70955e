"""Every scenario key, declared once for validation, the app's form and the reference page."""

from collections.abc import Mapping
from functools import partial
from types import MappingProxyType

from bedcore.scenario.field import Choice, Field, Kind, Shape, Way

FORMAT = 1
MAX_BEDS = 100_000
MAX_PERIODS = 370
MAX_PATIENTS = 1_000_000
MAX_ARRIVALS = 1_000_000
MAX_COST = 10**12

STREAMS = ("arrivals.epidemic", "arrivals.elective", "arrivals.emergency")

_beds = partial(Field, kind=Kind.COUNT, unit="beds", maximum=MAX_BEDS)
_patients = partial(Field, kind=Kind.COUNT, unit="patients", maximum=MAX_PATIENTS)

# The declarations read as a table, so they are laid out by hand: key and label, help, the rest.
# fmt: off


def _horizon() -> list[Field]:
    field = partial(Field, group="Scenario")
    return [
        field("name", "Name", "A title for plans and reports.", kind=Kind.TEXT, maximum=500, default=""),
        field("horizon.start", "First day",
              "The day the first period begins. With it, plans show dates.",
              kind=Kind.DATE, absent="no dates"),
        field("horizon.periods", "Plan ahead for",
              "How many periods the plan covers. You decide once in each.",
              kind=Kind.COUNT, unit="periods", minimum=1, maximum=MAX_PERIODS, required=True, symbol="T"),
        field("horizon.peak_period", "Epidemic peak",
              "The last period of growth; 0 if the peak is past. In a range each period is equally likely, "
              "and you learn of the peak only once arrivals fall.",
              kind=Kind.COUNT, unit="period", maximum=10_000, shape=Shape.RANGE, absent="no peak"),
        field("horizon.period_days", "Period length",
              "Days between decisions. Arrivals, growth, costs and limits are all per period.",
              unit="days", minimum=0.01, maximum=366, default=7.0, symbol="Δ", rare=True),
        field("horizon.discount", "Discount factor",
              "The weight of a cost against the same cost one period sooner. At 1 all periods count alike.",
              default=1.0, rare=True),
    ]


def _hospital() -> list[Field]:
    return [
        _beds("beds.total", "All beds", "Isolation and ordinary beds together.",
              "Beds", minimum=1, required=True, symbol="B"),
        _beds("beds.isolation", "Isolation beds now", "Set up for isolation today. The rest are ordinary.",
              "Beds", required=True, symbol="I"),
        _patients("isolation_ward.patients", "Patients now",
                  "Patients who need isolation today, whether or not they have a bed.",
                  "Isolation ward", required=True, symbol="c"),
        *_discharges("isolation_ward", "Isolation ward"),
        _patients("ordinary_ward.patients", "Patients now", "Patients in ordinary beds today.",
                  "Ordinary ward", maximum=MAX_BEDS, required=True, symbol="n"),
        *_discharges("ordinary_ward", "Ordinary ward"),
        _patients("waiting_list.patients", "Waiting now", "Elective patients waiting for a bed today.",
                  "Waiting list", default=0, symbol="w"),
        _patients("waiting_list.capacity", "Longest list", "Patients beyond this many are turned away.",
                  "Waiting list", absent="no limit", rare=True),
    ]


def _discharges(table: str, group: str) -> list[Field]:
    return [
        Field(f"{table}.mean_stay_days", "Average stay",
              "How long a patient stays on average. A bed can serve several patients in one period.",
              group, unit="days", minimum=0.01, maximum=10_000, symbol="τ"),
        Field(f"{table}.discharge_fraction", "Share discharged",
              "The share of patients who leave at the end of each period: 0.4 is 40%. "
              "In a range, any share is equally likely.",
              group, unit="0 to 1", shape=Shape.RANGE, symbol="ξ"),
    ]


def _stream(table: str, group: str, who: str, symbol: str) -> list[Field]:
    field = partial(Field, group=group)
    persistence = field(
        f"{table}.persistence", "Persistence",
        "How much of a surprise in one period carries into the next: 0 is none, 1 is all of it.",
        absent="1 with growth, 0 with expected", symbol="φ", rare=True)
    return [
        field(f"{table}.last", "Last period",
              f"How many {who} arrived in the period just ended. Growth starts from this number.",
              unit="patients", maximum=MAX_ARRIVALS, symbol=f"{symbol}(0)"),
        field(f"{table}.growth", "Growth",
              "Each period's arrivals over those of the one before, up to the peak: 1.3 is 30% more.",
              unit="× a period", maximum=1_000, symbol="g"),
        field(f"{table}.growth_after_peak", "After the peak",
              "Growth once the epidemic has peaked: 0.8 is 20% fewer each period.",
              unit="× a period", maximum=1_000, absent="unchanged", symbol="g"),
        field(f"{table}.expected", "Expected",
              f"How many {who} you expect in a period, on average.",
              unit="patients", maximum=MAX_ARRIVALS, shape=Shape.PER_PERIOD, symbol=f"mean of {symbol}"),
        field(f"{table}.cv", "Uncertainty",
              "Noise in proportion to the mean, on top of the variance: 0.1 is about 10% either way.",
              unit="× mean", maximum=10, shape=Shape.PER_PERIOD, default=0.0, rare=table != STREAMS[0]),
        field(f"{table}.variance", "Variance",
              "Noise of a fixed size. Left out, it equals the mean, as for counts of chance events.",
              unit="patients²", maximum=MAX_ARRIVALS**2, shape=Shape.PER_PERIOD, absent="the mean",
              rare=True),
        *([] if table == "arrivals.emergency" else [persistence]),
    ]


def _costs() -> list[Field]:
    cost = partial(Field, group="Costs", unit="a patient", maximum=MAX_COST, default=0.0)
    return [
        cost("costs.shortage", "No isolation bed",
             "The cost of each patient left without an isolation bed, for each period.", symbol="cost of y⁻"),
        cost("costs.idle_bed", "Idle isolation bed",
             "The cost of each empty isolation bed, for each period.", unit="a bed", symbol="cost of y⁺"),
        cost("costs.to_isolation", "Convert to isolation",
             "The cost of turning an ordinary bed into an isolation bed.", unit="a bed", symbol="cost of n1"),
        cost("costs.to_ordinary", "Convert back",
             "The cost of turning an isolation bed into an ordinary bed.", unit="a bed", symbol="cost of n4"),
        cost("costs.diversion", "Emergency diverted",
             "The cost of each emergency sent elsewhere for want of an ordinary bed."),
        cost("costs.waiting.linear", "Waiting",
             "The cost of each patient on the waiting list, for each period.", symbol="cost of w"),
        cost("costs.waiting.quadratic", "Waiting, squared",
             "Times the square of the list's length, each period: a long list hurts more than in proportion.",
             unit="× list²", symbol="cost of w²"),
        cost("costs.subsidy.linear", "Subsidy",
             "What you pay for each patient referred to a private hospital.", symbol="cost of n3"),
        cost("costs.subsidy.quadratic", "Subsidy, squared",
             "Times the square of a period's referrals: private places get dearer as you take more.",
             unit="× referrals²", symbol="cost of n3²"),
        cost("costs.final_waiting", "Still waiting at the end",
             "A further cost for each patient on the list when the plan ends.", rare=True),
        cost("costs.turned_away", "Turned away",
             "The cost of each elective patient who finds the waiting list full.", rare=True),
        cost("costs.admission", "Admission",
             "The cost of each admission to an ordinary bed.", rare=True),
    ]


def _limits() -> list[Field]:
    return [
        _beds("limits.max_conversions", "Most conversions",
              "The most beds converted, either way, in one period.",
              "Limits", absent="no limit", symbol="bound on n1 and n4"),
        _patients("limits.max_referrals", "Most referrals", "The most patients referred in one period.",
                  "Limits", absent="no limit", symbol="bound on n3"),
        _beds("limits.conversion_block", "Convert in blocks of", "Beds convert a whole bay at a time.",
              "Limits", minimum=1, default=1),
        Field("limits.conversion_delay", "Refitting takes a period",
              "Beds being turned into isolation beds serve nobody in that period.",
              "Limits", kind=Kind.SWITCH, default=0),
        _beds("limits.min_isolation", "Fewest isolation beds", "Keep at least this many, where possible.",
              "Limits", default=0, rare=True),
        _beds("limits.max_isolation", "Most isolation beds", "Keep at most this many, where possible.",
              "Limits", absent="no limit", rare=True),
    ]


# fmt: on

FIELDS: Mapping[str, Field] = MappingProxyType(
    {
        field.key: field
        for field in (
            *_horizon(),
            *_hospital(),
            *_stream("arrivals.epidemic", "Epidemic arrivals", "epidemic patients", "ε"),
            *_stream("arrivals.elective", "Elective arrivals", "new elective patients", "δ"),
            *_stream("arrivals.emergency", "Emergency arrivals", "emergency patients", "λ"),
            *_costs(),
            *_limits(),
        )
    }
)


def _discharge_choice(table: str) -> Choice:
    stay = Way("Length of stay", (f"{table}.mean_stay_days",))
    share = Way("Share per period", (f"{table}.discharge_fraction",))
    return Choice(table, "Discharges by", (stay, share))


def _arrival_choice(table: str) -> Choice:
    last = f"{table}.last"
    growth = Way("Growth rate", (f"{table}.growth", f"{table}.growth_after_peak", last), needs=(last,))
    return Choice(table, "Given by", (growth, Way("Expected numbers", (f"{table}.expected",))))


CHOICES: tuple[Choice, ...] = (
    _discharge_choice("isolation_ward"),
    _discharge_choice("ordinary_ward"),
    *(_arrival_choice(table) for table in STREAMS),
)

TABLES = frozenset(key[:end] for key in FIELDS for end, letter in enumerate(key) if letter == ".")
