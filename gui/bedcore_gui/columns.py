"""The columns of the tables that the window and the brief share."""

from typing import TYPE_CHECKING

from bedcore import Comparison, Scenario
from bedcore.advice.caveats import extrapolated_periods
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.forms.field_words import in_terms_of
from bedcore_gui.table import Column

if TYPE_CHECKING:
    from bedcore_gui.solving import Solved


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


def _basis(is_extrapolated: bool) -> str:
    return "extrapolated" if is_extrapolated else "published"


def policy_columns(scenario: Scenario) -> list[Column]:
    """For `policy_records`."""
    money = words.money_in(scenario)
    return [
        Column("Approach", "label", str),
        Column("Cash", "cash", money),
        Column("Cost of\nharm", "harm", money),
        Column("This plan saves\n(95% interval)", "saving", money, ranged=True),
        _worst_risk(scenario),
        Column(f"Patient-{period_noun(scenario)}s\nwithout a bed", "shortage"),
        Column("Diverted", "diversions"),
        Column("Average\nlist", "mean_waiting"),
        Column("Subsidies", "subsidy_spend", money),
    ]


def trade_off_columns(scenario: Scenario) -> list[Column]:
    """For `Tradeoff.records`."""
    money = words.money_in(scenario)
    return [
        Column("Limit\non risk", "goal", percent),
        _worst_risk(scenario),
        Column("Isolation beds\nat the peak", "peak_isolation_beds"),
        Column("Waiting\nat the end", "final_waiting"),
        Column("Spent on\nreferrals", "subsidy_spend", money),
        Column("All\ncash", "cash", money),
        Column(f"The first {period_noun(scenario)}’s move", "action", str),
    ]


def _worst_risk(scenario: Scenario) -> Column:
    return Column(f"Worst {period_noun(scenario)}’s\nrisk", "worst_shortage_chance", percent)


def policy_records(comparison: Comparison) -> list[Record]:
    """The plan saves nothing against itself, so that cell is left empty."""
    records = comparison.records()
    return [record | {"saving": None} if record["policy"] == "optimal" else record for record in records]


def approaches(comparison: Comparison, solved: "Solved | None") -> list[str]:
    lines = [f"{outcome.label}: {outcome.description}" for outcome in comparison.values()]
    if solved and solved.advice and solved.advice.daily:
        lines.append(
            "All of these move beds only once a period, and choose their own first move. "
            "So the costs differ from those of the plan that starts with today’s advice."
        )
    return [words.local(in_terms_of(comparison.scenario, line)) for line in lines]
