"""What a reader has to say about a file."""

from dataclasses import dataclass, field


@dataclass
class Findings:
    """`notes` say what was assumed. `warnings` are doubts that could change the plan, and travel with it."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def extend(self, other: "Findings") -> None:
        self.notes += [note for note in other.notes if note not in self.notes]
        self.warnings += [warning for warning in other.warnings if warning not in self.warnings]
