"""Setting a scenario's arrivals from a history or a forecast."""

from .fitting import calibrate, fit
from .result import Calibration, CalibrationWarning, Change

__all__ = ["Calibration", "CalibrationWarning", "Change", "calibrate", "fit"]
