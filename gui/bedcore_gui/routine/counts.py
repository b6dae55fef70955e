"""The morning's counts: typed, corrected, or read again from their file."""

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFrame

from bedcore import InputError
from bedcore.support import clock
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.document import ScenarioDocument, prompts
from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.locale_text import format_date, parse_date
from bedcore_gui.forms.rows import plain_label, toggle
from bedcore_gui.routine.typed_counts import TypedCounts
from bedcore_gui.widgets import as_card, button, caption, column, row, say
from bedcore_gui.worker import explained

if TYPE_CHECKING:
    from collections.abc import Callable

    from bedcore import Season

_WEEK = 7
# By `Season.record`'s argument: the label, and what it means.
_MAIN = {
    "admissions": ("Admitted", "Patients admitted with the infection in that day or week."),
    "census": (
        "In isolation",
        "Patients who needed isolation as it ended, with a bed or not: the next morning’s count.",
    ),
}
_MORE = {
    "neighbours": (
        "In hospitals nearby",
        "Patients in isolation in the hospitals near you, without your own.",
    ),
    "ordinary_patients": ("In ordinary beds", "Patients in ordinary beds as it ended."),
    "waiting": ("Waiting list", "Patients waiting for a planned admission with an overnight bed."),
    "referrals": ("Referred", "Patients referred to private hospitals. Their cost comes off the budget."),
}
COUNT_FIELDS = _MAIN | _MORE
_STOCKS = {"ordinary_patients", "waiting"}


