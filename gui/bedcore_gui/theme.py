"""Light and dark looks for the whole app, and the named colours of its charts.

Call `theme()` once before building windows. A chart reads `theme().colours`, and again on `theme().changed`.
A label takes a look from `setProperty("role", ...)`: title, heading, muted, error, warning, failure,
answer or notice; a frame: card; a button: primary, alert, link, segment or quiet.
"""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, Qt, QTemporaryDir, Signal
from PySide6.QtGui import QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from bedcore_gui.document.storage import settings

MODES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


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

    @property
    def categories(self) -> tuple[str, ...]:
        """Seven distinct colours, for regions, policies or parts of a cost."""
        series = (self.ordinary, self.isolation, self.referrals, self.waiting, self.extra, self.shortage)
        return (*series, self.capacity)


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

_STYLE = Template("""
QToolTip { color: $text; background: $surface; border: 1px solid $border; padding: 5px; }
QLabel[role="title"] { font-size: ${title_size}pt; font-weight: 600; }
QLabel[role="heading"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="error"] { color: $error; }
QLabel[role="warning"] { background: $warning_surface; border-radius: 6px; padding: 8px; }
QLabel[role="failure"] { color: $error; background: $error_surface; border-radius: 6px; padding: 8px; }
QLabel[role="answer"] { background: $accent_surface; border-radius: 6px; padding: 8px; }
QLabel[role="notice"] {
    background: $warning_surface; border: 1px solid $border; border-radius: 6px; padding: 8px 16px;
}
QFrame[role="card"] { background: $surface; border: 1px solid $grid; border-radius: 8px; }
QLineEdit, QComboBox {
    background: $surface; border: 1px solid $border; border-radius: 5px; padding: 2px 5px;
}
QLineEdit:read-only { background: $window; }
QLineEdit:focus, QComboBox:focus { border-color: $accent; }
QLineEdit[faulty="true"], QComboBox[faulty="true"] { border-color: $error; background: $error_surface; }
QComboBox::drop-down { border: none; width: 22px; }
QComboBox::down-arrow { image: url("$icons/down.svg"); }
QPushButton, QToolButton {
    color: $text; background: $surface; border: 1px solid $border; border-radius: 5px;
    padding: 4px 12px; outline: none;
}
QToolButton { padding: 2px; }
QToolBar { border: none; spacing: 4px; padding: 4px; }
QToolBar QToolButton, QCalendarWidget QToolButton { background: none; border-color: transparent; }
QPushButton:hover, QToolButton:hover, QPushButton:checked { background: $accent_surface; }
QPushButton:focus, QToolButton:focus { border-color: $accent; }
QPushButton:disabled { color: $muted; background: $window; border-color: $grid; }
QPushButton[role="primary"]:enabled { background: $accent; color: $on_accent; border-color: $accent; }
QPushButton[role="primary"]:focus { border-color: $text; }
QPushButton[role="alert"] { color: $error; background: $error_surface; border-color: $error_surface; }
QPushButton[role="alert"]:focus { border-color: $error; }
QPushButton[role="link"], QPushButton[role="heading"] {
    background: none; border-color: transparent; padding: 2px 0; text-align: left;
}
QPushButton[role="link"] { color: $accent; }
QPushButton[role="heading"] { font-weight: 600; }
QPushButton[role="link"]:focus, QPushButton[role="heading"]:focus {
    color: $accent; text-decoration: underline;
}
QPushButton[role="segment"] { color: $muted; border-color: $grid; padding: 3px 4px; }
QPushButton[role="segment"]:checked { color: $accent; border-color: $accent_surface; }
QPushButton[role="segment"]:focus { border-color: $accent; }
QPushButton[role="quiet"] { color: $muted; background: none; border: none; padding: 3px 6px; }
QPushButton[role="quiet"]:hover { background: $accent_surface; }
QPushButton::menu-indicator { image: url("$icons/down.svg"); subcontrol-position: right center; left: -4px; }
QGraphicsView { border: 1px solid $surface; }
QGraphicsView:focus { border-color: $accent; }
QCheckBox::indicator { width: 15px; height: 15px; border: 1px solid $muted; border-radius: 4px; }
QCheckBox::indicator:checked { background: $accent; border-color: $accent; image: url("$icons/tick.svg"); }
QCheckBox::indicator:focus { border-color: $text; }
QScrollArea, QAbstractScrollArea::corner, QTabWidget::pane { border: none; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 2px; min-width: 6px; min-height: 24px; }
QScrollBar::handle:horizontal { min-width: 24px; min-height: 6px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QTabBar::tab { color: $muted; padding: 8px 14px; border-bottom: 2px solid transparent; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { color: $accent; }
QTextBrowser { border: 1px solid $grid; border-radius: 8px; padding: 4px; background: $surface; }
QTableView {
    border: 1px solid $grid; gridline-color: $grid;
    selection-background-color: $accent_surface; selection-color: $text;
}
QTableView::item { padding: 0 5px; }
QTableView::item:selected { background: $accent_surface; color: $text; }
QHeaderView::section, QTableCornerButton::section {
    background: $window; color: $muted; border: none; border-bottom: 1px solid $grid; padding: 4px 8px;
}
QCalendarWidget QTableView { border-color: $border; }
QCalendarWidget QToolButton::menu-indicator { image: none; }
#qt_calendar_navigationbar { background: $accent_surface; }
#qt_calendar_prevmonth { qproperty-icon: url("$icons/left.svg"); }
#qt_calendar_nextmonth { qproperty-icon: url("$icons/right.svg"); }
QProgressBar { background: $grid; border: none; border-radius: 3px; text-align: center; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QSplitter::handle { background: $grid; }
QStatusBar::item { border: none; }
""")

# Outlines on a 16 × 16 grid.
_ICONS = {
    "down": "M4 6l4 4 4-4",
    "left": "M10 4l-4 4 4 4",
    "right": "M6 4l4 4-4 4",
    "tick": "M3.5 8.5l3 3 6-7",
    "bed": "M1.5 3v10M1.5 10.5h13M14.5 13v-4.5a2 2 0 0 0-2-2h-5v4M4.5 7.6v.4",
    "table": "M2.5 3h11v10h-11zM2.5 6.3h11M2.5 9.6h11M6.5 3v10",
    "calendar": "M2.5 3.5h11v10h-11zM2.5 7h11M5.5 2v3M10.5 2v3",
}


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
        title_size = round(1.35 * self._application.font().pointSizeF())
        icons = self._icon_folder().as_posix()
        self._application.setStyleSheet(
            _STYLE.substitute(asdict(self.colours), icons=icons, title_size=title_size)
        )
        self.changed.emit()

    def _write_icons(self) -> None:
        if not self._icons.isValid():
            return
        self._icon_folder().mkdir(parents=True, exist_ok=True)
        for name, outline in _ICONS.items():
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
