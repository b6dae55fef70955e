"""What has been referred, and what that leaves of the budget."""

from PySide6.QtWidgets import QFrame, QProgressBar

from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.widgets import as_card, caption, column


class BudgetCard(QFrame):
    def __init__(self, document: ScenarioDocument) -> None:
        super().__init__()
        self._document = document
        self.amount, self.detail = plain_label(role="title"), plain_label(role="muted")
        self._bar = QProgressBar(textVisible=False, maximum=1000)
        self._bar.setAccessibleName("Share of the budget spent")
        self._bar.setFixedHeight(6)
        as_card(self, column(caption("Referrals", "heading"), self.amount, self._bar, self.detail, spacing=5))
        document.season_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        if (season_copy := self._document.season_copy) is None:
            return
        spending, currency = season_copy.spending, season_copy.scenario.currency
        referred = words.local(counted(sum(each["referrals"] for each in spending.records), "patient"))
        spent, budget = words.money(spending.spent, currency), spending.budget
        self._bar.setVisible(bool(budget))
        if budget is None:
            self.amount.setText(f"{spent} spent")
            self.detail.setText(f"{referred} referred this season.")
            return
        left = budget - spending.spent
        self.amount.setText(f"{words.money(abs(left), currency)} {'left' if left >= 0 else 'over budget'}")
        self.detail.setText(f"{referred} referred.\n{spent} spent of {words.money(budget, currency)}.")
        self._bar.setValue(round(1000 * min(1, spending.spent / budget)) if budget else 0)
