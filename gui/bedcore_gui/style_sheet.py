"""The widgets' style sheet and icons. `theme` fills in the colours."""

from string import Template

STYLE = Template("""
QToolTip { color: $text; background: $surface; border: 1px solid $border; padding: 5px; }
QLabel[role="title"] { font-size: ${title_size}pt; font-weight: 600; }
QLabel[role="heading"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="headline"] { font-size: ${headline_size}pt; font-weight: 600; }
QFrame[role="warning-bar"] { background: $warning_surface; border-radius: 6px; }
QFrame[role="answer-bar"] { background: $accent_surface; border-radius: 6px; }
QLabel[role="error"] { color: $error; }
QLabel[role="warning"] { background: $warning_surface; border-radius: 6px; padding: 8px; }
QLabel[role="failure"] { color: $error; background: $error_surface; border-radius: 6px; padding: 8px; }
QLabel[role="answer"] { background: $accent_surface; border-radius: 6px; padding: 8px; }
QLabel[role="notice"] {
    background: $warning_surface; border: 1px solid $border; border-radius: 6px; padding: 8px 16px;
}
QFrame[role="card"] { background: $surface; border: 1px solid $grid; border-radius: 8px; }
QPlainTextEdit { background: $surface; border: 1px solid $border; border-radius: 5px; }
QLineEdit, QComboBox {
    background: $surface; border: 1px solid $border; border-radius: 5px; padding: 2px 5px;
}
QLineEdit:read-only { background: $window; }
QLineEdit:focus, QPlainTextEdit:focus, QComboBox:focus { border-color: $accent; }
QLineEdit[faulty="true"], QComboBox[faulty="true"] { border-color: $error; background: $error_surface; }
QComboBox { combobox-popup: 0; selection-background-color: $accent; selection-color: $on_accent; }
QComboBox QAbstractItemView {
    background: $surface; border: 1px solid $border; outline: none;
    selection-background-color: $accent; selection-color: $on_accent;
}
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
QPushButton[role="guess"] {
    background: $warning_surface; border-color: $warning_surface; padding: 0 3px; font-size: ${small_size}pt;
}
QPushButton[role="guess"]:focus, QPushButton[role="guess"]:hover { border-color: $accent; }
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
ICONS = {
    "down": "M4 6l4 4 4-4",
    "left": "M10 4l-4 4 4 4",
    "right": "M6 4l4 4-4 4",
    "tick": "M3.5 8.5l3 3 6-7",
    "bed": "M1.5 3v10M1.5 10.5h13M14.5 13v-4.5a2 2 0 0 0-2-2h-5v4M4.5 7.6v.4",
    "table": "M2.5 3h11v10h-11zM2.5 6.3h11M2.5 9.6h11M6.5 3v10",
    "calendar": "M2.5 3.5h11v10h-11zM2.5 7h11M5.5 2v3M10.5 2v3",
}
