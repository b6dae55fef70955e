"""Today's advice on the console."""

from datetime import date

from bedcore.advice.today import Advice, WardStatus
from bedcore.advice.today.sentences import short_date
from bedcore.cli.rendering.output import say_warnings
from bedcore.cli.rendering.tables import Column, column, count, show_table
from bedcore.cli.rendering.terminal import heading, say, say_item
from bedcore.support.wording import percent


def show_advice(advice: Advice) -> None:
    if advice.age:
        say_item(advice.age)
    first = [*advice.questions, *filter(None, [advice.danger])]
    say_warnings(first)
    heading(advice.action())
    say(advice.reason())
    for tripwire in filter(None, (advice.tripwire, advice.return_tripwire)):
        say(tripwire.summary())
    say(advice.bed_cost.summary())
    say()
    say(advice.referrals_summary())
    say_warnings(advice.warnings[len(first) :])
    if advice.wards:
        heading("Wards, in the order in which they open")
        show_table(
            Column("Ward", [ward.name for ward in advice.wards], words=True, wrap_at=30),
            Column("Beds", [count(ward.beds) for ward in advice.wards]),
            Column("State", [_state(ward) for ward in advice.wards], words=True),
        )
    _show_days(advice)
    if advice.notes:
        say()
    for note in advice.notes:
        say_item(note)


def _state(ward: WardStatus) -> str:
    state = {
        "open": "isolation",
        "refitting": f"refitting, ready {ward.ready:%a %d %b}" if ward.ready else "refitting",
        "next": "ordinary, next to open",
        "closed": "ordinary",
        "unavailable": f"unavailable until {ward.unavailable_until or date.min:%a %d %b}",
    }[ward.state]
    return f"{ward.change} today: {state}" if ward.change else state


def _show_days(advice: Advice) -> None:
    rows = advice.records()
    columns = [
        column("Day", rows, "day", lambda day: f"{day:%a} {day.day:2} {day:%b}"),
        column("Patients", rows, "patients", count),
        Column("90% range", [f"{row['patients_low']:,}-{row['patients_high']:,}" for row in rows]),
        column("Usable\nbeds", rows, "usable_beds", count),
        column("Shortage\nchance", rows, "shortage_chance", percent),
    ]
    if advice.decision.isolation_beds != advice.scenario.beds.isolation:
        columns.append(column("Chance without\nthe action", rows, "shortage_chance_not_acting", percent))
    heading("The next 14 days")
    show_table(*columns)
    say(
        f"With no change of beds after today's. The next review is on {short_date(advice.next_review)}.",
        "dim",
    )
