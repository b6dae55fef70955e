"""Warnings on their way into the file and out, so that no reader meets another front end's option names."""

import re
from dataclasses import asdict
from typing import Any

from bedcore.support.messages import Message, Option, worded

_MARK = "\0"


def stored_parts(text: str) -> list[object]:
    return [asdict(part) if isinstance(part, Option) else part for part in Message(text).parts]


def restored(parts: list[Any]) -> Message:
    return Message(
        *(p if isinstance(p, str) else Option(p["name"], p["value"], tuple(p["choices"])) for p in parts)
    )


def for_the_record(text: str) -> str:
    """Without the sentences that say which option to set, unless there are no others."""
    sentences = re.split(r"(?<=\.) ", worded(text, lambda _: _MARK))
    return " ".join(sentence for sentence in sentences if _MARK not in sentence) or str(text)
