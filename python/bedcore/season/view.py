"""Everything that can be asked of a season without changing it."""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from bedcore.advice.export import input_records
from bedcore.advice.today import Advice
from bedcore.data import History, Reading
from bedcore.data.arrays import as_date
from bedcore.data.plausibility import Doubt, screen
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.season import logbook
from bedcore.season.actions import beds_on
from bedcore.season.counts import history_of, trusted_days
from bedcore.season.entries import checked_day
from bedcore.season.export import write_export
from bedcore.season.file import transactions
from bedcore.season.file.connection import decoding
from bedcore.season.file.format import Fingerprint, fingerprint_of, verified
from bedcore.season.mornings import dated_after_today, morning_of
from bedcore.season.neighbours import neighbours_of
from bedcore.season.reading import read_snapshot
from bedcore.season.review import Coverage, coverage_of, forecasts_of, logged_form
from bedcore.season.sheet import meeting_sheet
from bedcore.season.snapshot import Advised, Snapshot, advice_document
from bedcore.season.source import Source, recalled, stored_reading
from bedcore.season.spending import Spending, spending_of
from bedcore.season.texts import as_json
from bedcore.support.files import file_stamp
from bedcore.support.records import Record


class SeasonView:
    """The part of `Season` that reads. Each answer is from the file as it is now, whoever wrote it.

    Any of them raises `SeasonError` if the file has gone, is damaged or stays busy.

    Attributes:
        path: The season's file.
        fuller_backup: Its last backup, if that held writes which the file lacked when it was opened, as after
            a sync folder has replaced it.
        backup_warning: Why no backup could be made after the last write from here, if none could.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        self.fuller_backup: Path | None = None
        self.backup_warning: str | None = None
        self._latest: Snapshot | None = None
        self._checked: tuple[object, Fingerprint] | None = None

    @property
    def read_only(self) -> bool:
        """Whether the file or its folder cannot be written."""
        return transactions.is_read_only(self.path)

    @property
    def revision(self) -> int:
        """A number that rises with every write, by anyone. It is quick enough to poll."""
        return self.fingerprint.revision

    @property
    def fingerprint(self) -> Fingerprint:
        """The revision, and a checksum of all that the season holds. It is quick enough to poll."""
        return self._snapshot().fingerprint

    def includes(self, earlier: Fingerprint) -> bool:
        """Whether the season still holds all that it held once.

        Args:
            earlier: Its `fingerprint` at that time.

        Returns:
            False if its file has been replaced by an older copy, or by one with other writes.
        """
        with self._reading() as (database, _):
            return fingerprint_of(database, earlier.revision) == earlier

    @property
    def scenario(self) -> Scenario:
        """The scenario as it was last set, with its comments. See also `current_scenario`."""
        return self._snapshot().scenario

    @property
    def history(self) -> History | None:
        """The counts, with their corrections and overruled doubts. None until there is one."""
        return history_of(self._snapshot())

    @property
    def neighbours(self) -> History | None:
        """The summed counts of nearby hospitals, which every advice learns from. None until there is one."""
        return neighbours_of(self._snapshot())

    @property
    def source(self) -> Source | None:
        """The file that `refresh` reads, if one was added."""
        with self._reading() as (_, snapshot):
            return recalled(snapshot.settings["source"], self.path) if "source" in snapshot.settings else None

    @property
    def reading(self) -> Reading | None:
        """How `refresh` reads that file."""
        return stored_reading(self._snapshot().settings.get("source", {}))

    @property
    def next_day(self) -> date | None:
        """The first day after the counts. None until there is one."""
        return self._snapshot().next_day

    @property
    def trusted(self) -> tuple[date, ...]:
        """The days whose doubts are overruled."""
        return tuple(trusted_days(self._snapshot()))

    @property
    def pins(self) -> dict[str, Scenario]:
        """The scenarios kept for comparison, by name."""
        with self._reading() as (database, _):
            latest = dict(database.execute("SELECT name, toml FROM pins ORDER BY rowid"))
            return {name: Scenario.from_toml(toml) for name, toml in latest.items() if toml is not None}

    def current_scenario(self, as_of: date | str | None = None) -> Scenario:
        """The scenario moved on to the morning after the counts.

        Args:
            as_of: The last day whose counts and actions are used. Left out, all are.

        Returns:
            The hospital with its beds, refits, patients, remaining periods and remaining budget. Its
            arrivals are not calibrated; those of `advise().scenario` are.
        """
        snapshot = self._snapshot()
        return (morning_of(snapshot, as_of) or snapshot).scenario

    def open_beds(self, day: date | str) -> dict[str | None, int]:
        """The isolation beds once a day's changes were made, with any being refitted.

        Args:
            day: Any day. If nothing is recorded for it, they are as they were before.

        Returns:
            The beds by their ward's name. Those outside any named ward are under None.
        """
        return dict(beds_on(self._snapshot(), checked_day(day) + timedelta(1)).open)

    def doubts(self) -> tuple[Doubt, ...]:
        """The counts that look wrong, and have not been vouched for with `trust`."""
        history = self.history
        return () if history is None else screen(history).doubts

    def dated_after_today(self) -> list[str]:
        """Warnings of counts and actions that are dated after today. Every advice repeats them."""
        return dated_after_today(self._snapshot())

    def log(self) -> list[Record]:
        """The season, day by day.

        Returns:
            A row for each day with anything recorded: `day`; `admissions`, `census` and whether either was
            `corrected`; the `advice`, `advised_beds`, `advised_referrals` and bedcore's `version`; whether it
            was `answered`, and `followed`; and the rest of what `record` takes. What is not known is
            None. Neighbours' counts that were read from a file make no row of their own.
        """
        with self._reading() as (database, snapshot):
            return logbook.daily_log(database, snapshot)

    def corrections(self) -> list[Record]:
        """Every value that gave way to another.

        Returns:
            Rows of `day`, `quantity`, `old`, `new`, `origin` ("typed" or "source"), `at` and `by`.
        """
        with self._reading() as (database, snapshot):
            return logbook.corrections_of(database, snapshot)

    def scenario_changes(self) -> list[Record]:
        """Every change to the scenario.

        Returns:
            Rows of `at`, `by`, `why`, `key`, `old` and `new`, oldest first.
        """
        with self._reading() as (database, _):
            return logbook.scenario_changes_of(database)

    def forecasts(self) -> list[Record]:
        """Each day's logged forecast, beside what happened.

        Returns:
            A row for each day forecast: `made_on`, `day`, days `ahead` (from 1), `median`, the 90% range
            `low` to `high`, the 50% range `lower` to `upper`, `shortage_chance`, and the `census` or None.
        """
        with self._reading() as (database, snapshot):
            return forecasts_of(database, snapshot)

    def coverage(self) -> Coverage:
        """How often the forecasts' ranges held."""
        return coverage_of(self.forecasts())

    def spending(self) -> Spending:
        """The referrals recorded, against the budget."""
        return spending_of(self._snapshot())

    def sheet(self, advice: Advice | date | str | None = None) -> str:
        """The one-page sheet for the bed meeting.

        Args:
            advice: An advice, or the day whose logged advice to show. Left out, the latest logged.

        Returns:
            A self-contained HTML page.

        Raises:
            InputError: No advice is logged for that day.
        """
        if isinstance(advice, Advice):
            document = json.loads(as_json(logged_form(advice)))
            return meeting_sheet(document, spending_of(self._snapshot(), before=advice.day))
        advised_on, advised = logged_advice(self._snapshot(), advice)
        with self._reading() as (database, snapshot):
            return meeting_sheet(advice_document(database, advised), spending_of(snapshot, before=advised_on))

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write out the whole record.

        Args:
            path: A .xlsx or .json file for every table, or a .csv file for the log alone.

        Raises:
            InputError: The name has another ending, or is the season's own or its source's.
            OSError: The file cannot be written.
        """
        kept = [self.path, *(source.files if (source := self.source) else [])]
        if any(Path(path).resolve() == file.resolve() for file in kept):
            raise InputError(f"{path} is the season or its source. Choose another name for the export.")
        with self._reading() as (database, snapshot):
            forecasts, spending = forecasts_of(database, snapshot), spending_of(snapshot)
            summary = {
                "Season": snapshot.scenario.name or self.path.stem,
                "Counts": snapshot.settings.get("reading", {}).get("source") or "Typed",
                "Forecasts": coverage_of(forecasts).summary(),
                "Spending": spending.summary(),
            }
            neighbours = neighbours_of(snapshot)
            tables = {
                "Summary": [{"item": item, "value": value} for item, value in summary.items()],
                "Log": logbook.daily_log(database, snapshot),
                **({"Neighbours": neighbours.records()} if neighbours else {}),
                "Advice": logbook.every_advice(database),
                "Forecasts": forecasts,
                "Spending": spending.records,
                "Corrections": logbook.corrections_of(database, snapshot),
                "Scenario changes": logbook.scenario_changes_of(database),
                "Inputs": input_records(snapshot.scenario),
            }
        write_export(Path(path), tables)

    def _snapshot_in(self, database: sqlite3.Connection, fingerprint: Fingerprint) -> Snapshot:
        latest = self._latest
        if latest is None or latest.fingerprint != fingerprint:
            with decoding(self.path):
                latest = self._latest = read_snapshot(database, fingerprint)
        return latest

    @contextmanager
    def _reading(self) -> Iterator[tuple[sqlite3.Connection, Snapshot]]:
        stamp = file_stamp(self.path)
        with transactions.reading(self.path) as database, decoding(self.path):
            # A network drive can be slow to show a file's new time, so the last write is looked at too.
            seen = (stamp, database.execute("SELECT max(revision) FROM writes").fetchone())
            checked = self._checked
            if checked is None or checked[0] != seen:
                checked = self._checked = seen, verified(database, self.path)
            yield database, self._snapshot_in(database, checked[1])

    def _snapshot(self) -> Snapshot:
        with self._reading() as (_, snapshot):
            return snapshot


def _latest_advised(snapshot: Snapshot) -> date | None:
    """Advice that was given on counts since withdrawn lies beyond the others, and is passed over."""
    last_logged = max(snapshot.advised, key=lambda day: snapshot.advised[day][-1].revision, default=date.min)
    limit = max([last_logged, snapshot.next_day or last_logged, *snapshot.acted_on()])
    return max((day for day in snapshot.advised if day <= limit), default=None)


def logged_advice(snapshot: Snapshot, day: date | str | None) -> tuple[date, Advised]:
    advised_on = _latest_advised(snapshot) if day is None else as_date(day, "day")
    if advised_on is None or advised_on not in snapshot.advised:
        raise InputError(f"No advice is logged{f' for {advised_on}' if advised_on else ' yet'}.")
    return advised_on, snapshot.advised[advised_on][-1]
