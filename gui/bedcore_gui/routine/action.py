"""The card that says what to do, and takes the answer."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from bedcore.advice.today.wards import ward_statuses
from bedcore.scenario.wording import period_noun
from bedcore.support import clock
from bedcore.support.records import Record
from bedcore.support.wording import listed
from bedcore_gui import words
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.routine.doubts import open_doubts
from bedcore_gui.routine.ward_strip import WardStrip, tiles_of, tiles_without_names
from bedcore_gui.solving import Solved
from bedcore_gui.widgets import as_card, button, caption, column, holder, row, say, selectable


class ActionCard(QFrame):
    followed = Signal()
    deviated = Signal()
    print_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._advised = ""
        self.when = plain_label("What to do", "muted")
        self.questions = selectable(plain_label(role="warning"))
        self.danger = selectable(plain_label(role="failure"))
        self.action, self.reason = selectable(plain_label(" ", "headline")), selectable(plain_label(" "))
        self.tripwire = selectable(plain_label(role="answer"))
        self.bed_cost, self.referrals = selectable(plain_label()), selectable(plain_label())
        self.strip = WardStrip()
        self.done_button = button(
            "Do&ne", self.followed.emit, "primary", "Record that the advice was followed."
        )
        self.other_button = button("", self.deviated.emit)
        self.print_button = button(
            "Print the Sheet…", self.print_requested.emit, tip="One page for the bed meeting."
        )
        self.recorded = plain_label(role="heading")
        self.caution = caption(role="muted")
        answers = row(
            self.done_button, self.recorded, self.other_button, None, self.print_button, grow=[0, 100]
        )
        self._answers = holder(answers)
        head = column(row(self.when, self.caution, grow=[1]), self.action, self.reason, spacing=3)
        details = self.strip, self.bed_cost, self.tripwire, self.referrals, self._answers
        as_card(self, column(self.questions, self.danger, head, *details, spacing=9))
        for part in (self.questions, self.danger, *details):
            part.hide()

    def show_plan(self, solved: Solved) -> None:
        plan, advice = solved.plan, solved.advice
        self._advised = solved.action
        self.when.setText(when_to_act(solved))
        with_buttons = open_doubts(advice) if advice else {}
        asked = [each for each in advice.questions if each not in with_buttons] if advice else []
        say(self.questions, "\n".join(map(words.local, asked)))
        say(self.danger, words.local(solved.danger or ""))
        self.action.setText(words.local(plan.action()))
        self.reason.setText(words.local(solved.reason))
        say(self.tripwire, solved.tripwires and f"Watch for this: {words.local(solved.tripwires)}")
        say(self.bed_cost, words.local((advice or plan).bed_cost.summary()))
        say(self.referrals, words.local(solved.referrals))
        self.referrals.setStyleSheet("font-weight: 600" if plan.decision.referrals else "")
        tiles = tiles_of(advice.wards if advice else ward_statuses(plan.scenario, plan.decision))
        self.strip.show_tiles(tiles_without_names(advice) if advice and not tiles else tiles)

    def show_logged(self, day: Record) -> None:
        self.when.setText(_on(day["day"]))
        self.action.setText(words.local(day["advice"]))

    def show_answer(self, day: Record | None, *, caution: str, is_settled: bool, may_record: bool) -> None:
        """`day` is the log's row for the advice, or None if there is no advice to answer."""
        self.caution.setText(caution)
        self._answers.setVisible(day is not None)
        is_answered = day is not None and bool(day.get("answered"))
        text = ""
        if day is not None and is_answered:
            # Against the advice on screen, which a corrected count may have changed since.
            as_advised = day["followed"] and day["advice"] == self._advised
            why = f" ({day['why']})" if day["why"] else ""
            text = f"Recorded: {'done as advised' if as_advised else what_was_done(day)}{why}."
        say(self.recorded, text)
        self.done_button.setVisible(not is_answered)
        self.other_button.setText("Change…" if is_answered else "We Did Somethin&g Else…")
        for control in (self.done_button, self.other_button):
            control.setEnabled(is_settled and may_record)
        self.print_button.setEnabled(is_settled)


def what_was_done(day: Record) -> str:
    """From a row of the log. Empty if nothing was recorded."""
    facts = (("isolation_beds", "isolation beds"), ("referrals", "referred"))
    said = [f"{words.count(day[key])} {text}" for key, text in facts if day[key] is not None]
    if day["open_wards"]:
        said[0] += f" in {listed(day['open_wards'], 6)}"
    return ", ".join(said)


def when_to_act(solved: Solved) -> str:
    if solved.daily:
        return _on(solved.daily.day)
    scenario = solved.plan.scenario
    start = f", from {words.day(scenario.horizon.start)}" if scenario.horizon.start else ""
    return f"What to do this {period_noun(scenario)}{start}"


def _on(day: date) -> str:
    return f"What to do {'today,' if day == clock.today() else 'on'} {words.day(day, 'dddd d MMMM yyyy')}"
