"""Rewrite the tables of docs/thesis.md from an exact solve. It needs about 4 GB."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import bedcore
from bedcore.studies.thesis import ALERTS
from bedcore.support.wording import whole

PAGE = Path(__file__).parents[1] / "docs" / "thesis.md"
MARK = "<!-- tools/make_thesis_tables.py writes the rest of this page. -->\n"


def table(title: str, note: str, heads: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [heads, ["---", *["--:"] * (len(heads) - 1)], *rows]
    return f"\n## {title}\n\n{note}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def tables(result: bedcore.Thesis) -> Iterable[str]:
    yield table(
        "The three alerts",
        "The gain is over the best fixed beds. Published figures are in brackets, here and below.",
        ["Alert", "Optimal cost", "Best fixed beds", "Gain"],
        (
            [
                r["alert"],
                f"{r['optimal_cost']:,.0f}",
                f"{r['best_fixed_beds']} ({r['published_best_fixed_beds']})",
                f"{r['gain']:.0%} ({r['published_gain']:.0%})",
            ]
            for r in result.alerts
        ),
    )
    ratios: dict[int, list[str]] = {}
    for r in result.table_5_2:
        ratios.setdefault(r["fixed_beds"], []).append(f"{r['ratio']:.3f} ({r['published_ratio']:.3f})")
    yield table(
        "Table 5.2",
        "The dynamic plan's cost over that of a plan that starts with fixed beds and keeps them.",
        ["Fixed beds", *ALERTS],
        ([beds, *cells] for beds, cells in ratios.items()),
    )
    yield table(
        "Table 5.3",
        "The serious alert. Rule k pays k·r² + (20 − k)·r for r referrals.",
        ["Rule", "Cost", "Mean list"],
        (
            [
                r["rule"] or "No subsidy",
                f"{r['cost']:,.0f} ({r['published_cost']:,})",
                f"{r['mean_waiting']:.1f} ({r['published_mean_waiting']})",
            ]
            for r in result.table_5_3
        ),
    )
    means: dict[int, list[int]] = {}
    for r in result.figures_5_1_to_5_6:
        means.setdefault(r["period"], []).extend(whole(r[name]) for name in ("isolation_beds", "waiting"))
    yield table(
        "Figures 5.1 to 5.6",
        "Mean isolation beds, of 120, and mean list, as each period ends.",
        ["Period", *(f"{alert}: {name}" for alert in ALERTS for name in ("beds", "list"))],
        ([period, *cells] for period, cells in means.items()),
    )
    yield table(
        "Figure 5.7",
        "The serious alert's cost under rule 4, over its cost with no subsidy.",
        ["Beds", "Ratio"],
        (
            [
                r["beds"],
                f"{r['ratio']:.3f}"
                + (f" ({r['published_ratio']}, the lowest)" if r["published_ratio"] else ""),
            ]
            for r in result.figure_5_7
        ),
    )


if __name__ == "__main__":
    prose = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(prose + MARK + "".join(tables(bedcore.thesis("exact"))), encoding="utf-8")
