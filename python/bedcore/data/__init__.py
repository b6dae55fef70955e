"""Reading admissions and forecasts from files as people save them."""

from pathlib import Path

from .errors import DataError
from .forecast import Forecast
from .forecast_reader import read_forecast
from .history import History
from .history_reader import read_history
from .previewing import Preview, preview

__all__ = [
    "DataError",
    "Forecast",
    "History",
    "Preview",
    "preview",
    "read_forecast",
    "read_history",
    "sample_history_path",
]


def sample_history_path() -> Path:
    """A synthetic daily history of admissions and census, sized for the district hospital example."""
    return Path(__file__).parent.parent / "examples" / "synthetic-history.csv"
