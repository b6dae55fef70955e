"""The whole side panel: preview, forms, and a line of help."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QApplication, QPushButton, QScrollArea, QVBoxLayout, QWidget

from bedcore.scenario import FIELDS
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.editors import PerPeriodEditor
from bedcore_gui.forms.field_row import FieldRow
from bedcore_gui.forms.field_words import explanation
from bedcore_gui.forms.groups import group_of, grouped_fields
from bedcore_gui.forms.period_dialog import PeriodDialog
from bedcore_gui.forms.preview import EpidemicPreview, OutlookFunction
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.forms.section import Section

WIDTH = 340
_INVITATION = "Select a field to see what it means."


class ScenarioPanel(QWidget):
    """Edits every key of `document`. `rows` has the line for each key, `sections` the card for each group."""

    def __init__(
        self, document: ScenarioDocument, outlook_of: OutlookFunction, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._dialog: PeriodDialog | None = None
        self.preview = EpidemicPreview(document, outlook_of)
        self.sections = {
            group: Section(document, group, fields) for group, fields in grouped_fields().items()
        }
        self.rows = {key: row for section in self.sections.values() for key, row in section.rows.items()}
        for key, row in self.rows.items():
            if isinstance(row.editor, PerPeriodEditor):
                row.editor.table_requested.connect(partial(self.edit_periods, key))

        self.help = plain_label(_INVITATION, "muted")
        self.help.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.help.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.help.setContentsMargins(4, 0, 0, 0)
        self.attention = QPushButton()
        self.attention.setProperty("role", "alert")
        self.attention.clicked.connect(self.show_first_problem)
        self._scroll = self._scrolling_sections()

        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 0, 4)
        column.setSpacing(6)
        for widget in (self.preview, self._scroll, self.attention, self.help):
            holder = QVBoxLayout()
            holder.setContentsMargins(0, 0, 0 if widget is self._scroll else 10, 0)  # The scroll bar's width.
            holder.addWidget(widget)
            column.addLayout(holder, int(widget is self._scroll))
        self.preview.setHidden(bool(document.counted_keys))
        self.setMinimumWidth(max(WIDTH, self.fontMetrics().horizontalAdvance("0" * 42)))

        document.problems_changed.connect(self._count_problems)
        self._count_problems()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._explain)

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 600)

    def show_field(self, key: str) -> None:
        """Unfold a field, scroll to it and give it the keyboard."""
        self.sections[group_of(FIELDS[key])].reveal(key)
        row = self.rows[key]
        row.editor.setFocus(Qt.FocusReason.TabFocusReason)
        # Once the unfolded rows have been laid out.
        QTimer.singleShot(20, row, partial(self._scroll.ensureWidgetVisible, row, 0, 80))

    def show_first_problem(self) -> None:
        if key := next((key for key in FIELDS if key in self._document.problems), None):
            self.show_field(key)

    def edit_periods(self, key: str) -> PeriodDialog:
        """Open the table of per-period values at `key`'s column."""
        self._dialog = self._dialog or PeriodDialog(self._document, self)
        self._dialog.show_key(key)
        return self._dialog

    def _scrolling_sections(self) -> QScrollArea:
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(6)
        for section in self.sections.values():
            column.addWidget(section)
            section.refresh()
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        scroll.setWidget(page)
        return scroll

    def _count_problems(self) -> None:
        count = len(self._document.problems)
        self.attention.setText(
            "1 field needs attention: show it"
            if count == 1
            else f"{count} fields need attention: show the first"
        )
        self.attention.setVisible(count > 0)

    def _explain(self, _old: QWidget | None, focused: QWidget | None) -> None:
        while focused is not None and not isinstance(focused, FieldRow):
            focused = focused.parentWidget()
        if focused is not None and self.isAncestorOf(focused):
            self.help.setText(explanation(self._document.scenario, focused.field))
