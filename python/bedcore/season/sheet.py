"""The bed meeting's page, in HTML so plain that a browser and the app print it alike."""

from collections.abc import Iterable, Sequence
from datetime import date
from html import escape

from bedcore.advice.danger import DANGEROUS_CHANCE
from bedcore.season.spending import Spending
from bedcore.support.records import Record
from bedcore.support.wording import day_name, percent

_STYLE = """
@page { size: A4; margin: 14mm }
body { font-family: sans-serif; font-size: 9.5pt; color: #111; background: #fff; max-width: 180mm }
h1 { font-size: 12pt; margin: 0 } h2 { font-size: 15pt; margin: 7pt 0 3pt 0 }
h3 { font-size: 10pt; margin: 8pt 0 2pt 0 }
p { margin: 3pt 0 } table { border-collapse: collapse } th { background: #eee }
th, td { padding: 1.5pt 5pt }
.danger { color: #a11; font-weight: bold } .small { font-size: 8pt; color: #444 }
"""


def meeting_sheet(advice: Record, spending: Spending) -> str:
    """`advice` is as it was logged."""
    day = date.fromisoformat(advice["day"])
    title = f"{advice['scenario'] or 'Bed meeting'}: {day:%A} {day_name(day)}"
    made = f"bedcore {advice['version']}, {advice['resolution']} resolution."
    review = day_name(date.fromisoformat(advice["next_review"]))
    parts = [
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>',
        f"<style>{_STYLE}</style></head><body><h1>{escape(title)}</h1>",
        _paragraph(advice["danger"], "danger"),
        f"<h2>{escape(advice['action'])}</h2>",
        _paragraph(advice["reason"]),
        f"<p><b>{escape(advice['tripwire']['summary'])}</b></p>" if advice["tripwire"] else "",
        _paragraph(f"The next review is on {review}. {spending.summary()}"),
        _wards(advice["wards"]),
        "<h3>The next 14 days, if no more beds are moved</h3>",
        _days(advice["days"]),
        *(_paragraph(f"Warning: {text}", "small") for text in advice["warnings"] if text != advice["danger"]),
        *(_paragraph(text, "small") for text in advice["notes"]),
        "<h3>Decision</h3>",
        "<p>[&nbsp;&nbsp;] Done &nbsp; &nbsp; [&nbsp;&nbsp;] We did something else, because:</p>",
        f"<p><br>{'_' * 80}</p>",
        _paragraph(f"Counts: {advice['source']}. {made}" if advice["source"] else made, "small"),
        "</body></html>",
    ]
    return "\n".join(part for part in parts if part) + "\n"


def _paragraph(text: str | None, kind: str = "text") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


def _wards(wards: Sequence[Record]) -> str:
    def state(ward: Record) -> str:
        if ward["state"] == "refitting":
            return f"refitting until {day_name(date.fromisoformat(ward['ready']))}"
        return {"next": "next to open", "closed": "in ordinary use"}.get(ward["state"], str(ward["state"]))

    named = "; ".join(f"{ward['name']} ({ward['beds']} beds) {state(ward)}" for ward in wards)
    return f"<h3>Wards, once this is done</h3>{_paragraph(f'{named}.')}" if wards else ""


def _days(days: Sequence[Record]) -> str:
    def chance(value: float) -> str:
        return f"<b>{escape(percent(value))}</b>" if value > DANGEROUS_CHANCE else escape(percent(value))

    head = ("Day", "Patients", "90% range", "Usable beds", "Chance of running short", "Without the action")
    rows = [
        (
            f"{date.fromisoformat(row['day']):%a} {day_name(date.fromisoformat(row['day']))}",
            f"{row['patients']:,}",
            f"{row['patients_low']:,} to {row['patients_high']:,}",
            f"{row['usable_beds']:,}",
            chance(row["shortage_chance"]),
            chance(row["shortage_chance_not_acting"]),
        )
        for row in days
    ]
    body = "\n".join([_row("th", head), *(_row("td", row) for row in rows)])
    return f'<table width="100%" border="1" cellspacing="0" bordercolor="#bbb">{body}</table>'


def _row(tag: str, cells: Iterable[str]) -> str:
    aligned = (f'<{tag} align="{"right" if i else "left"}">{cell}</{tag}>' for i, cell in enumerate(cells))
    return f"<tr>{''.join(aligned)}</tr>"
