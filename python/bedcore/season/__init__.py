"""The file that holds a winter: its scenario, counts, advice and actions."""

from bedcore.season.counts import Added
from bedcore.season.errors import SeasonError
from bedcore.season.review import Coverage
from bedcore.season.season import Season
from bedcore.season.source import Source
from bedcore.season.spending import Spending
from bedcore.season.standing import COUNTED_KEYS

__all__ = ["COUNTED_KEYS", "Added", "Coverage", "Season", "SeasonError", "Source", "Spending"]
