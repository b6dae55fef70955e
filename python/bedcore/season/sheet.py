"""The bed meeting's page, in HTML so plain that a browser and the app print it alike."""

from collections.abc import Iterable, Sequence
from datetime import date
from html import escape

from bedcore.advice.danger import DANGEROUS_CHANCE
from bedcore.advice.today.dates import age_warning
from bedcore.season.spending import Spending
from bedcore.support.records import Record
from bedcore.support.wording import day_name, listed, percent

_MOST_WARDS_NAMED = 8
# Qt takes margins only in pixels, and gives headings sizes of its own.
_STYLE = """
@page { size: A4; margin: 14mm }
body { font-family: sans-serif; font-size: 9.5pt; color: #111; background: #fff; max-width: 180mm }
p { margin-top: 5px; margin-bottom: 5px }
.title { font-size: 11pt; color: #444 }
.action { font-size: 15pt; font-weight: bold; margin-top: 10px }
.heading { font-weight: bold; margin-top: 12px }
.strong { font-weight: bold }
.danger { color: #a11; font-weight: bold }
.warning { color: #6b4200; font-size: 8.5pt }
.small { color: #444; font-size: 8pt }
table { border-collapse: collapse }
th { background: #eee }
th, td { padding: 2px 6px; border-bottom: 1px solid #ccc; font-size: 9pt }
"""


def meeting_sheet(advice: Record, spending: Spending) -> str:
    """`advice` is as it was logged, perhaps by a release that kept less of it."""
    day = date.fromisoformat(advice["day"])
    title = f"{advice['scenario'] or 'Bed meeting'}: {day:%A} {day_name(day)}"
    made = f"bedcore {advice['version']}, {advice['resolution']} resolution."
    review = date.fromisoformat(advice["next_review"])
    tripwires = " ".join(filter(None, (_summary(advice, key) for key in ("tripwire", "return_tripwire"))))
    parts = [
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>',
        f"<style>{_STYLE}</style></head><body>",
        _paragraph(title, "title"),
        _paragraph(age_warning(day, review, daily=advice["daily"]), "danger"),
        _paragraph(advice["danger"], "danger"),
        _paragraph(advice["action"], "action"),
        _paragraph(advice["reason"]),
        _paragraph(tripwires, "strong"),
        _paragraph(_summary(advice, "bed_cost")),
        _paragraph(f"The next review is on {day_name(review)}."),
        *(
            _paragraph(f"Warning: {text}", "warning")
            for text in advice["warnings"]
            if text != advice["danger"]
        ),
        _paragraph("Referrals", "heading"),
        _paragraph(spending.summary()),
        _paragraph(advice.get("referrals_summary"), "strong" if advice["decision"]["referrals"] else "text"),
        _wards(advice["wards"]),
        _paragraph("The next 14 days, if no more beds are moved", "heading"),
        _days(advice["days"]),
        *(_paragraph(text, "small") for text in advice["notes"]),
        _paragraph("Decision", "heading"),
        "<p>[&nbsp;&nbsp;] Done &nbsp; &nbsp; [&nbsp;&nbsp;] We did something else, because:</p>",
        f"<p><br>{'_' * 80}</p>",
        _paragraph(f"Counts: {advice['source']}. {made}" if advice["source"] else made, "small"),
        "</body></html>",
    ]
    return "\n".join(part for part in parts if part) + "\n"


def _summary(advice: Record, key: str) -> str | None:
    return part["summary"] if (part := advice.get(key)) else None


def _paragraph(text: str | None, kind: str = "text") -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


def _wards(wards: Sequence[Record]) -> str:
    def state(ward: Record) -> str:
        if ward["state"] == "refitting":
            return f"Refitting until {day_name(date.fromisoformat(ward['ready']))}"
        if ward["state"] == "unavailable":
            return f"Unavailable until {day_name(date.fromisoformat(ward['unavailable_until']))}"
        return {"open": "Open", "next": "Next to open", "closed": "In ordinary use"}[ward["state"]]

    by_state: dict[str, list[str]] = {}
    for ward in wards:
        by_state.setdefault(state(ward), []).append(f"{ward['name']} ({ward['beds']})")
    lines = [escape(f"{words}: {listed(names, _MOST_WARDS_NAMED)}") for words, names in by_state.items()]
    return f"{_paragraph('Wards, once this is done', 'heading')}<p>{'<br>'.join(lines)}</p>" if wards else ""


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
    shown = len(head) - all(row["usable_beds"] == row["usable_beds_not_acting"] for row in days)
    body = "\n".join([_row("th", head[:shown]), *(_row("td", row[:shown]) for row in rows)])
    return f'<table width="100%" cellspacing="0">{body}</table>'


def _row(tag: str, cells: Iterable[str]) -> str:
    aligned = (f'<{tag} align="{"right" if i else "left"}">{cell}</{tag}>' for i, cell in enumerate(cells))
    return f"<tr>{''.join(aligned)}</tr>"
