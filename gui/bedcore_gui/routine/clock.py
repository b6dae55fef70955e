"""The day on the wall, in one place so that pictures of a past season can set it. No advice depends on it."""

from datetime import date


def today() -> date:
    return date.today()
