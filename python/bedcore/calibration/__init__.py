"""From counts or a published forecast to the patients ahead, and to a scenario's arrivals."""

from bedcore.calibration.fitting import calibrate, fit
from bedcore.calibration.patients import PatientForecast, forecast_patients
from bedcore.calibration.result import Calibration, CalibrationWarning, Change

__all__ = [
    "Calibration",
    "CalibrationWarning",
    "Change",
    "PatientForecast",
    "calibrate",
    "fit",
    "forecast_patients",
]
