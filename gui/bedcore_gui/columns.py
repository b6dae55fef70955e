"""The columns of the tables that the window and the brief share."""

from bedcore import Comparison, Plan, Scenario, Tradeoff
from bedcore.advice.caveats import extrapolated_periods
from bedcore.scenario.wording import period_noun, refitting
from bedcore.studies.measures import risk_measure
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.forms.field_words import in_terms_of
from bedcore_gui.table import Column


def outcome_columns(scenario: Scenario) -> list[Column]:
    """One scenario's action and results, as a sweep's records name them."""
    return [
        Column("Convert\nat first", "to_isolation"),
        Column("Return\nat first", "to_ordinary"),
        Column("Refer\nat first", "referrals"),
        Column("Expected\ncost", "cost", words.money_in(scenario)),
        Column("Chance of\nany shortage", "shortage_chance", percent),
        Column("Average\nwaiting list", "mean_waiting"),
    ]


def period_columns(scenario: Scenario) -> list[Column]:
    """For `Plan.records`."""
    return [
        Column(period_noun(scenario).capitalize(), "period"),
        *([Column("From", "start", words.day)] if scenario.horizon.start else []),
        Column("Convert", "to_isolation"),
        Column("Convert\nback", "to_ordinary"),
        Column("Refer", "referrals"),
        Column("Isolation\nbeds", "isolation_beds", ranged=True),
        Column("Isolation\npatients", "isolation_patients", ranged=True),
        Column("Chance of\nshortage", "shortage_chance", percent),
        Column("Waiting\nlist", "waiting", ranged=True),
        Column("Electives\nadmitted", "elective_admissions"),
        Column("Occupancy", "occupancy", percent),
        Column("Ordinary\nbeds", "ordinary_beds", ranged=True),
        Column("Ordinary\npatients", "ordinary_patients", ranged=True),
        Column("Emergencies\ndiverted", "diversions"),
        *[Column("Forecast", "extrapolated", _basis)] * bool(extrapolated_periods(scenario)),
    ]


def about_the_periods(plan: Plan) -> str:
    """How to read that table."""
    daily = f" Beds move on any day: a {period_noun(plan.scenario)} shows all its moves, and its mean beds."
    key = "The middle future, and in brackets the range of 9 futures in 10."
    return key + daily * bool(plan.daily_periods) + refitting(plan.scenario)


def _basis(is_extrapolated: bool) -> str:
    return "extrapolated" if is_extrapolated else "published"


def policy_columns(comparison: Comparison) -> list[Column]:
    """For `policy_records`."""
    scenario, money = comparison.scenario, words.money_in(comparison.scenario)
    return [
        Column("Approach", "label", str),
        Column("Cash", "cash", money),
        Column("Cost of\nharm", "harm", money),
        Column("This plan saves\n(95% interval)", "saving", money, ranged=True),
        risk_column(comparison),
        Column(f"Patient-{period_noun(scenario)}s\nwithout a bed", "shortage"),
        Column("Diverted", "diversions"),
        Column("Average\nlist", "mean_waiting"),
        Column("Subsidies", "subsidy_spend", money),
    ]


def trade_off_columns(trade_off: Tradeoff) -> list[Column]:
    """For its records."""
    money, noun = words.money_in(trade_off.scenario), period_noun(trade_off.scenario)
    return [
        Column("Risk\ngoal", "goal", percent),
        risk_column(trade_off),
        Column("Isolation beds\nat the peak", "peak_isolation_beds"),
        Column("Waiting\nat the end", "final_waiting"),
        Column("Spent on\nreferrals", "subsidy_spend", money),
        Column("All\ncash", "cash", money),
        Column("Today’s action" if trade_off.daily else f"The first {noun}’s move", "action", str),
    ]


def risk_column(study: Comparison | Tradeoff) -> Column:
    """The measure that a risk goal is set on."""
    noun = period_noun(study.scenario)
    heading = f"{noun.capitalize()}s\nshort" if study.daily else f"Worst {noun}’s\nrisk"
    return Column(heading, risk_measure(study.daily), percent)


def policy_records(comparison: Comparison) -> list[Record]:
    """The plan saves nothing against itself, so that cell is left empty."""
    records = comparison.records()
    return [record | {"saving": None} if record["policy"] == "optimal" else record for record in records]


def approaches(comparison: Comparison) -> list[str]:
    lines = [f"{outcome.label}: {outcome.description}" for outcome in comparison.values()]
    return [words.local(in_terms_of(comparison.scenario, line)) for line in lines]
