"""The entries of a scenario's lists of wards and refits."""

from dataclasses import dataclass
from datetime import date

from bedcore.support.wording import counted, day_name


@dataclass(frozen=True)
class NamedWard:
    """A ward or bay that converts as a whole.

    Attributes:
        name: What the hospital calls it.
        beds: How many beds it has.
    """

    name: str
    beds: int

    def __str__(self) -> str:
        return f"{self.name} ({counted(self.beds, 'bed')})"


@dataclass(frozen=True)
class Refit:
    """Beds that are being turned into isolation beds.

    Attributes:
        beds: How many.
        ready: The first day on which they can be used.
    """

    beds: int
    ready: date

    def __str__(self) -> str:
        return f"{counted(self.beds, 'bed')} ready on {day_name(self.ready)}"
