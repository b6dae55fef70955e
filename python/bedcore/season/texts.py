"""Text on its way into the file and out, so that no reader meets another front end's option names."""

import json
import re
from dataclasses import asdict
from typing import Any

from bedcore.scenario import FIELDS
from bedcore.support.messages import Message, Option, worded

_MARK = "\0"


def as_json(value: Any) -> str:
    return json.dumps(value, default=str, separators=(",", ":"))


def stored_parts(text: str) -> list[object]:
    return [asdict(part) if isinstance(part, Option) else part for part in Message(text).parts]


def restored(parts: list[Any]) -> Message:
    return Message(
        *(p if isinstance(p, str) else Option(p["name"], p["value"], tuple(p["choices"])) for p in parts)
    )


def for_the_record(text: str) -> str:
    """With a scenario's keys by their labels, and without later sentences that tell which option to pass."""

    def say(option: Option) -> str:
        return f"“{FIELDS[option.name].label}”" if option.name in FIELDS else f"{_MARK}{option}"

    first, *rest = re.split(r"(?<=\.) ", worded(text, say))
    return " ".join([first.replace(_MARK, ""), *(sentence for sentence in rest if _MARK not in sentence)])
