"""From a file's bytes to TOML tables, however an editor saved it."""

import re
import tomllib
from typing import Any

from bedcore.errors import Problem, ScenarioError
from bedcore.support.encodings import evident_encoding

MAX_FILE_BYTES = 1_000_000

_NOT_TEXT = "is not a text file; a scenario is TOML text, as `bedcore new` writes"

_HINTS = (
    (r"[\u201c\u201d\u2018\u2019]", 'Use straight quotes (").'),
    (r"[\u00a0\u202f\u200b]", "The line holds an invisible special space; type it again."),
    (r"=\s*\d+[/.]\d+[/.]\d+", "Write dates as year-month-day: 2026-11-02."),
    (r"=\s*-?\d+[, ]\d", "Write numbers with a decimal point and no thousands separator: 1500.5."),
    (r"=\s*[\d.]+\s*%", "Write a percentage as a share: 0.4 for 40%."),
    (r"=\s*\.\d", "Write a digit before the decimal point: 0.5."),
    (r"^\s*name\s*=\s*[^\s\"']", "Put text in quotes."),
)


def refusal(message: str, source: str = "") -> ScenarioError:
    """The error for a file that is at fault as a whole."""
    return ScenarioError([Problem("", message)], source)


def decode(content: bytes, source: str) -> str:
    if len(content) > MAX_FILE_BYTES:
        raise refusal(f"is over {MAX_FILE_BYTES:,} bytes, too large to be a scenario file", source)
    encoding = evident_encoding(content) or "utf-8"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        text = _western_text(content) if encoding == "utf-8" else ""
        if not text:
            line = content.count(b"\n", 0, error.start) + 1
            unknown = f"line {line} is in an unknown encoding; save the file as UTF-8"
            raise refusal(_NOT_TEXT if b"\0" in content else unknown, source) from None
    if "\0" in text:
        raise refusal(_NOT_TEXT, source)
    return text


def _western_text(content: bytes) -> str:
    """Windows' Western code page has an accent here and there; other scripts come in long runs."""
    is_damaged_utf8 = not content.decode(errors="ignore").isascii()
    if is_damaged_utf8 or re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        return ""
    return content.decode("cp1252")


def with_unix_line_ends(text: str) -> str:
    return re.sub(r"\r+\n|\r", "\n", text)


def parse_toml(text: str) -> dict[str, Any]:
    text = with_unix_line_ends(text)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise refusal(_syntax_message(text, str(error))) from None
    except (RecursionError, ValueError):
        raise refusal("is not a scenario: a value is too long or nested too deeply") from None
    if not tables:
        raise refusal("is empty; `bedcore new` writes a scenario to start from")
    return tables


def _syntax_message(text: str, reason: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", reason)
    if place is None:
        return f"is not valid TOML: {reason}"
    line = text.split("\n")[int(place[1]) - 1].strip(" \t")[:80]
    cause = reason[: place.start()].replace("Cannot overwrite a value", "This key is given twice")
    hint = next((f" {hint}" for pattern, hint in _HINTS if re.search(pattern, line.split("#")[0])), "")
    return f"line {place[1]} is not valid TOML: {line!r}. {cause}.{hint}"
