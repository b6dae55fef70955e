import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from calibration.synthetic_wards import MONDAY, daily, ward, width

from bedcore import DataError, forecast_patients
from bedcore.calibration import constants

TOOL = Path(__file__).parents[3] / "tools/fit_forecaster.py"


def test_the_tool_fits_constants_without_a_publisher_and_they_can_be_used(tmp_path):
    days = [MONDAY + timedelta(day) for day in range(100)]
    for name, stay in (("quick", 4), ("slow", 16)):
        sites = {site: ward(np.full(len(days), 10 + 5 * site), stay, site) for site in range(4)}
        rows = [f"{s},{d},{a},{c}" for s, own in sites.items() for d, a, c in zip(days, *own, strict=True)]
        (tmp_path / name / "weekly").mkdir(parents=True)
        (tmp_path / name / f"{name}.csv").write_text("\n".join(["site,date,admissions,census", *rows]))
    weeks = [f"flu,A,{MONDAY + timedelta(7 * week)},{50 + week % 5}" for week in range(30)]
    (tmp_path / "slow/weekly/hub.csv").write_text("\n".join(["disease,site,week_start,admissions", *weeks]))
    folders, output = [tmp_path / "quick", tmp_path / "slow"], tmp_path / "constants.toml"
    subprocess.run([sys.executable, TOOL, *folders, "--without", "slow", "--output", output], check=True)
    assert "#   hub/flu\n#   quick\n\n" in output.read_text()

    history = daily(*ward(np.full(60, 20), 4))
    shipped = forecast_patients(history, days=28)
    with constants.using(output):
        assert constants.constants().stay_days == pytest.approx(4, rel=0.15)
        # These wards had no waves.
        assert width(forecast_patients(history, days=28), 27) < width(shipped, 27) / 2
    assert np.array_equal(forecast_patients(history, days=28).patients, shipped.patients)


def test_constants_for_another_forecaster_are_refused(tmp_path):
    (tmp_path / "old.toml").write_text("[stay]\ndays = 9.4\nspread = 0.48\n")
    with pytest.raises(DataError, match="Write it again"), constants.using(tmp_path / "old.toml"):
        pass
