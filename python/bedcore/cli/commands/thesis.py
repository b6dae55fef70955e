"""`bedcore thesis`: the thesis's tables and figures, beside the published numbers."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import bedcore
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.tables import Column, column, count, show_table, tenths
from bedcore.cli.rendering.terminal import heading, progress_bar, say
from bedcore.studies.thesis import ALERTS
from bedcore.support.records import Record
from bedcore.support.wording import percent

_SOURCE = (
    "Xue Zhao, Cope with the COVID-19 pandemic: dynamic bed allocation and patient subsidization in a public "
    "healthcare system (MPhil thesis, Hong Kong Polytechnic University, 2021)."
)
_CAVEAT = (
    "The thesis does not state its first arrivals, peak period, starting patients, elective growth after the "
    "peak, form of waiting cost or the cost of a full list. Those inputs are assumed here, and were fitted "
    "to come near its Tables 5.2 and 5.3, so agreement with them is not confirmation. Figure 5.7 was not "
    "used in the fit."
)


def thesis(*, solving: Solving, output: Output) -> None:
    """Recompute the thesis's tables and figures."""
    output.check()
    with progress_bar("Recomputing") as progress:
        results = bedcore.thesis(**asdict(solving), progress=progress)
    tables = {
        "Alerts": results.alerts,
        "Table 5.2": results.table_5_2,
        "Table 5.3": results.table_5_3,
        "Figures 5.1 to 5.6": results.figures_5_1_to_5_6,
        "Figure 5.7": results.figure_5_7,
    }
    rows = [{"table": name} | row for name, table in tables.items() for row in table]
    about = {"source": _SOURCE, "caveat": _CAVEAT}
    sheets = {"Read first": [{"note": note} for note in about.values()], **tables}
    output.deliver(
        Result(lambda: _show(results), results.to_dict() | about, rows, sheets, solving.provenance)
    )


def _show(results: bedcore.Thesis) -> None:
    say(_SOURCE)
    say()
    say(_CAVEAT, "yellow")

    alerts = results.alerts
    heading("The three alerts")
    show_table(
        Column("Alert", [row["alert"] for row in alerts], words=True),
        column("Optimal cost", alerts, "optimal_cost", count),
        *_beside("Best fixed beds", alerts, "best_fixed_beds", str),
        *_beside("Gain over them", alerts, "gain", percent),
    )

    heading("Table 5.2: the dynamic plan's cost over that of fixed beds")
    by_alert = _by_alert(results.table_5_2)
    show_table(
        column("Fixed beds", by_alert[ALERTS[0]], "fixed_beds"),
        *(c for alert, rows in by_alert.items() for c in _beside(alert.capitalize(), rows, "ratio", _ratio)),
    )

    rules = results.table_5_3
    heading("Table 5.3: subsidy rules in the serious alert")
    show_table(
        column("Rule", rules, "rule", lambda rule: str(rule or "none")),
        *_beside("Cost", rules, "cost", count),
        *_beside("Mean list", rules, "mean_waiting", tenths),
    )
    say("Rule k pays k × r × r + (20 - k) × r for r referrals.", "dim")

    heading("Figures 5.1 to 5.6: mean beds and list in each period")
    by_alert = _by_alert(results.figures_5_1_to_5_6)
    series = {"isolation_beds": "isol.", "ordinary_beds": "ordin.", "waiting": "list"}
    show_table(
        column("Period", by_alert[ALERTS[0]], "period"),
        *(
            column(f"{alert.capitalize()}\n{short}", rows, key, tenths)
            for alert, rows in by_alert.items()
            for key, short in series.items()
        ),
    )

    capacities = results.figure_5_7
    heading("Figure 5.7: rule 4 against no subsidy, by the hospital's size")
    show_table(
        column("Beds", capacities, "beds"),
        column("Cost with\nrule 4", capacities, "rule_4", count),
        column("Cost with\nno subsidy", capacities, "no_subsidy", count),
        *_beside("Ratio", capacities, "ratio", _ratio),
    )
    say("Of this figure, only the thesis's lowest point is compared.", "dim")


def _by_alert(rows: list[Record]) -> dict[str, list[Record]]:
    return {alert: [row for row in rows if row["alert"] == alert] for alert in ALERTS}


def _beside(header: str, rows: list[Record], key: str, form: Callable[[Any], str]) -> list[Column]:
    return [
        column(f"{header}\nhere", rows, key, form),
        column("in the\nthesis", rows, f"published_{key}", form),
    ]


def _ratio(value: float) -> str:
    return f"{value:.3f}"
