"""Keeping the comment beside a value true when the value changes."""

import math
import re

_PERCENTAGE = re.compile(r"(\d+(?:\.\d+)?)\s*(?:%|per ?cent)")
_ABOUT_THE_FIGURE = re.compile(r"\d|\b(?:assumed|measured|estimated?|guess(?:ed)?|made.up)\b", re.IGNORECASE)
_DATED = re.compile(r"# was (?P<value>[^#]*?)  (?P<comment>#.*)")
_LONGEST_VALUE = 40


def comment_after_change(comment: str, old: str, new: str) -> str:
    """The comment to stand beside `new`, which replaces `old`. Both are as the file writes them.

    One that only says the old value as a percentage goes. One that gives figures or a source is kept, and
    says which value it spoke of. Any other explains the key, and stays.
    """
    if dated := _DATED.fullmatch(comment):
        return dated["comment"] if dated["value"] == new else comment
    if any(_restates(float(found) / 100, old) for found in _PERCENTAGE.findall(comment)):
        return ""
    if not _ABOUT_THE_FIGURE.search(comment):
        return comment
    is_short = len(old) <= _LONGEST_VALUE and not {"#", "\n"} & set(old)
    return f"# was {old if is_short else 'otherwise'}  {comment}"


def _restates(share: float, old: str) -> bool:
    """Such as 30% for 0.3, or for growth of 1.3 or 0.7."""
    numbers = map(float, re.findall(r"\d+(?:\.\d+)?", old))
    return any(math.isclose(share, meant, abs_tol=0.005) for n in numbers for meant in (n, abs(n - 1)))
