"""The brief for executives: the action, what it gains, and every input."""

import itertools
import math
from pathlib import Path

from PySide6.QtCore import QRectF, Qt

from bedcore import Comparison, Plan, Scenario
from bedcore.advice.caveats import source_line
from bedcore.scenario import FIELDS, Shape
from bedcore.scenario.wording import period_noun
from bedcore.support.files import write_atomically
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.of_plan import HOW_TO_READ, with_history, without_samples
from bedcore_gui.charts.of_studies import comparison_charts
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.columns import about_the_periods, approaches, period_columns, policy_columns, policy_records
from bedcore_gui.exports.paper import BOTTOM, LEFT, WIDTH, Paper
from bedcore_gui.forms import field_words
from bedcore_gui.forms.locale_text import format_number
from bedcore_gui.routine.action import when_to_act
from bedcore_gui.solving import Solved
from bedcore_gui.theme import LIGHT

_MOST_ROWS = 26
_LINE = 17
_LEAST_CHART_HEIGHT = 115


def write_brief(path: Path, solved: Solved, comparison: Comparison, observed: Observed) -> None:
    scenario = solved.plan.scenario
    footer = " · ".join(filter(None, (words.method(solved.plan.run), words.made_up_mark(scenario))))
    paper = Paper(f"Bed plan: {words.scenario_name(scenario)}", footer)
    try:
        _action(paper, solved, observed)
        paper.new_page()
        _comparison(paper, comparison)
        _periods(paper, solved.plan, solved.tables["Periods"])
        paper.new_page()
        _method(paper, solved)
        _inputs(paper, scenario)
    finally:
        content = paper.finish()
    write_atomically(path, content)


def _action(paper: Paper, solved: Solved, observed: Observed) -> None:
    plan, scenario = solved.plan, solved.plan.scenario
    start = f" from {words.day(scenario.horizon.start)}" if scenario.horizon.start else ""
    name = words.scenario_name(scenario)
    paper.text(name, 24 if len(name) < 50 else 15, bold=True, gap=0)
    about = f"Bed plan for {words.horizon(scenario)}{start}. {source_line(scenario)}"
    paper.text(about, 13, LIGHT.muted, gap=12)
    if danger := solved.danger:
        paper.panel([(words.local(danger), 12, True)], LIGHT.error_surface)
    money = words.money_in(scenario)
    facts = (
        solved.reason,
        solved.tripwires,
        (solved.advice or plan).bed_cost.summary(),
        solved.referrals,
        f"The whole plan is expected to take {money(plan.cash)} in cash. With harm priced at "
        f"{money(plan.harm)}, it costs {money(plan.run.mean_cost)} (standard error "
        f"{money(plan.run.standard_error)}).",
    )
    paper.panel(
        [
            (when_to_act(solved), 11, False),
            (words.local(plan.action()), 17, True),
            *((words.local(fact), 12, False) for fact in facts if fact),
        ],
        LIGHT.accent_surface,
    )
    _warn(paper, [each for each in solved.warnings if each != danger])
    charts = with_history(solved.charts, scenario, observed)
    rows = math.ceil(len(charts) / 2)
    later = sum(paper.height_of(each, 11, WIDTH - 28) + 30 for each in solved.outlook_warnings)
    paper.make_room(rows * _LEAST_CHART_HEIGHT + 50 + later)
    paper.heading("What to expect")
    _warn(paper, solved.outlook_warnings)
    paper.text(HOW_TO_READ, 10, LIGHT.muted)
    paper.charts([without_samples(chart) for chart in charts.values()], (BOTTOM - paper.y) / rows)


def _warn(paper: Paper, warnings: list[str]) -> None:
    if warnings:
        paper.panel([(words.local(each), 11, False) for each in warnings], LIGHT.warning_surface)


def _comparison(paper: Paper, comparison: Comparison) -> None:
    paper.heading("Against simpler approaches")
    paper.text(words.local(comparison.summary()), gap=8)
    paper.table(policy_columns(comparison), policy_records(comparison))
    paper.text("\n".join(approaches(comparison)), 10, LIGHT.muted, gap=8)
    paper.charts(comparison_charts(comparison), 215)
    paper.y += 8


