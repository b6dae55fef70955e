"""The error for a season's file that cannot be used."""

from pathlib import Path

from bedcore.errors import InputError

_SENTENCES = {
    "missing": "there is no such file.",
    "exists": "a file of this name exists, and a season never replaces one. Choose another name.",
    "foreign": "this is not a bedcore season. It was left as it was.",
    "damaged": "this season is damaged. It was left as it was: restore it from a backup.",
    "no backup": "no backup of this season could be made. Check the drive's free space and your permissions.",
    "nothing to restore": "no sound backup lies beside this season. If you have a copy elsewhere, name it.",
    "newer": "this season was saved by a later bedcore. It was left as it was: update bedcore to open it.",
    "read-only": "this season or its folder is read-only, so nothing was saved. Work on a copy to change it.",
    "busy": "someone else is using this season, and nothing was changed. Try again in a moment.",
    "unreachable": "this season cannot be reached. Check the drive, its free space and your permissions.",
}


class SeasonError(InputError):
    """A season's file cannot be opened or written. It is left as it was.

    Attributes:
        path: The file.
        reason: "missing", "exists", "foreign", "damaged", "newer", "read-only", "busy", "unreachable",
            "no backup" or "nothing to restore".
        detail: What the system said, if anything.
    """

    def __init__(self, path: Path, reason: str, detail: str = "") -> None:
        self.path, self.reason, self.detail = path, reason, detail
        super().__init__(path, reason, detail)

    @property
    def may_need_restoring(self) -> bool:
        """Whether the file is gone or unsound. Damage to its first bytes can make it look foreign."""
        return self.reason in ("damaged", "foreign", "missing")

    @property
    def cause(self) -> str:
        """The message, without the file's name."""
        return _SENTENCES[self.reason] + (f" ({self.detail})" if self.detail else "")

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"
