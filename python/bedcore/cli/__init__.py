"""The `bedcore` command."""

from bedcore.cli.app import main

__all__ = ["main"]
