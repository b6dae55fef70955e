"""Telling a forecast from a history, and finding its bands."""

import re

from bedcore.data.detection import vocabulary
from bedcore.data.detection.flags import is_yes_or_no
from bedcore.data.detection.measures import count_columns, is_list_of_stays
from bedcore.data.detection.quantities import is_admissions
from bedcore.data.formats.table import DatedTable

ISSUED = ("reference_date", "forecast_date", "origin_date", "origin_epiweek", "model_projection_date")
_MOST_ROW_KINDS = 6
# Prophet does not name its interval's width, which is 80% unless it was told otherwise.
_PROPHET_BANDS = {"yhat_lower": 0.1, "yhat_upper": 0.9}


def is_hub_forecast(table: DatedTable) -> bool:
    """Whether there is a row for each quantile or sample."""
    return bool(table.find("value") and table.find("output_type", "type_id", "quantile", "sample"))


def is_forecast(table: DatedTable, admissions: str | None = None) -> bool:
    """`admissions` is the column that the user has named, if any."""
    if is_hub_forecast(table) or is_chime(table):
        return True
    if is_list_of_stays(table):
        return False
    if forecast_marker(table):
        return True
    if any(vocabulary.FORECAST(name) and is_yes_or_no(table.columns[name]) for name in table.columns):
        return True
    counts, bands = count_columns(table), band_columns(table)
    if admissions and (named := table.find(admissions)):
        return vocabulary.FORECAST(named) or (len(bands) > 1 and not is_admissions(named))
    if any(is_admissions(name) and not vocabulary.FORECAST(name) for name in counts):
        return len(bands) > 1
    return (
        len(bands) > 1
        or any(map(vocabulary.FORECAST, counts))
        or bool(table.find("horizon") and table.find(*ISSUED))
    )


def is_chime(table: DatedTable) -> bool:
    return bool(table.find("day") and table.find("admits_hospitalized"))


def forecast_marker(table: DatedTable) -> tuple[str, list[str]] | None:
    """A column that labels some rows as the forecast, and those labels."""
    for name in table.of_kind("text"):
        if table.columns[name].variety <= _MOST_ROW_KINDS and not vocabulary.REMARK(name):
            labels = [
                label
                for label in table.labels(name).texts()
                if vocabulary.FORECAST(label) and len(label) < 30
            ]
            if labels and not vocabulary.SITE(name):
                return name, labels
    return None


def band_columns(table: DatedTable) -> dict[float, str]:
    """Columns named as in `q0.05`, `p95`, `97.5%`, `lower_90` or `ETS-hi-80`, by level."""
    found: dict[float, str] = {}
    for name in table.of_kind("number"):
        text = vocabulary.plain(name)
        if match := re.fullmatch(r"(?:.*[ _.-])?(lower|upper|lo|hi|low|high)[ _.-]?(\d\d)%?", text):
            level = 0.5 + int(match[2]) / (-200 if match[1].startswith("lo") else 200)
        elif match := re.fullmatch(r"(?:quantile|q)?[ _]?(0\.\d+)", text):
            level = float(match[1])
        elif match := re.fullmatch(r"[qp][ _]?(\d\d?(?:\.\d)?)|(\d\d?(?:\.\d)?) ?%", text):
            level = float(match[1] or match[2]) / 100
        elif text == "median" or text in _PROPHET_BANDS:
            level = _PROPHET_BANDS.get(text, 0.5)
        else:
            continue
        found[round(level, 9)] = name
    return dict(sorted(found.items()))
