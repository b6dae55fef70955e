"""Reading admissions and forecasts from files as people save them."""

from pathlib import Path

from bedcore.data.errors import DataError
from bedcore.data.forecast import Forecast
from bedcore.data.forecast_reader import read_forecast
from bedcore.data.history import History
from bedcore.data.history_reader import read_history
from bedcore.data.previewing import Preview, preview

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
