"""Setting a scenario's arrivals from a history or a forecast."""

from bedcore.calibration.fitting import calibrate, fit
from bedcore.calibration.result import Calibration, CalibrationWarning, Change

__all__ = ["Calibration", "CalibrationWarning", "Change", "calibrate", "fit"]
