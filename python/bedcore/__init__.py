"""Plan hospital beds through an epidemic: what to convert, whom to refer, and at what risk."""

from bedcore import _loading  # noqa: F401 (must load the core before anything else does)
from bedcore.calibration import Calibration, CalibrationWarning, calibrate, fit
from bedcore.data import DataError, Forecast, History, read_forecast, read_history
from bedcore.errors import Cancelled, InputError, ScenarioError, TooLargeError
from bedcore.outlook import Outlook, arrival_outlook
from bedcore.planning import Plan, plan
from bedcore.policy import Decision, Policy, solve
from bedcore.scenario import Scenario, example, example_names, load, next_period
from bedcore.simulation import Run, simulate
from bedcore.state import State
from bedcore.studies.comparison import Comparison, compare
from bedcore.studies.regions import RegionMap, region_map
from bedcore.studies.replaying import Replay, replay
from bedcore.studies.structure import Structure, structure_check
from bedcore.studies.sweeping import Sweep, sweep
from bedcore.studies.thesis import Thesis, thesis
from bedcore.studies.trust import Check, check
from bedcore.studies.variations import bed_capacities, subsidy_rules
from bedcore.version import __version__

__all__ = [
    "Calibration",
    "CalibrationWarning",
    "Cancelled",
    "Check",
    "Comparison",
    "DataError",
    "Decision",
    "Forecast",
    "History",
    "InputError",
    "Outlook",
    "Plan",
    "Policy",
    "RegionMap",
    "Replay",
    "Run",
    "Scenario",
    "ScenarioError",
    "State",
    "Structure",
    "Sweep",
    "Thesis",
    "TooLargeError",
    "__version__",
    "arrival_outlook",
    "bed_capacities",
    "calibrate",
    "check",
    "compare",
    "example",
    "example_names",
    "fit",
    "load",
    "next_period",
    "plan",
    "read_forecast",
    "read_history",
    "region_map",
    "replay",
    "simulate",
    "solve",
    "structure_check",
    "subsidy_rules",
    "sweep",
    "thesis",
]
