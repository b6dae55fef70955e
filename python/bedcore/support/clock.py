"""The day on the wall, in one place so that tests and pictures can set it. No decision depends on it."""

from datetime import date


def today() -> date:
    return date.today()
