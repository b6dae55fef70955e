"""Synthetic counts of a steady hospital whose neighbours have lately risen by 5% a day."""

from datetime import date, timedelta

import bedcore
from bedcore.advice.today import daily_inputs, patient_paths

DAYS = [date(2026, 1, 5) + timedelta(day) for day in range(42)]
STEADY = [20 + (0, 1, 0, -1, 1)[day % 5] for day in range(42)]
RISING = [round(200 * 1.05 ** max(day - 31, 0)) for day in range(42)]
OWN = bedcore.History(DAYS, None, STEADY, period_days=1)
NEARBY = bedcore.History(DAYS, None, [2 * count for count in RISING], period_days=1)
PHRASE = "Rising nearby"


def write_report(path, days=42):
    """The hospital is "Own", and the other two sites add up to `NEARBY`."""
    sites = {"Own": STEADY, "East": RISING, "West": RISING}
    rows = [f"{DAYS[day]},{site},{counts[day]}" for day in range(days) for site, counts in sites.items()]
    path.write_text("\n".join(["date,site,census", *rows]))
    return path


def watch_forecasts(monkeypatch):
    """A list that gains the function's name and its neighbours, at each forecast behind an advice."""
    calls = []

    def watched(real):
        def forecast(*arguments, neighbours=None, **options):
            calls.append((real.__name__, neighbours))
            return real(*arguments, neighbours=neighbours, **options)

        return forecast

    for module, name in ((daily_inputs, "fit_from"), (patient_paths, "forecast_patients")):
        monkeypatch.setattr(module, name, watched(getattr(module, name)))
    return calls
