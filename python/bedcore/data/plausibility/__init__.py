"""Checks of a history's last weeks against its own pattern and against its census."""

from bedcore.data.plausibility.doubt import Doubt, Screened
from bedcore.data.plausibility.screening import screen

__all__ = ["Doubt", "Screened", "screen"]
