"""What a data file says, as a chart and in words, before it is used."""

from html import escape

import numpy as np

import bedcore
from bedcore import Calibration, Forecast, History
from bedcore.scenario import FIELDS
from bedcore.scenario.wording import period_noun
from bedcore_gui import words
from bedcore_gui.charts.over_time import observed_line, time_chart
from bedcore_gui.charts.spec import Chart, Line
from bedcore_gui.dialogs.data_choice import DataChoice
from bedcore_gui.imported import Imported
from bedcore_gui.option_words import plain


def arrivals_chart(choice: DataChoice) -> Chart | None:
    if choice.calibration is None:
        return None
    scenario, lines = choice.calibration.scenario, []
    if isinstance(choice.data, History):
        observed = Imported(choice.name, choice.data, choice.share).observed(scenario)
        lines.append(observed_line(scenario, observed))
    if choice.stream == "epidemic":
        outlook = bedcore.arrival_outlook(scenario)
        periods = np.arange(1, len(outlook.median) + 1)
        lines.append(Line("Forecast", "isolation", periods, outlook.median, [(outlook.low, outlook.high)]))
    drawn = [line for line in lines if line]
    return time_chart(f"Arrivals a {period_noun(scenario)}", scenario, drawn) if drawn else None


def report(data: History | Forecast | None, fitted: Calibration | None) -> str:
    """As HTML."""
    parts: dict[str, list[str]] = {}
    if fitted:
        low, high = map(words.count, fitted.interval)
        parts["What to expect"] = [
            f"About {words.count(fitted.mean)} {fitted.stream} arrivals in the first "
            f"{period_noun(fitted.scenario)} (90% range {low} to {high})."
        ]
    if data is not None:
        parts["How the file was read"] = [data.summary().partition("\n")[0], *map(plain, data.notes)]
    if fitted:
        changes = [change for change in fitted.changes if change.key in FIELDS]
        parts["What will change"] = [
            f"{words.input_name(change.key)}: {words.input_value(change.key, change.old, 2)} → "
            f"{words.input_value(change.key, change.new, 2)}"
            for change in changes
            if not FIELDS[change.key].advanced
        ] + ["Advanced settings for the forecast’s spread."] * any(FIELDS[c.key].advanced for c in changes)
    return "".join(
        f"<p style='margin: 0 4px 8px'><b>{heading}</b><br>{'<br>'.join(map(escape, lines))}</p>"
        for heading, lines in parts.items()
        if lines
    )
