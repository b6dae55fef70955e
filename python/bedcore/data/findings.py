"""What a reader has to say about a file."""

from dataclasses import dataclass, field

from bedcore.support.messages import Message, Question


class Stopped(Question):
    """The warning that the rows chosen end while the rest of the file goes on."""


class SoleSite(Message):
    """The note that names a file's only site, which is its second part."""


@dataclass
class Findings:
    """`notes` say what was assumed. `warnings` are doubts that could change the plan, and travel with it.

    `guesses` are warnings too, which stay with the reading for as long as it is used.
    """

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)
