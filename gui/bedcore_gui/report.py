"""`bedcore-gui FILE --report OUT.pdf`: the brief, with no window."""

from pathlib import Path

import bedcore
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.document.storage import is_example, is_season
from bedcore_gui.exports.brief import write_brief
from bedcore_gui.imported import season_counts
from bedcore_gui.pages.compare import compare
from bedcore_gui.solving import Request, advise, solve
from bedcore_gui.worker import explained


def write_report(file: str, report: Path) -> None:
    """`file` is a season, which is left as it was, a scenario or an example's name. Raises InputError."""
    observed = Observed()
    if not is_example(file) and report.exists() and Path(file).exists() and report.samefile(file):
        raise bedcore.InputError(f"{report} is the file being planned. Give the brief another name.")
    if is_season(Path(file)):
        season = bedcore.Season.open(file)
        solved = advise(season, Request.of(season.scenario, "standard"))
        if counts := season_counts(season.history):
            observed = counts.observed(solved.plan.scenario)
    else:
        solved = solve(
            Request.of(bedcore.example(file) if is_example(file) else bedcore.load(file), "standard")
        )
    try:
        write_brief(report, solved, compare(solved), observed)
    except OSError as error:
        raise bedcore.InputError(explained(error)) from error
