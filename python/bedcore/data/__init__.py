"""Reading admissions and forecasts from files as people save them."""

from pathlib import Path
from typing import TYPE_CHECKING

import lazy_loader

if TYPE_CHECKING:
    from bedcore.data.errors import DataError as DataError
    from bedcore.data.forecast import Forecast as Forecast
    from bedcore.data.forecast_reader import read_forecast as read_forecast
    from bedcore.data.formats.dates import parse_date as parse_date
    from bedcore.data.history import History as History
    from bedcore.data.history_reader import read_history as read_history
    from bedcore.data.neighbours_reader import read_neighbours as read_neighbours
    from bedcore.data.options import Reading as Reading
    from bedcore.data.previewing import Preview as Preview
    from bedcore.data.previewing import preview as preview
else:
    # Each name is loaded when first used, so that work with no file to read does not wait for the readers.
    __getattr__, __dir__, __all__ = lazy_loader.attach(
        __name__,
        submod_attrs={
            "errors": ["DataError"],
            "forecast": ["Forecast"],
            "forecast_reader": ["read_forecast"],
            "formats.dates": ["parse_date"],
            "history": ["History"],
            "history_reader": ["read_history"],
            "neighbours_reader": ["read_neighbours"],
            "options": ["Reading"],
            "previewing": ["Preview", "preview"],
        },
    )
    __all__ = [*__all__, "sample_history_path"]


def sample_history_path() -> Path:
    """A synthetic daily history of admissions and census, sized for the district hospital example.

    Returns:
        The path of the CSV file.
    """
    return Path(__file__).parent.parent / "examples" / "synthetic-history.csv"
