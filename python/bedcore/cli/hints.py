"""The Python API's messages name keywords. Here they are retold in terms of flags."""

import re
from collections.abc import Callable

from bedcore.cli.rendering.flags import flag as flag
from bedcore.cli.rendering.flags import in_flags as worded
from bedcore.cli.rendering.flags import quoted as quoted

_MOST_CHOICES = 20
_SWITCHES = {
    "day_first": "--day-first or --month-first",
    "week_ending": "--week-ending or --week-starting",
    "cumulative": "--cumulative or --not-cumulative",
}
_RETOLD: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"Set cumulative to false": "Pass --not-cumulative",
    r"Set week_ending": f"Pass {_SWITCHES['week_ending']}",
    r"Set (cumulative|decimal|encoding|suppressed)\b": r"Pass --\1",
    r"\b([Ss]et|[Uu]se) (share|where)\b": r"\1 --\2",
    r"Read it as a forecast": "Only `bedcore calibrate` takes one, and not with --history",
    r"with period_days=": "with --period-days ",
    r"with the scenario's period_days": "without --period-days",
    r'resolution "(\w+)"(?: or "(\w+)")?': lambda found: (
        "--resolution " + " or ".join(filter(None, found.groups()))
    ),
    r"^(share|start|as_of|period|periods|resolution|missing|repeated|suppressed|isolation_beds"
    r"|isolation_patients|ordinary_patients|waiting|last_epidemic|last_elective|peak_period)"
    r"(?= must | cannot be | is \d)": lambda found: flag(found[1]),
}


def retold(text: str) -> str:
    text = worded(text)
    for pattern, replacement in _RETOLD.items():
        text = re.sub(pattern, replacement, text)
    return text