def _periods(paper: Paper, plan: Plan, records: list[Record]) -> None:
    scenario, noun = plan.scenario, period_noun(plan.scenario)
    paper.make_room(80 + 15 * min(len(records), _MOST_ROWS))
    paper.heading(f"{noun.capitalize()} by {noun}")
    thinned = f" The first {_MOST_ROWS} {noun}s are shown." if len(records) > _MOST_ROWS else ""
    firm = "Only the action on the first page is firm: later ones follow what really happens."
    paper.text(f"{about_the_periods(plan)} {firm}{thinned}", 10, LIGHT.muted)
    shown = [
        column for column in period_columns(scenario) if not column.key.startswith(("ordinary", "diver"))
    ]
    paper.table(shown, records[:_MOST_ROWS])


def _method(paper: Paper, solved: Solved) -> None:
    run = solved.plan.run
    paper.heading("How this plan was made")
    paper.text(
        f"bedcore {run.version} looked for the conversions and referrals with the lowest expected cost, "
        f"in {run.resolution} detail. It then tried that plan, and the simpler approaches, on the same "
        f"{words.count(run.paths)} simulated futures (seed {run.seed}). The results are only as good as the "
        f"inputs below. {words.local(solved.plan.goals_summary())}",
        11,
        gap=14,
    )


def _inputs(paper: Paper, scenario: Scenario) -> None:
    paper.heading("Every input")
    if scenario.made_up:
        paper.text("* Made up: an example’s figure, or our guess.", 10, LIGHT.muted)
    records: list[Record] = [
        {"key": key, "group": field.group, "value": value}
        for key, field in FIELDS.items()
        if key != "name" and (value := scenario.get(key)) is not None
        if value != field.default or not field.advanced
    ]
    lists = [
        r for r in records if isinstance(r["value"], tuple) and FIELDS[r["key"]].shape is not Shape.RANGE
    ]
    groups = [(name, list(rows)) for name, rows in itertools.groupby(records, lambda record: record["group"])]
    top, lowest, left, width = paper.y, paper.y, LEFT, WIDTH / 2 - 16
    half = _LINE * (len(records) + 1.5 * len(groups)) / 2
    for name, rows in groups:
        if left == LEFT and paper.y - top + _LINE * len(rows) / 2 > half:
            paper.y, left = top, LEFT + WIDTH // 2 + 16
        paper.y += _LINE / 2
        paper.put(QRectF(left, paper.y, width, _LINE), name, 11, bold=True)
        for record in rows:
            paper.y += _LINE
            paper.rule(left, width)
            value = "listed below" if record in lists else words.input_value(record["key"], record["value"])
            area = QRectF(left, paper.y + 1, width, _LINE)
            field = FIELDS[record["key"]]
            mark = " *" * (field.key in scenario.made_up)
            paper.put(area, field_words.in_terms_of(scenario, field.label, field) + mark, 10)
            paper.put(area.adjusted(0, 0, -72, 0), value, 10, flags=Qt.AlignmentFlag.AlignRight)
            unit = field_words.unit(scenario, field)
            unit = "" if unit in ("0 to 1", "%") else unit  # A hint for typing, which here reads as a value.
            paper.put(area.adjusted(width - 66, 0, 0, 0), unit, 10, LIGHT.muted)
        paper.y += _LINE
        lowest = max(lowest, paper.y)
    paper.y = lowest + _LINE

    texts = {_list_title(scenario, record["key"]): _runs(record["value"]) for record in lists}
    room = BOTTOM - paper.y - 26 * len(texts)
    size = next((s for s in range(10, 6, -1) if sum(paper.height_of(t, s) for t in texts.values()) < room), 6)
    for name, text in texts.items():
        paper.text(name, 11, bold=True, gap=1)
        paper.text(text, size, gap=8)


def _list_title(scenario: Scenario, key: str) -> str:
    return words.input_name(key) + f", for each {period_noun(scenario)}" * (
        FIELDS[key].shape is Shape.PER_PERIOD
    )


def _runs(values: tuple[object, ...]) -> str:
    runs = ((format_number(value), len(list(run))) for value, run in itertools.groupby(values))
    return "; ".join(f"{value} ({times} times)" if times > 1 else value for value, times in runs)
