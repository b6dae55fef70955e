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
        days: Its own time to get ready, in place of `limits.conversion_days`.
        open: Whether it is in isolation use, where the open wards are not simply the first.
        unavailable_until: The first day on which it can be opened.
    """

    name: str
    beds: int
    days: int | None = None
    open: bool | None = None
    unavailable_until: date | None = None

    def __str__(self) -> str:
        facts = [
            counted(self.beds, "bed"),
            "" if self.days is None else f"{counted(self.days, 'day')} to get ready",
            "" if self.open is None else "open" if self.open else "closed",
            f"unavailable until {day_name(self.unavailable_until)}" if self.unavailable_until else "",
        ]
        return f"{self.name} ({', '.join(filter(None, facts))})"


@dataclass(frozen=True)
class Refit:
    """Beds that are being turned into isolation beds.

    Attributes:
        beds: How many.
        ready: The first day on which they can be used.
        ward: Their ward's name. Left out, they are in the last wards to open.
    """

    beds: int
    ready: date
    ward: str | None = None

    def __str__(self) -> str:
        where = f" in {self.ward}" if self.ward else ""
        return f"{counted(self.beds, 'bed')}{where} ready on {day_name(self.ready)}"
