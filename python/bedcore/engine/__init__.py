"""Solving and simulating: the only user of the compiled core."""

from bedcore.engine import loading  # noqa: F401 (must load the core before anything else does)
