"""What a calibration gives back."""

from dataclasses import dataclass
from typing import Any

from bedcore.scenario import Scenario
from bedcore.support.wording import counted, whole


class CalibrationWarning(UserWarning):
    """The data do not fit the hospital, or were too thin for part of the calibration."""


@dataclass(frozen=True)
class Change:
    """A scenario key before and after. None stands for a key that is left out."""

    key: str
    old: Any
    new: Any

    def summary(self) -> str:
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

    `mean` and `interval` are those of the `stream`'s arrivals in the scenario's first period. The interval
    runs from the 5% to the 95% quantile, and includes its ends.
    """

    scenario: Scenario
    stream: str
    changes: tuple[Change, ...]
    warnings: tuple[str, ...]
    mean: float
    interval: tuple[int, int]

    def summary(self) -> str:
        low, high = self.interval
        lines = [
            f"Expect about {counted(whole(self.mean), f'{self.stream} arrival')} in the period starting "
            f"{self.scenario.horizon.start} (90% range {low:,} to {high:,}).",
            "Changed:" if self.changes else "Nothing changed.",
            *(f"  {change.summary()}" for change in self.changes),
            *(f"Warning: {warning}" for warning in self.warnings),
        ]
        return "\n".join(lines)
