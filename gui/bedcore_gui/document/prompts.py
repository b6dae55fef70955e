"""Every question that opening, saving and exporting put to the user. Tests replace these functions."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

_KINDS = {"bedcore": "Seasons", "toml": "Scenarios", "xlsx": "Excel workbooks"}
_Role = QMessageBox.ButtonRole


def unsaved_changes(parent: QWidget, title: str) -> str:
    """One of "save", "discard" and "cancel"."""
    buttons = {
        "save": ("&Save", _Role.AcceptRole),
        "discard": ("&Don’t Save", _Role.DestructiveRole),
        "cancel": ("Cancel", _Role.RejectRole),
    }
    return _ask(parent, f"Save the changes to “{title}”?", "If you don’t, they will be lost.", buttons)


def recover(parent: QWidget, title: str, when: str) -> str:
    """One of "recover", "discard" and "cancel", which keeps the work for another time."""
    buttons = {
        "recover": ("&Recover", _Role.AcceptRole),
        "discard": ("&Discard", _Role.DestructiveRole),
        "cancel": ("Ask Next Time", _Role.RejectRole),
    }
    detail = f"bedcore did not close properly. The changes date from {when}."
    return _ask(parent, f"Recover the unsaved changes to “{title}”?", detail, buttons)


def overwrite(parent: QWidget, title: str) -> bool:
    buttons = {"cancel": ("Cancel", _Role.RejectRole), "overwrite": ("&Overwrite", _Role.DestructiveRole)}
    detail = "Saving would replace those changes. To keep both versions, use Save As."
    return _ask(parent, f"“{title}” was changed outside this window.", detail, buttons) == "overwrite"


def restore(parent: QWidget, headline: str, when: str) -> bool:
    buttons = {"restore": ("&Restore", _Role.AcceptRole), "cancel": ("Cancel", _Role.RejectRole)}
    detail = (
        f"Restore the backup made on {when}? Anything that is not in it must be entered again. The file as "
        "it is now will be kept among the backups."
    )
    return _ask(parent, headline, detail, buttons) == "restore"


def after_today(parent: QWidget, when: str) -> bool:
    """Whether to take counts that are dated after today."""
    buttons = {"cancel": ("Leave Them Out", _Role.RejectRole), "take": ("&Take Them", _Role.AcceptRole)}
    detail = "The date may be a slip. If you take them, the advice will be for the day after."
    return _ask(parent, f"There are counts for {when}, which is after today.", detail, buttons) == "take"


def file_changed(parent: QWidget, name: str, differences: str, may_accept: bool) -> str:
    """One of "again", "accept" and "cancel"."""
    buttons = {"again": ("Choose &Again…", _Role.ActionRole), "cancel": ("Cancel", _Role.RejectRole)}
    buttons |= {"accept": ("&Take It As It Is", _Role.DestructiveRole)} if may_accept else {}
    return _ask(parent, f"{name} has changed, so nothing was taken from it.", differences, buttons)


def replace_counts(parent: QWidget, name: str, conflicts: str) -> bool:
    buttons = {"cancel": ("Cancel", _Role.RejectRole), "take": ("&Take Them", _Role.DestructiveRole)}
    headline = f"The counts in {name} do not carry on this season’s. Take them?"
    return _ask(parent, headline, conflicts, buttons) == "take"


def done_when(parent: QWidget, day: str) -> str:
    """One of "today", "then" and "cancel"."""
    buttons = {
        "today": ("&Today", _Role.AcceptRole),
        "then": (f"&On {day}", _Role.AcceptRole),
        "cancel": ("Cancel", _Role.RejectRole),
    }
    detail = "A ward’s days to get ready, and the week’s referrals, count from that day."
    return _ask(parent, f"This advice was for {day}. When was it done?", detail, buttons)


def choose_again(parent: QWidget, headline: str, detail: str) -> bool:
    buttons = {"again": ("Choose &Again…", _Role.AcceptRole), "cancel": ("Cancel", _Role.RejectRole)}
    return _ask(parent, headline, detail, buttons) == "again"


def send_to_printer(parent: QWidget, title: str, paint: Callable[[QPagedPaintDevice], object]) -> None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    dialog = QPrintDialog(printer, parent)
    if dialog.exec():
        paint(printer)
    dialog.deleteLater()


def error(parent: QWidget, headline: str, detail: str) -> None:
    lines = detail.splitlines()
    shown = "\n".join([*lines[:15], f"and {len(lines) - 15} more"]) if len(lines) > 16 else detail
    _ask(parent, headline, shown, {"cancel": ("OK", _Role.RejectRole)})


def file_to_open(parent: QWidget, folder: Path) -> Path | None:
    kinds = "Seasons and scenarios (*.bedcore *.toml);;All files (*)"
    name, _ = QFileDialog.getOpenFileName(parent, "Open a season or a scenario", str(folder), kinds)
    return Path(name) if name else None


def data_to_open(parent: QWidget, folder: Path) -> Path | None:
    kinds = "Data files (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.parquet *.arrow *.gz);;All files (*)"
    name, _ = QFileDialog.getOpenFileName(parent, "Import counts or a forecast", str(folder), kinds)
    return Path(name) if name else None


def folder_to_fill(parent: QWidget, start: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, "Choose where the new folder goes", str(start))
    return Path(name) if name else None


def file_to_save(parent: QWidget, suggestion: Path) -> Path | None:
    """A file of the same kind as `suggestion`."""
    suffix = suggestion.suffix.lstrip(".") or "toml"
    kinds = f"{_KINDS.get(suffix, f'{suffix.upper()} files')} (*.{suffix});;All files (*)"
    is_season = suffix == "bedcore"
    title = "Choose where to keep the season" if is_season else "Save As"
    dialog = QFileDialog(parent, title, str(suggestion.parent), kinds)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite, is_season)  # A season never replaces a file.
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)  # Added before the dialog asks about overwriting.
    dialog.selectFile(suggestion.name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def _ask(parent: QWidget, headline: str, detail: str, buttons: Mapping[str, tuple[str, _Role]]) -> str:
    # One plain text: informative text would read a user's <b> as markup on some platforms.
    box = QMessageBox(QMessageBox.Icon.Warning, "bedcore", f"{headline}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    made = {answer: box.addButton(label, role) for answer, (label, role) in buttons.items()}
    default = next(iter(made.values()))
    default.setProperty("role", "primary")
    default.style().polish(default)
    box.setDefaultButton(default)
    box.setEscapeButton(made["cancel"])
    box.exec()
    clicked = next((answer for answer, button in made.items() if button is box.clickedButton()), "cancel")
    box.deleteLater()
    return clicked