class CountsCard(QFrame):
    said = Signal(str)

    def __init__(self, document: ScenarioDocument, seasons: SeasonActions) -> None:
        super().__init__()
        self._document = document
        self._offered = ""
        self.title, self.latest = caption(role="heading"), plain_label(role="muted")
        self.day = Entry()
        self.day.setAccessibleName("The day of the counts")
        self.day.setToolTip("<p>The last day that the counts cover. Give an earlier one to correct it.</p>")
        self.day.textEdited.connect(self._show_day)
        self.day.returnPressed.connect(self.save)
        self._day_label = caption(buddy=self.day)
        self.counts = TypedCounts(COUNT_FIELDS, self.save, first=(self._day_label, self.day))
        self.weekly = QCheckBox("We count once a week")
        self.weekly.toggled.connect(self._show_day)
        self._more = toggle("More counts", "link")
        self._more.toggled.connect(self._unfold)
        self.problem = plain_label(role="error")
        self.problem.hide()
        self.save_button = button("&Save Counts", self.save, "primary")
        self.refresh_button = button("Refresh", seasons.refresh)
        self.import_button = button(
            "Read a File…", seasons.import_data, tip="Take the counts from a spreadsheet."
        )
        self.source = plain_label(role="muted")
        self.added = plain_label()
        self.added.hide()
        seasons.added.connect(lambda text: say(self.added, words.local(text)))
        self.withdraw_button = button(
            "Take this day back", self._withdraw, "link", "Remove the counts typed for this day."
        )
        self.distrust_button = button("Check overruled counts again", self._distrust, "link")
        buttons = row(self.save_button, self.refresh_button, self.import_button, grow=[1, 1, 1], spacing=6)
        head = column(self.title, self.latest, spacing=1)
        entries = column(self.counts, self.weekly, row(self._more, None, self.withdraw_button), spacing=3)
        as_card(
            self, column(head, entries, self.problem, buttons, self.added, self.source, self.distrust_button)
        )
        document.opened.connect(self._start_afresh)
        document.season_changed.connect(self._follow)
        self._follow()

    def correct(self, day: date) -> None:
        """Show a day's counts, ready to be typed over."""
        self.day.setText(format_date(day))
        self._show_day()
        self.counts.focus()

    def save(self) -> None:
        day, days = parse_date(self.day.text()), self._period_days
        if not isinstance(day, date):
            say(self.problem, f"Write the day like {format_date(date(2026, 11, 23))}.")
            return
        is_news = not self.counts.is_untouched and day > clock.today()
        if is_news and not prompts.after_today(self, words.day(day, "dddd d MMMM yyyy")):
            say(self.problem, "That day is after today, so nothing was saved. Check the date.")
            return

        def record(season: "Season") -> None:
            if not (counts := self.counts.changed()):
                raise InputError("Type a new count first.")
            on, due = day, season.next_day
            if due is None:  # The first count says on which day a weekly season's weeks begin.
                on = day - timedelta(days - 1)
            elif day >= due and counts.keys() <= _STOCKS:  # Added after the morning's counts, and for today.
                on = due - timedelta(1)
            season.record(on, **counts, period_days=days)

        if self._write(record):
            self.counts.focus()
            self.said.emit("The counts are saved.")

    @property
    def _period_days(self) -> int:
        season_copy = self._document.season_copy
        if season_copy and season_copy.history is not None:
            return season_copy.history.period_days
        return _WEEK if self.weekly.isChecked() else 1

    @property
    def _types_neighbours(self) -> bool:
        """Whether the season has neighbours' counts that no file brings."""
        copy = self._document.season_copy
        return bool(copy and copy.neighbours and not (copy.source and copy.source.neighbours))

    def _start_afresh(self) -> None:
        self._offered = self.day.text()
        self.counts.show_values({})
        self.added.hide()
        self._follow()

    def _follow(self) -> None:
        season_copy, season = self._document.season_copy, self._document.season
        if season_copy is None or season is None:
            return
        history, source = season_copy.history, season_copy.source
        if self.day.text() == self._offered and self.counts.is_untouched:  # Otherwise the user is typing.
            first = season_copy.next_day or clock.today() - timedelta(self._period_days)
            self._offered = format_date(first + timedelta(self._period_days - 1))
            self.day.setText(self._offered)
            self._show_day()
        self.latest.setText(
            "This season is read-only, so nothing can be recorded."
            if season.read_only
            else _latest(history.records()[-1], history.period_days)
            if history
            else "None yet. Type them, or read a file."
        )
        self.weekly.setVisible(history is None)
        self.refresh_button.setVisible(source is not None)
        self.import_button.setVisible(source is None)
        nearby = ", with the hospitals nearby" if source and source.neighbours else ""
        say(self.source, f"Refresh reads {Path(source.path).name} again{nearby}." if source else "")
        self.distrust_button.setVisible(bool(history and history.trusted))
        self.setEnabled(not season.read_only)

    def _show_day(self) -> None:
        season_copy, day, days = self._document.season_copy, parse_date(self.day.text()), self._period_days
        self.title.setText(_title(day, days, season_copy.next_day if season_copy else None))
        self._day_label.setText("For the day" if days == 1 else "Week ending")
        self.day.unit = words.day(day, "ddd") if isinstance(day, date) else ""
        self.problem.hide()
        known = {}
        if season_copy and isinstance(day, date):
            known = dict(season_copy.log.get(day, {}))
            for counts in season_copy.history.records() if season_copy.history else ():
                if isinstance(start := counts["start"], date) and 0 <= (day - start).days < days:
                    known |= counts | {"neighbours": season_copy.log.get(start, {}).get("neighbours")}
        self.counts.offer(known)
        self._unfold()
        typed = [*_MAIN, *["neighbours"] * self._types_neighbours]
        self.withdraw_button.setVisible(any(known.get(name) is not None for name in typed))

    def _unfold(self) -> None:
        unfolded = self._more.isChecked()
        self.counts.show_rows(_STOCKS, shown=unfolded)
        self.counts.show_rows(["neighbours"], shown=unfolded or self._types_neighbours)
        # A week's referrals are recorded with its action, and would otherwise be counted twice.
        self.counts.show_rows(["referrals"], shown=unfolded and self._period_days == 1)
        self._more.setText("Fewer counts" if unfolded else "More counts")

    def _distrust(self) -> None:
        season_copy = self._document.season_copy
        assert season_copy and season_copy.history
        days = season_copy.history.trusted
        self._write(lambda season: season.distrust(days))

    def _withdraw(self) -> None:
        if isinstance(day := parse_date(self.day.text()), date):
            self._write(lambda season: season.withdraw(day, only="counts"))

    def _write(self, write: "Callable[[Season], object]") -> bool:
        try:
            self._document.write(write)
        except InputError as error:
            say(self.problem, explained(error))
            return False
        self._start_afresh()
        return True


def _title(day: object, period_days: int, next_day: date | None) -> str:
    if isinstance(day, date) and next_day and day < next_day:
        return "Correct the counts"
    if period_days > 1:
        return "The week’s counts"
    # A day's counts are known when it is over, which keeps this morning's from being typed twice.
    return "Tomorrow morning’s counts" if day == clock.today() else "This morning’s counts"


def _latest(counts: Record, period_days: int) -> str:
    day = counts["start"] + timedelta(period_days - 1)
    named = (("admissions", "admitted"), ("census", "in isolation"))
    facts = ", ".join(f"{words.count(counts[key])} {text}" for key, text in named if counts[key] is not None)
    return f"{words.day(day, 'ddd d MMM')}: {facts}"
