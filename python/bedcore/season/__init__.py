"""The file that holds a winter: its scenario, counts, advice and actions."""

from bedcore.season.counts import Added
from bedcore.season.errors import SeasonError
from bedcore.season.file.backups import Backup
from bedcore.season.file.format import Fingerprint
from bedcore.season.file.restoring import Restored
from bedcore.season.mornings import COUNTED_KEYS
from bedcore.season.rereading import FileChanged, Reread
from bedcore.season.review import Coverage
from bedcore.season.season import Season
from bedcore.season.source import Source
from bedcore.season.spending import Spending

__all__ = [
    "COUNTED_KEYS",
    "Added",
    "Backup",
    "Coverage",
    "FileChanged",
    "Fingerprint",
    "Reread",
    "Restored",
    "Season",
    "SeasonError",
    "Source",
    "Spending",
]
