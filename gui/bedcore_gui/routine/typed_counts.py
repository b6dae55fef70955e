"""A few labelled boxes that each take a whole number, or nothing."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtWidgets import QWidget

from bedcore import InputError
from bedcore_gui.widgets import NumberEntry, caption, form


class TypedCounts(QWidget):
    """`fields` has a label and a tooltip for each name. Enter in any box calls `entered`."""

    def __init__(
        self,
        fields: Mapping[str, tuple[str, str]],
        entered: Callable[[], object],
        first: tuple[QWidget, QWidget] | None = None,
    ) -> None:
        super().__init__()
        self._labels = {name: label for name, (label, _) in fields.items()}
        self._shown: dict[str, object] = {}
        self.entries = {name: NumberEntry(label) for name, label in self._labels.items()}
        self.form = form()
        self.setLayout(self.form)
        if first:
            self.form.addRow(*first)
        for name, entry in self.entries.items():
            entry.setToolTip(f"<p>{fields[name][1]}</p>")
            entry.returnPressed.connect(entered)
            self.form.addRow(caption(self._labels[name], buddy=entry), entry)

    @property
    def is_untouched(self) -> bool:
        return all(entry.value == self._shown.get(name) for name, entry in self.entries.items())

    def show_values(self, values: Mapping[str, Any]) -> None:
        for entry in self.entries.values():
            entry.clear()
        self._shown = {}
        self.offer(values)

    def offer(self, values: Mapping[str, Any]) -> None:
        """Show values in the boxes that the user has not typed in."""
        for name, entry in self.entries.items():
            if entry.value == self._shown.get(name):
                entry.show_value(values.get(name))
        self._shown = {name: values.get(name) for name in self.entries}

    def show_rows(self, names: Iterable[str], *, shown: bool) -> None:
        for name in names:
            self.form.setRowVisible(self.entries[name], shown)

    def focus(self) -> None:
        entry = next(iter(self.entries.values()))
        entry.setFocus()
        entry.selectAll()

    def changed(self) -> dict[str, Any]:
        """The counts that differ from those shown. Raises InputError, and marks it, if one is not a count."""
        typed = {
            name: e.value for name, e in self.entries.items() if e.value not in (None, self._shown.get(name))
        }
        faulty = [name for name, value in typed.items() if not isinstance(value, int) or value < 0]
        for name, entry in self.entries.items():
            entry.mark(faulty=name in faulty)
        if faulty:
            raise InputError(f"“{self._labels[faulty[0]]}” must be a whole number, 0 or more.")
        return typed
