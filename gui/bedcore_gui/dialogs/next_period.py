"""Entering what really happened, to move the scenario on a period."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

import bedcore
from bedcore import Scenario, ScenarioError
from bedcore.scenario import FIELDS
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import whole
from bedcore_gui import words
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.forms.locale_text import problem_sentence
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.planner import Planner
from bedcore_gui.widgets import NumberEntry, caption, column, form, row, say

# By `next_period`'s argument: the label, and the scenario key whose rules it follows.
_FACTS = {
    "isolation_beds": ("Isolation beds", "beds.isolation"),
    "isolation_patients": ("Patients needing isolation", "isolation_ward.patients"),
    "ordinary_patients": ("Patients in ordinary beds", "ordinary_ward.patients"),
    "waiting": ("Patients on the waiting list", "waiting_list.patients"),
    "epidemic_arrivals": ("Epidemic admissions", "arrivals.epidemic.last"),
    "elective_arrivals": ("New elective patients", "arrivals.elective.last"),
}


class NextPeriodDialog(Dialog):
    """The entries start as the plan expected them, where there is a plan."""

    def __init__(self, planner: Planner, parent: QWidget) -> None:
        self._planner, self._scenario = planner, planner.document.scenario
        self._noun = noun = period_noun(self._scenario)
        super().__init__(f"Next {noun}", parent)
        self.entries = {name: NumberEntry(label, digits=10) for name, (label, _) in _FACTS.items()}
        facts, solved = form(), planner.current
        headings = {"isolation_beds": f"At the end of the {noun}", "epidemic_arrivals": f"During the {noun}"}
        for name, entry in self.entries.items():
            expected = whole(solved.plan.run.quantile(name, 0.5)[0]) if solved else None
            entry.show_value(expected)
            entry.textEdited.connect(self._validate)
            if name in headings:
                facts.addRow(caption(headings[name], "heading"))
            note = caption("" if expected is None else f"expected {words.count(expected)}", "muted")
            facts.addRow(caption(_FACTS[name][0]), row(entry, note, None))
        self.peak_passed = QCheckBox("Epidemic admissions have started to fall")
        self.keep_horizon = QCheckBox(f"Keep planning {words.horizon(self._scenario)} ahead")
        self.keep_horizon.setToolTip(f"Otherwise the plan keeps its last {noun}, and so gets shorter.")
        self.keep_horizon.setChecked(self._scenario.horizon.periods == 1)
        self.keep_horizon.setEnabled(self._scenario.horizon.periods > 1)
        for box in (self.peak_passed, self.keep_horizon):
            box.toggled.connect(self._validate)
        self.problem, self._outcome = plain_label(role="error"), plain_label(role="muted")
        self.main_button = self.add_main_button(f"Plan Next {noun.capitalize()}")
        title = caption(f"What happened this {noun}?", "title")
        about = f"{words.period_title(self._scenario, 1)}. Enter the real figures."
        self.arrange(
            column(
                *(title, plain_label(about, "muted"), facts, self.peak_passed, self.keep_horizon),
                *(self.problem, self._outcome, None),
            )
        )
        self.peak_passed.setVisible(self._scenario.arrivals.epidemic.growth_after_peak is not None)
        self.entries["isolation_beds"].selectAll()
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 64))
        self._validate()

    def accept(self) -> None:
        if advanced := self._validate():
            arrivals, start = self.entries["epidemic_arrivals"].value, self._scenario.horizon.start
            self._planner.document.replace_scenario(advanced, f"Next {self._noun.capitalize()}")
            if start and isinstance(arrivals, int | float):
                self._planner.observe(start, arrivals)
            super().accept()

    def _validate(self) -> Scenario | None:
        facts: dict[str, Any] = {name: entry.value for name, entry in self.entries.items()}
        problems = {name: "is missing" for name in list(facts)[:-1] if facts[name] is None}
        advanced = None
        if not problems:
            try:
                advanced = bedcore.next_period(
                    self._scenario,
                    **facts,
                    peak_passed=self.peak_passed.isChecked(),
                    keep_horizon=self.keep_horizon.isChecked(),
                )
            except ScenarioError as error:
                names = {key: name for name, (_, key) in _FACTS.items()}
                problems = {names.get(each.key, each.key): each.message for each in error.problems}
        for name, entry in self.entries.items():
            entry.mark(faulty=name in problems)
        say(self.problem, "\n".join(_sentence(name, message) for name, message in list(problems.items())[:2]))
        self.main_button.setEnabled(advanced is not None)
        if advanced:
            start = f" from {words.day(advanced.horizon.start)}" if advanced.horizon.start else ""
            say(
                self._outcome, f"The new plan will cover {words.horizon(advanced)}{start}. You can undo this."
            )
        else:
            self._outcome.hide()
        return advanced


def _sentence(name: str, message: str) -> str:
    if name in _FACTS:
        label, key = _FACTS[name]
        return f"{label}: {problem_sentence(FIELDS[key], message)}"
    return (
        f"{words.input_name(name)}: {problem_sentence(FIELDS[name], message)}" if name in FIELDS else message
    )
