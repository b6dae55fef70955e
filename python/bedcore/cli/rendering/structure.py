"""The report of `bedcore regions --structure`."""

import math
from collections.abc import Mapping

import bedcore
from bedcore.advice.caveats import caveats
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Result
from bedcore.cli.rendering.report import say_opening
from bedcore.cli.rendering.tables import Column, column, show_table
from bedcore.cli.rendering.terminal import progress_bar, say
from bedcore.scenario.wording import period_name, period_noun
from bedcore.studies.regions.structure import Finding
from bedcore.support.options import report
from bedcore.support.records import Record
from bedcore.support.wording import counted, money


def structure_result(
    policy: bedcore.Policy, states: Mapping[int, bedcore.State], name: str, solving: Solving
) -> Result:
    """The propositions, measured around each period's state."""
    scenario = policy.scenario
    findings: list[Finding] = []
    with progress_bar("Measuring") as progress:
        for done, (period, state) in enumerate(states.items(), start=1):
            findings += bedcore.structure_check(policy, period, state).findings
            report(progress, done / len(states))
    structure = bedcore.Structure(tuple(findings), tuple(caveats(scenario)))
    overall, rows = structure.overall(), structure.records()

    def show() -> None:
        span = period_name(scenario, min(states)) if len(states) == 1 else f"every {period_noun(scenario)}"
        say_opening(scenario, name, "Where the thesis's propositions hold", structure.warnings, None, span)
        say()
        show_table(
            Column("No.", [row["proposition"] for row in overall], words=True),
            Column("Claim", [row["claim"] for row in overall], words=True, wrap_at=33),
            column("Holds at", overall, "holds_share", _share),
            Column("Worst violation", [_violation(row, scenario.currency) for row in overall]),
            Column(
                f"In {period_noun(scenario)},\nat (y, w)",
                [f"{r['period']} ({r['worst_y']}, {r['worst_w']})" if r["failures"] else "" for r in overall],
            ),
            labels=2,
        )
        say("y is free isolation beds and w the list. The solver assumes none of these claims.", "dim")
        if not policy.exact:
            say("This solve is not exact, so some violations may come from its interpolation.", "dim")

    document = {
        "scenario": scenario.name,
        "overall": overall,
        "findings": rows,
        "warnings": structure.warnings,
    }
    sheets = {"Overall": overall, "By period": rows}
    return Result(show, document, rows, sheets, solving.provenance, structure.warnings)


def _share(share: float) -> str:
    """Rounded down, so that 100% means everywhere."""
    return f"{math.floor(1000 * share) / 10:g}%"


def _violation(row: Record, currency: str) -> str:
    if not row["failures"]:
        return ""
    worst = row["worst_violation"]
    if row["unit"] != "cost":
        return counted(round(worst), row["unit"].removesuffix("s"))
    return money(worst, currency) if worst >= 0.01 else f"<{money(0.01, currency)}"
