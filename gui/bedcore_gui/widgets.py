"""Small parts that pages and dialogs share."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.locale_text import format_number, parse_number
from bedcore_gui.forms.rows import plain_label, toggle

Part = QWidget | QLayout | None
"""None is stretchy space."""


def _filled(box: QBoxLayout, parts: Sequence[Part], grow: Sequence[int], spacing: int) -> QBoxLayout:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(spacing)
    for index, part in enumerate(parts):
        stretch = grow[index] if index < len(grow) else 0
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, stretch)
        else:
            box.addWidget(part, stretch)
    return box


def row(*parts: Part, grow: Sequence[int] = (), spacing: int = 8) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, grow, spacing)


def column(*parts: Part, grow: Sequence[int] = (), spacing: int = 8) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, grow, spacing)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    """The widget fills the space, and scrolls only where the screen is too small for it."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    return area


def card(layout: QLayout) -> QFrame:
    return as_card(QFrame(), layout)


def as_card(frame: QFrame, layout: QLayout) -> QFrame:
    frame.setProperty("role", "card")
    layout.setContentsMargins(14, 10, 14, 10)
    frame.setLayout(layout)
    return frame


def caption(text: str = "", role: str = "", buddy: QWidget | None = None) -> QLabel:
    """A plain label on one line."""
    label = plain_label(text, role)
    label.setWordWrap(False)
    if buddy:
        label.setBuddy(buddy)
    return label


def invitation(title: str, text: str, *buttons: QPushButton) -> QFrame:
    """What stands in for results that need something from the user first."""
    heading, words = caption(title, "title"), plain_label(text)
    words.setFixedWidth(words.fontMetrics().horizontalAdvance("0" * 66))
    for label in (heading, words):
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return card(column(None, heading, row(None, words, None), row(None, *buttons, None), None, spacing=14))


def say(label: QLabel, text: str) -> None:
    """Show a label only while it has something to say."""
    label.setText(text)
    label.setVisible(bool(text))


def button(text: str, pressed: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setProperty("role", role)
    made.setToolTip(tip and f"<p>{tip}</p>")
    made.clicked.connect(lambda: pressed())
    return made


def form() -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(5)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


class Notice(QFrame):
    """A warning with buttons beside it, shown only while it has something to say."""

    def __init__(self, *buttons: QPushButton, role: str = "warning") -> None:
        super().__init__()
        self.setProperty("role", f"{role}-bar")
        self.label = selectable(plain_label())
        self.buttons = buttons
        layout = row(self.label, *buttons, grow=[1])
        layout.setContentsMargins(10, 5, 6, 5)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        self.label.setText(text)
        self.setVisible(bool(text))


class Picker(QComboBox):
    """A choice of values by their labels. `activated` fires only for the user's own choice."""

    def __init__(self, name: str, choices: Iterable[tuple[str, object]] = (), letters: int = 12) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setMaxVisibleItems(20)
        self.values: list[object] = []
        self.offer(choices)

    @property
    def value(self) -> object:
        return self.values[self.currentIndex()] if self.values else None

    def offer(self, choices: Iterable[tuple[str, object]], chosen: object = None) -> None:
        pairs = list(choices)
        self.clear()
        self.values = [value for _, value in pairs]
        self.addItems([label for label, _ in pairs])
        self.select(chosen)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 40, 700))  # Names may be long.
        super().showPopup()

    def select(self, value: object) -> None:
        if value in self.values:
            self.setCurrentIndex(self.values.index(value))


class NumberEntry(Entry):
    def __init__(self, name: str, unit: str = "", digits: int = 0) -> None:
        super().__init__(unit)
        self.setAccessibleName(name)
        if digits:
            self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * digits) + 16)

    @property
    def value(self) -> float | str | None:
        """None if blank, and the text itself if it is not a number."""
        return parse_number(self.text())

    def show_value(self, value: float | None) -> None:
        self.setText(format_number(value))
        self.mark(faulty=False)

    def mark(self, *, faulty: bool) -> None:
        self.setProperty("faulty", faulty)
        self.style().polish(self)


class Views(QStackedWidget):
    """Widgets of which one shows at a time. `switch`, to be placed elsewhere, has a button for each."""

    def __init__(self, views: dict[str, QWidget]) -> None:
        super().__init__()
        self.buttons = QButtonGroup(self)
        for index, (label, view) in enumerate(views.items()):
            self.addWidget(view)
            choice = toggle(label, "segment")
            choice.setMinimumWidth(self.fontMetrics().horizontalAdvance(label) + 28)
            choice.setChecked(index == 0)
            self.buttons.addButton(choice, index)
        self.switch = row(*self.buttons.buttons(), spacing=4)
        self.buttons.idToggled.connect(self._follow)

    def _follow(self) -> None:
        self.setCurrentIndex(self.buttons.checkedId())


def selectable(label: QLabel) -> QLabel:
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label
