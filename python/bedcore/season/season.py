"""A season: what can be written to it. view.py has what can be read."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, Self

from bedcore.advice.today import Advice, today
from bedcore.calibration.evidence import checked_share
from bedcore.data import History
from bedcore.data.arrays import as_date, named_days
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.season import storage
from bedcore.season.contents import COUNTS, Contents, advice_document, enter, set_setting
from bedcore.season.counts import Added, add_counts, period_start, trusted_days, with_period
from bedcore.season.review import logged_form
from bedcore.season.source import Source, reads_other_counts, remembered
from bedcore.season.standing import beds_on_the_morning, standing_of
from bedcore.season.typed import checked_day, checked_scenario, enter_day, enter_scenario
from bedcore.season.view import SeasonView, logged_advice
from bedcore.support.options import Progress, part_of, whole_number

Days = Iterable[date | str] | date | str


class Season(SeasonView):
    """One file with a winter's scenario, counts, advice and actions. Make one with `create` or `open`.

    A write is safe once it returns. The file is held only during a call, so any thread, and any number of
    people, may use it. Any method raises `SeasonError` if the file cannot be used, and then changes nothing.
    """

    @classmethod
    def create(cls, path: str | os.PathLike[str], scenario: Scenario) -> Self:
        """Start a season.

        Args:
            path: The file to make, by custom ending in .bedcore.
            scenario: The hospital.

        Returns:
            The season.

        Raises:
            SeasonError: The file exists, or cannot be made.
        """
        season, toml = cls(path), checked_scenario(scenario).to_toml()
        with storage.creating(season.path) as write:
            write.add("scenarios", toml, "")
        return season

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        """Open a season. A read-only one opens, and refuses writes.

        Args:
            path: Its file.

        Returns:
            The season.

        Raises:
            SeasonError: The file is missing, damaged, busy, not a season, or from a later bedcore.
        """
        season = cls(path)
        storage.check_whole(season.path)
        season._now()
        return season

    def close(self) -> None:
        """Free the memory that it holds. Nothing is waiting to be saved."""
        self._latest = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Season {self.path}>"

    def change_scenario(self, scenario: Scenario, why: str = "", base: Scenario | None = None) -> None:
        """Replace the scenario, and log each key that changes.

        Args:
            scenario: The new one. Its budget and periods are the whole season's.
            why: The reason, for the log.
            base: The one that it was edited from. With it, others' changes since then are kept.

        Raises:
            ScenarioError: These changes and the others' do not go together.
        """
        with self._writing() as (write, now):
            enter_scenario(write, now, checked_scenario(scenario), str(why), base)

    def add_history(self, history: History, source: Source | None = None) -> Added:
        """Add counts, and correct earlier ones that differ. A typed count is never replaced.

        Args:
            history: The counts. Its days are kept, if it has them.
            source: Where they were read, for `refresh`. Its share is applied to them.

        Returns:
            What changed.

        Raises:
            InputError: It is empty, or its periods are not the season's.
        """
        if not isinstance(history, History):
            raise InputError(
                f"A season takes a History, not a {type(history).__name__}. Read the file first."
            )
        share = 1.0 if source is None else checked_share(source.share)
        with self._writing() as (write, now):
            replacing = False
            if source is not None:
                setting = remembered(source, self.path)
                replacing = reads_other_counts(setting, now.settings.get("source"))
                set_setting(write, now, "source", setting)
            added = add_counts(write, now, history, share, replacing)
            for day in set(history.trusted) - set(trusted_days(now)):
                write.add("entries", str(period_start(now, day)), 1, "trusted", 1, True)
        return added

    def add_file(
        self,
        path: str | os.PathLike[str],
        *,
        share: float = 1.0,
        until: date | str | None = None,
        **options: Any,
    ) -> Added:
        """Read a data file, add its counts, and remember it for `refresh`.

        Args:
            path: The file.
            share: The hospital's part of its counts.
            until: The last day to add this time.
            **options: As for `read_history`.

        Returns:
            What changed.

        Raises:
            InputError: It cannot be read, or its periods are not the season's.
        """
        storage.check_writable(self.path)
        source = Source(Path(path), options, share)
        history = source.read()
        return self.add_history(history if until is None else history.until(until), source)

    def refresh(self) -> Added:
        """Read the remembered file again, in the same way.

        Returns:
            What changed.

        Raises:
            InputError: No file is remembered, or it cannot be read.
        """
        if (source := self.source) is None:
            raise InputError("This season has no data file to read again. Add one first.")
        return self.add_history(source.read(), source)

    def record(
        self,
        day: date | str,
        admissions: int | None = None,
        census: int | None = None,
        isolation_beds: int | None = None,
        referrals: int | None = None,
        *,
        waiting: int | None = None,
        ordinary_patients: int | None = None,
        spent: float | None = None,
        why: str | None = None,
        note: str | None = None,
        period_days: int | None = None,
    ) -> None:
        """Record any of a day's counts and actions. Recording one again corrects it, and keeps the old value.

        Args:
            day: The day. In a weekly season, counts are for the week that holds it.
            admissions: Epidemic admissions during it.
            census: Patients who need isolation as it ends, which is the next morning's count.
            isolation_beds: The beds decided on that day. A rise starts a refit.
            referrals: Patients referred that day. Their cost comes off the budget.
            waiting: The waiting list as it ends.
            ordinary_patients: Patients in ordinary beds as it ends.
            spent: What the day's referrals cost, if not the scenario's price.
            why: The reason for the action.
            note: Anything else. Never put a patient's details here.
            period_days: 7 with a season's first count makes it weekly, in weeks that begin on `day`.

        Raises:
            InputError: Nothing is given, or a value is out of range. Nothing is then recorded.
        """
        values = {"admissions": admissions, "census": census, "isolation_beds": isolation_beds}
        others = {"referrals": referrals, "waiting": waiting, "ordinary_patients": ordinary_patients}
        with self._writing() as (write, now):
            if period_days is not None:
                now = with_period(write, now, whole_number("period_days", period_days, 1, 366))
            enter_day(
                write, now, checked_day(day), {**values, **others, "spent": spent, "why": why, "note": note}
            )

    def withdraw(self, day: date | str) -> None:
        """Take back all that was typed for a day, such as one with a mistaken date. The source's counts stay.

        Args:
            day: The day.

        Raises:
            InputError: Nothing is typed for it.
        """
        day = as_date(day, "day")
        with self._writing() as (write, now):
            days = {name: period_start(now, day) if name in COUNTS else day for name in now.typed}
            if not any(typed_on in now.typed[name] for name, typed_on in days.items()):
                raise InputError(f"Nothing is typed for {day}.")
            for name, typed_on in days.items():
                enter(write, now, typed_on, name, None)

    def trust(self, days: Days) -> None:
        """Overrule doubts, for as long as those counts stay the same.

        Args:
            days: The days whose counts are right, as for `History.trusting`.
        """
        with self._writing() as (write, now):
            for day in sorted(_periods(now, days) - set(trusted_days(now))):
                write.add("entries", str(day), 1, "trusted", 1, True)

    def distrust(self, days: Days) -> None:
        """Undo `trust`.

        Args:
            days: The days to check again.
        """
        with self._writing() as (write, now):
            for day in sorted(_periods(now, days)):
                enter(write, now, day, "trusted", None)

    def advise(
        self,
        as_of: date | str | None = None,
        resolution: str = "standard",
        *,
        log: bool = True,
        scenario: Scenario | None = None,
        paths: int = 10_000,
        seed: int = 0,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Advice:
        """Say what to do on the morning after the counts, as `today` does, and log it.

        Args:
            as_of: The last day whose counts and actions are used.
            resolution: As for `today`, like `paths`, `seed`, `threads` and `progress`.
            log: False leaves the file alone, as for a draft. `log_advice` can log it later.
            scenario: One to try in place of the season's. Its advice is never logged.
            paths: How many futures the season's plan is simulated on.
            seed: The same seed gives the same advice.
            threads: How many threads to use.
            progress: Called with the share done. Raise from it to stop.

        Returns:
            The advice, which stays the same once that day's action is recorded.

        Raises:
            InputError: There are no counts yet, or `today` refuses them.
        """
        now = self._now()
        if scenario is not None:
            now, log = replace(now, scenario=checked_scenario(scenario)), False
        if log:
            storage.check_writable(self.path)
        standing = standing_of(now, as_of)
        if standing.history is None:
            raise InputError(
                "There are no counts to advise on yet. Add a data file, or record a day's counts."
            )
        advice = today(
            standing.scenario,
            standing.history,
            standing.as_of,
            resolution,
            converted=standing.converted,
            paths=paths,
            seed=seed,
            threads=threads,
            progress=part_of(progress, 0, 0.85) if log else progress,
        )
        if log:
            self.log_advice(advice.complete(part_of(progress, 0.85, 1)))
        return advice

    def log_advice(self, advice: Advice) -> None:
        """Log an advice and its forecast, unless it is the same as the last for its day.

        Args:
            advice: One from `advise(log=False)`.
        """
        text, decision = storage.as_json(logged_form(advice)), advice.decision
        with self._writing() as (write, now):
            earlier = now.advised.get(advice.day)
            with storage.decoding(self.path):
                if earlier and advice_document(write.database, earlier[-1]) == json.loads(text):
                    return
            write.add(
                "advice", str(advice.day), decision.isolation_beds, decision.referrals, advice.action(), text
            )

    def done(self, day: date | str | None = None) -> None:
        """Record that the logged advice was followed: its beds and its referrals.

        Args:
            day: The day that it was for. Left out, the latest.

        Raises:
            InputError: No advice is logged for that day.
        """
        with self._writing() as (write, now):
            day, advised = logged_advice(now, day)
            enter_day(
                write,
                now,
                day,
                {"isolation_beds": advised.isolation_beds, "referrals": advised.referrals, "why": ""},
            )

    def did_instead(
        self,
        day: date | str | None = None,
        isolation_beds: int | None = None,
        referrals: int | None = None,
        why: str = "",
    ) -> None:
        """Record what was done in place of the advice.

        Args:
            day: The day. Left out, that of the latest advice.
            isolation_beds: The beds decided on. Left out, they stayed as they were that morning.
            referrals: The patients referred. Left out, none were.
            why: The reason.

        Raises:
            InputError: A value is out of range, or there is neither a day nor any advice.
        """
        with self._writing() as (write, now):
            day = logged_advice(now, None)[0] if day is None else checked_day(day)
            beds = beds_on_the_morning(now, day) if isolation_beds is None else isolation_beds
            enter_day(write, now, day, {"isolation_beds": beds, "referrals": referrals or 0, "why": why})

    def pin(self, name: str, scenario: Scenario) -> None:
        """Keep a scenario for comparison.

        Args:
            name: What to call it. It replaces a pin of that name.
            scenario: The scenario.
        """
        with self._writing() as (write, _):
            write.add("pins", str(name), checked_scenario(scenario).to_toml())

    def unpin(self, name: str) -> None:
        """Drop a pin.

        Args:
            name: Its name.
        """
        with self._writing() as (write, _):
            write.add("pins", str(name), None)

    @contextmanager
    def _writing(self) -> Iterator[tuple[storage.Write, Contents]]:
        with storage.writing(self.path) as write:
            yield write, self._contents(write.database)


def _periods(now: Contents, days: Days) -> set[date]:
    return {period_start(now, day) for day in named_days(days, "Each day")}
