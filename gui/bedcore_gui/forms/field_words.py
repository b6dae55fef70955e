"""A field's label, unit and help, in one scenario's terms: "week" for a period, and its currency."""

import re
from html import escape

from bedcore.scenario import Field, Scenario
from bedcore.scenario.wording import period_noun

PERCENTAGES = {
    "goals.shortage_risk": "The share of the season’s periods in which you accept running short of isolation "
    "beds. Without daily counts, it limits each period’s chance. With it, you need not put a "
    "cost on a shortage.",
    "limits.max_occupancy": "Electives are booked only into this share of the ordinary beds. Emergencies "
    "may use them all.",
}
"""Shares that the form takes as percentages, with help to suit."""


def in_terms_of(scenario: Scenario, text: str, field: Field | None = None) -> str:
    if field and field.key == "horizon.period_days":
        return text
    noun = period_noun(scenario)
    return re.sub(r"\b[Pp]eriod(?=s?\b)", lambda found: noun.title() if found[0][0] == "P" else noun, text)


def label(scenario: Scenario, field: Field) -> str:
    """An advanced field stands apart from its group, so it names it."""
    text = f"{field.group}: {field.label.lower()}" if field.advanced else field.label
    return in_terms_of(scenario, text, field)


def unit(scenario: Scenario, field: Field) -> str:
    if field.key in PERCENTAGES:
        return "%"
    text = f"{scenario.currency} {field.unit}".strip() if field.is_money else field.unit
    return in_terms_of(scenario, text, field)


def explanation(scenario: Scenario, field: Field) -> str:
    meaning = PERCENTAGES.get(field.key, field.help)
    return in_terms_of(scenario, f"{meaning} Blank: {field.absent}." if field.absent else meaning, field)


def tooltip(scenario: Scenario, field: Field) -> str:
    symbol = f"Symbol: <i>{escape(field.symbol)}</i><br>" if field.symbol else ""
    return (
        f"<p>{escape(explanation(scenario, field))}</p><p>{symbol}In the file: <code>{field.key}</code></p>"
    )
