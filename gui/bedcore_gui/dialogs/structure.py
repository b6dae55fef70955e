"""Where the thesis's propositions hold in the solved scenario."""

from PySide6.QtWidgets import QDialogButtonBox, QWidget

import bedcore
from bedcore import RegionMap, Structure
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.table import Column, RecordTable
from bedcore_gui.widgets import Picker, caption, column, row

_ABOUT = (
    "The thesis behind bedcore proves that a simpler model has a tidy map. With whole beds and real limits, "
    "that need not be so, and this table measures where it is. The plan relies on none of these claims, so "
    "one that fails does not make the plan wrong."
)


class StructureDialog(Dialog):
    def __init__(self, regions: RegionMap, parent: QWidget) -> None:
        super().__init__("Structure check", parent)
        self._regions, scenario = regions, regions.policy.scenario
        self._noun = period_noun(scenario)
        spans = [(words.period_title(scenario, regions.period), False), (f"Every {self._noun}", True)]
        self.span = Picker("Periods to check", spans, letters=24)
        self.span.activated.connect(self._measure)
        self._status = plain_label(role="muted")
        self.table = RecordTable("Claims, and where they hold")
        self.buttons.addButton("Close", QDialogButtonBox.ButtonRole.RejectRole)
        controls = row(caption("&Check", buddy=self.span), self.span, self._status, grow=[0, 0, 1])
        self.arrange(column(plain_label(_ABOUT), controls, self.table, grow=[0, 0, 1]))
        self.resize_within_screen(980, 590)
        self.worker.changed.connect(self._show_status)
        self.worker.advanced.connect(self._show_status)
        self._measure()

    def _measure(self) -> None:
        regions = self._regions
        period, state = (None, None) if self.span.value else (regions.period, regions.state)
        self.table.fill([], [])
        self.worker.start(
            "Measuring",
            lambda progress: bedcore.structure_check(regions.policy, period, state, progress),
            self._show,
        )

    def _show_status(self) -> None:
        self._status.setText(
            f"Measuring… {percent(self.worker.done)}" if self.worker.busy else self.worker.error
        )

    def _show(self, structure: Structure) -> None:
        def worst(record: dict[str, object]) -> str:
            size = words.short(float(f"{record['worst_violation']:.3g}"))
            return f"{size} ({record['unit']})" if record["failures"] else ""

        columns = [
            Column("Proposition", "proposition", str),
            Column("Claim", "claim", str),
            Column("Holds at", "holds_share", percent),
            Column("Points\ntested", "points"),
            Column("Worst miss", "worst", str),
            Column("At free\nbeds", "worst_y"),
            Column("At list", "worst_w"),
            *[Column(f"In {self._noun}", "period")] * bool(self.span.value),
        ]
        self.table.fill(columns, [record | {"worst": worst(record)} for record in structure.overall()])
