"""The one scenario that a window edits, with its undo history and the season that keeps it, if any."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from bedcore.errors import ScenarioError
from bedcore.scenario import FIELDS, Scenario, starter_text
from bedcore_gui.document.draft import Draft
from bedcore_gui.document.season_copy import SeasonCopy

if TYPE_CHECKING:
    from bedcore.season import Fingerprint, Season

Result = TypeVar("Result")


class ScenarioDocument(QObject):
    """A draft that may be half-edited, and `scenario`, the last valid state it was in.

    `problems` maps keys to messages, and is empty exactly when `scenario` is what the draft says.
    In a `season`, `season_copy` is what its file last said. `pins` are scenarios by letter: a season keeps
    its own, and others outlive the opening of another scenario, so that files can be compared.
    """

    draft_changed = Signal()
    """Any value, alternative or problem may have changed."""
    scenario_changed = Signal(object)
    """`scenario` has new values: time to solve again."""
    problems_changed = Signal()
    opened = Signal()
    """Another scenario took this one's place, with a fresh history."""
    status_changed = Signal()
    """`path`, `title` or `is_dirty` may have changed."""
    season_changed = Signal()
    """`season_copy`, `pins` or the season's log may have changed."""

    def __init__(self, scenario: Scenario | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.scenario = scenario or Scenario.from_toml(starter_text())
        self.draft = Draft.of(self.scenario)
        self.problems: dict[str, str] = {}
        self.path: Path | None = None
        self.season: Season | None = None
        self.season_copy: SeasonCopy | None = None
        self.fingerprint: Fingerprint | None = None
        self.lost: Fingerprint | None = None
        """What the season held before its file was replaced by one that lacks some of it."""
        self.pins: dict[str, Scenario] = {}
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self._saved: Draft | None = self.draft
        self._kept = self.scenario
        self._typing_run = 0

    @property
    def is_dirty(self) -> bool:
        return self.draft != self._saved

    @property
    def title(self) -> str:
        return self.path.name if self.path else " ".join(self.scenario.name.split()) or "Untitled"

    @property
    def counted_keys(self) -> frozenset[str]:
        """The keys that the season's counts and log decide, so that typing them would change nothing."""
        return self.season_copy.counted_keys if self.season_copy else frozenset()

    def value(self, key: str) -> Any:
        """The draft's value: see `Draft` for what it may be."""
        return self.draft.values[key]

    def set_value(self, key: str, value: Any, *, typing: bool = False) -> None:
        """Change one key. Successive `typing` changes to it are one undo step, until `finish_typing`."""
        run = (key, self._typing_run) if typing else None
        self._push(f"Change {FIELDS[key].label}", self.draft.with_values({key: value}), run)

    def finish_typing(self) -> None:
        self._typing_run += 1

    def set_values(self, changes: Mapping[str, Any], label: str) -> None:
        """Change several keys as one undo step named `label`."""
        self._push(label, self.draft.with_values(changes))

    def choose_way(self, table: str, way: int) -> None:
        """Use `ways[way]` of the table's entry in `bedcore.scenario.CHOICES`."""
        self._push("Switch alternative", self.draft.with_way(table, way))

    def replace_scenario(self, scenario: Scenario, label: str) -> None:
        """Take on a whole scenario, such as a calibrated one, as one undo step. The file stays the same."""
        self._push(label, Draft.of(scenario))

    def open(self, scenario: Scenario, path: Path | None = None, *, unsaved: Draft | None = None) -> None:
        """Start afresh on `scenario`, or on recovered `unsaved` work whose last valid state it was."""
        if self.season:
            self.season, self.season_copy, self.pins, self.lost = None, None, {}, None
        self._start(scenario, path, unsaved)

    def open_season(self, season: "Season", *, unsaved: Draft | None = None) -> None:
        """Start afresh on a season. Raises InputError, and changes nothing, if it cannot be read."""
        self._kept = self._read(season)
        self._start(self._kept, season.path, unsaved)

    def save(self, path: Path) -> None:
        """Raises ScenarioError while there are problems, and OSError if the file cannot be written."""
        self.draft.build().save(path)
        self.path, self._saved = path, self.draft
        self.finish_typing()
        self.status_changed.emit()

    def keep_edits(self) -> None:
        """Write valid edits to the season, beside anyone else's. Raises InputError if it cannot."""
        if self.season and self.is_dirty and not self.problems:
            self.season.change_scenario(self.scenario, base=self._kept)
            self._kept, self._saved = self.scenario, self.draft
            self.reread()
            self.status_changed.emit()

    def write(self, write: "Callable[[Season], Result]") -> Result:
        """Do something to the season, and show the result everywhere. Raises what `write` raises."""
        assert self.season
        result = write(self.season)
        self.reread()
        return result

    def reread(self) -> None:
        """Take in what the season's file holds. An edit in progress stays, and is merged when it is kept."""
        assert self.season
        kept = self._read(self.season)
        if not _alike(kept, self.scenario) and not self.is_dirty:
            self.history.clear()  # Undoing would silently take back the other person's change too.
            self._kept, self._saved = kept, Draft.of(kept)
            self._show(self._saved)
        self.season_changed.emit()

    def set_pin(self, letter: str, scenario: Scenario | None) -> None:
        """Pin a scenario, or with None unpin one. Raises InputError if the season cannot be written."""
        if self.season and not self.season.read_only:
            self.write(lambda season: season.pin(letter, scenario) if scenario else season.unpin(letter))
            return
        if scenario:
            self.pins[letter] = scenario
        else:
            del self.pins[letter]
        self.season_changed.emit()

    def _read(self, season: "Season") -> Scenario:
        # The fingerprint first, so that a write in between is noticed later.
        fingerprint = season.fingerprint
        kept = season.scenario
        season_copy = SeasonCopy.of(season)
        pins = season.pins
        seen = (self.lost or self.fingerprint) if season is self.season else _backed_up(season)
        self.lost = None if seen is None or seen == fingerprint or season.includes(seen) else seen
        self.season, self.fingerprint, self.pins = season, fingerprint, dict(pins)
        self.season_copy = season_copy
        return kept

    def _start(self, scenario: Scenario, path: Path | None, unsaved: Draft | None) -> None:
        previous, self.scenario = self.scenario, scenario
        self.path = path
        self.history.clear()
        draft = unsaved or Draft.of(scenario)
        self._saved = None if unsaved else draft
        self._show(draft, previous)
        self.opened.emit()
        self.season_changed.emit()

    def _push(self, label: str, draft: Draft, run: tuple[str, int] | None = None) -> None:
        if draft != self.draft:
            self.history.push(_Edit(self, label, draft, run))

    def _show(self, draft: Draft, previous: Scenario | None = None) -> None:
        previous, old_problems = previous or self.scenario, self.problems
        self.draft, self.problems = draft, {}
        try:
            self.scenario = draft.build()
        except ScenarioError as error:
            self.problems = {problem.key: problem.message for problem in reversed(error.problems)}
        self.draft_changed.emit()
        if self.problems != old_problems:
            self.problems_changed.emit()
        if not _alike(self.scenario, previous):
            self.scenario_changed.emit(self.scenario)
        self.status_changed.emit()


def _backed_up(season: "Season") -> "Fingerprint | None":
    """What the season held when it was last backed up, if its file has been replaced since."""
    return type(season)(season.fuller_backup).fingerprint if season.fuller_backup else None


def _alike(one: Scenario, other: Scenario) -> bool:
    """Notes change no result, but they do change what is said of it."""
    return one == other and one.notes == other.notes


class _Edit(QUndoCommand):
    def __init__(
        self, document: ScenarioDocument, label: str, after: Draft, run: tuple[str, int] | None
    ) -> None:
        super().__init__(label)
        self._document, self._before, self._after, self._run = document, document.draft, after, run

    def id(self) -> int:
        return -1 if self._run is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._run != self._run:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document.finish_typing()
        self._document._show(self._before)
