"""Light and dark looks for the whole app, and the named colours of its charts.

Call `theme()` once before building windows. A chart reads `theme().colours`, and again on `theme().changed`.
A label takes a look from `setProperty("role", ...)`: headline, title, heading, muted, error, warning,
failure, answer or notice; a frame: card, warning-bar or answer-bar; a button: primary, alert, link, segment,
guess or quiet.
"""

from dataclasses import asdict, dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTemporaryDir, Signal
from PySide6.QtGui import QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from bedcore_gui.document.storage import settings
from bedcore_gui.style_sheet import ICONS, STYLE

MODES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}
_FONT_SIZES = {"small_size": 0.85, "title_size": 1.35, "headline_size": 1.7}


@dataclass(frozen=True)
class Colours:
    """Colours as "#rrggbb". Those for data are Okabe and Ito's colour-blind-safe set, lighter on dark."""

    window: str
    surface: str
    text: str
    muted: str
    border: str
    grid: str
    accent: str
    on_accent: str
    accent_surface: str
    error: str
    error_surface: str
    warning_surface: str
    isolation: str
    ordinary: str
    waiting: str
    referrals: str
    shortage: str
    extra: str
    capacity: str


# fmt: off
LIGHT = Colours(
    window="#f3f5f7", surface="#ffffff", text="#1c2530", muted="#5d6977", border="#cbd2da", grid="#e4e8ed",
    accent="#0067a3", on_accent="#ffffff", accent_surface="#e0eef7",
    error="#b3261e", error_surface="#fdf0ee", warning_surface="#fdf3d8",
    isolation="#e69f00", ordinary="#0072b2", waiting="#cc79a7", referrals="#009e73", shortage="#d55e00",
    extra="#56b4e9", capacity="#5d6977",
)
DARK = Colours(
    window="#171b20", surface="#21262d", text="#e5e9ee", muted="#9ba6b3", border="#434c58", grid="#303740",
    accent="#62b6ea", on_accent="#0d1b25", accent_surface="#213a4c",
    error="#ff9a8f", error_surface="#3b2524", warning_surface="#40361a",
    isolation="#f0b030", ordinary="#3d94d1", waiting="#dc93bb", referrals="#2cbd95", shortage="#f0762b",
    extra="#9ad5f7", capacity="#9ba6b3",
)
# fmt: on


class Theme(QObject):
    """The look in force. `mode` is a key of MODES, and is remembered between runs."""

    changed = Signal()

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._application = application
        self._icons = QTemporaryDir()  # Style sheets take images only from files.
        application.aboutToQuit.connect(self._icons.remove)
        stored = str(settings().value("theme"))
        self.mode = stored if stored in MODES else "system"
        self.colours = LIGHT
        application.setStyle("Fusion")
        application.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def set_mode(self, mode: str) -> None:
        self.mode = mode
        settings().setValue("theme", mode)
        self._apply()

    def menu(self, parent: QWidget) -> QMenu:
        """A Theme submenu, for a View menu."""
        menu = QMenu("&Theme", parent)
        group = QActionGroup(menu)
        for mode, label in MODES.items():
            action = group.addAction(label)
            action.setCheckable(True)
            action.setChecked(mode == self.mode)
            action.setData(mode)
        menu.addActions(group.actions())
        group.triggered.connect(lambda action: self.set_mode(action.data()))
        return menu

    def icon_file(self, name: str) -> str:
        """The path of a small outline icon in the current colours, such as "down" or "table"."""
        return (self._icon_folder() / f"{name}.svg").as_posix()

    def _icon_folder(self) -> Path:
        return Path(self._icons.filePath("dark" if self.colours is DARK else "light"))

    def _apply(self) -> None:
        system_is_dark = self._application.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.colours = DARK if self.mode == "dark" or (self.mode == "system" and system_is_dark) else LIGHT
        self._write_icons()
        self._application.setPalette(_palette(self.colours))
        points = self._application.font().pointSizeF()
        sizes = {name: round(times * points) for name, times in _FONT_SIZES.items()}
        icons = self._icon_folder().as_posix()
        self._application.setStyleSheet(STYLE.substitute(asdict(self.colours), icons=icons, **sizes))
        self.changed.emit()

    def _write_icons(self) -> None:
        if not self._icons.isValid():
            return
        self._icon_folder().mkdir(parents=True, exist_ok=True)
        for name, outline in ICONS.items():
            colour = self.colours.on_accent if name == "tick" else self.colours.muted
            Path(self.icon_file(name)).write_text(
                '<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16" viewBox="0 0 16 16">'
                f'<path d="{outline}" fill="none" stroke="{colour}" stroke-width="1.4" '
                'stroke-linecap="round" stroke-linejoin="round"/></svg>',
                encoding="utf-8",
            )


def theme() -> Theme:
    """The running application's theme, applied on first use."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application.findChild(Theme, options=Qt.FindChildOption.FindDirectChildrenOnly) or Theme(
        application
    )


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    text_roles = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (colours.text, text_roles),
        (colours.surface, (role.Base, role.ToolTipBase)),
        (colours.window, (role.AlternateBase,)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Highlight, role.Link, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in text_roles:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.muted))
    return palette
