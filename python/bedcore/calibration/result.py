"""What a calibration gives back."""

from dataclasses import dataclass
from typing import Any

from bedcore.scenario import Scenario
from bedcore.support.wording import counted, whole


class CalibrationWarning(UserWarning):
    """The data do not fit the hospital, or were too thin for part of the calibration."""


@dataclass(frozen=True)
class Change:
    """A scenario key before and after.

    Attributes:
        key: The dotted key.
        old: Its value before, or None if it was left out.
        new: Its value after, or None if it was removed.
    """

    key: str
    old: Any
    new: Any

    def summary(self) -> str:
        """The change in a line, with a long list cut short."""
        if self.new is None:
            return f"{self.key}: removed (was {_shown(self.old)})"
        was = "not set" if self.old is None else _shown(self.old)
        return f"{self.key}: {_shown(self.new)} (was {was})"


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        rest = f", ... {_shown(value[-1])}" if len(value) > 5 else ""
        return f"[{', '.join(map(_shown, value[: 4 if rest else 5]))}{rest}]"
    return f"{value:g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Calibration:
    """The calibrated `scenario`, and how it differs from the one given.

    Attributes:
        scenario: The scenario, starting where the data end.
        stream: The arrivals that were set: "epidemic", "emergency" or "elective".
        changes: Each key that differs.
        warnings: Doubts about the data, and about their fit to the hospital.
        mean: The stream's mean arrivals in the first period.
        interval: Their 90% range, from the 5% to the 95% quantile, ends included.
        notes: What was assumed for want of data.
        nearby: What the neighbours' counts add, as a phrase: "Rising faster nearby". Empty without them.
    """

    scenario: Scenario
    stream: str
    changes: tuple[Change, ...]
    warnings: tuple[str, ...]
    mean: float
    interval: tuple[int, int]
    notes: tuple[str, ...] = ()
    nearby: str = ""

    def summary(self) -> str:
        """The first period's arrivals in a sentence, then the changes, notes and warnings, one a line."""
        low, high = self.interval
        lines = [
            f"Expect about {counted(whole(self.mean), f'{self.stream} arrival')} in the period starting "
            f"{self.scenario.horizon.start} (90% range {low:,} to {high:,}).",
            *([f"{self.nearby}."] if self.nearby else []),
            "Changed:" if self.changes else "Nothing changed.",
            *(f"  {change.summary()}" for change in self.changes),
            *self.notes,
            *(f"Warning: {warning}" for warning in self.warnings),
        ]
        return "\n".join(lines)
