"""The methods that put a day's counts and actions into a season."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any, Literal

from bedcore.calibration.evidence import checked_share
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.calibration.size_check import size_question
from bedcore.data import History
from bedcore.data.arrays import as_date, named_days
from bedcore.data.history import unchecked_copy
from bedcore.data.options import NeighboursWanted
from bedcore.data.wording import period_name
from bedcore.errors import InputError
from bedcore.season.actions import enter_action
from bedcore.season.comparing import changed_counts, has_same_counts
from bedcore.season.counts import Added, add_counts, agrees, period_start, trusted_days, with_period
from bedcore.season.entries import checked_day
from bedcore.season.file import transactions
from bedcore.season.neighbours import add_neighbours, drop_neighbours
from bedcore.season.rereading import FileChanged, Reread, reread
from bedcore.season.snapshot import COUNTS, Snapshot, enter, set_setting
from bedcore.season.source import Source, reads_other_counts, remembered, stored_reading
from bedcore.season.texts import as_json, for_the_record
from bedcore.season.view import SeasonView
from bedcore.support import clock
from bedcore.support.messages import questions_first
from bedcore.support.options import whole_number
from bedcore.support.wording import counted

_OF_PATIENTS = (*COUNTS, "waiting", "ordinary_patients", "neighbours", "trusted")
Days = Iterable[date | str] | date | str


class SeasonRecording(SeasonView):
    """The part of `Season` that takes counts, from a file or typed."""

    def add_history(
        self, history: History, source: Source | None = None, *, neighbours: History | None = None
    ) -> Added:
        """Add counts, and correct earlier ones that differ. A typed count is never replaced.

        Args:
            history: The counts. Its days are kept, if it has them.
            source: Where they were read, for `refresh`. Its share is applied to them.
            neighbours: The summed counts of nearby hospitals, in place of any read before. Left out, they are
                read as the `source` says; if they cannot be, the result says so and the earlier ones stay.

        Returns:
            What changed.

        Raises:
            InputError: It is empty, or its periods are not the season's.
        """
        if not isinstance(history, History):
            raise InputError(
                f"A season takes a History, not a {type(history).__name__}. Read the file first."
            )
        return self._add(history, source, neighbours, is_refresh=False)

    def _add(
        self, history: History, source: Source | None, neighbours: History | None, is_refresh: bool
    ) -> Added:
        share = 1.0 if source is None else checked_share(source.share)
        of_neighbours, changes = "", []
        if checked_neighbours(neighbours) is None and source is not None:
            try:
                neighbours = source.read_neighbours(history.reading)
            except InputError as error:  # The hospital's own counts matter more, and must still go in.
                of_neighbours = f"The neighbours' counts could not be read: {for_the_record(error.text)}"
        with self._writing() as (write, snapshot):
            dropped_after, earlier = date.max, snapshot.settings.get("source")
            if source is not None:
                setting = remembered(source, self.path, history.reading)
                # A date after today that has left the file was a slip.
                dropped_after = max([clock.today(), *history.starts[-1:]])
                if not is_refresh and self._starts_afresh(snapshot, history, source):
                    dropped_after = date.min
                elif not is_refresh:
                    changes = changed_counts(snapshot, history, share)
                is_new = not snapshot.counted_days() or dropped_after == date.min or changes
                if is_new and (question := size_question(snapshot.scenario, history, share)):
                    history = unchecked_copy(
                        history, warnings=tuple(questions_first([*history.warnings, question]))
                    )
                if "neighbours" in (earlier or ()) and not (source.neighbours or neighbours):
                    of_neighbours = drop_neighbours(write, snapshot)
                set_setting(write, snapshot, "source", setting)
            if neighbours is not None:
                read_from = remembered(source, self.path) if source and source.neighbours else None
                of_neighbours = add_neighbours(write, snapshot, neighbours, read_from, self.path)
            added = add_counts(write, snapshot, history, share, dropped_after)
            for day in set(history.trusted) - set(trusted_days(snapshot)):
                write.add("entries", str(period_start(snapshot, day)), 1, "trusted", 1, True)
        whose = [f"The neighbours are from {neighbours.source}."] if neighbours and neighbours.source else []
        notes = (*added.notes, *changes, *whose)
        return replace(added, notes=notes, neighbours=of_neighbours, warnings=tuple(changes))

    def add_file(
        self,
        path: str | os.PathLike[str],
        *,
        share: float = 1.0,
        until: date | str | None = None,
        neighbours: NeighboursWanted = False,
        **options: Any,
    ) -> Added:
        """Read a data file, add its counts, and remember it for `refresh`.

        A later extract, given with the same options, is read as the last was if its past counts agree.

        Args:
            path: The file.
            share: The hospital's part of its counts.
            until: The last day to add this time.
            neighbours: True to learn from the file's other sites too, as `read_neighbours` sums them. Or a
                list of some of them, or the path of another file.
            **options: As for `read_history`.

        Returns:
            What changed.

        Raises:
            InputError: It cannot be read, or its periods are not the season's.
        """
        transactions.check_writable(self.path)
        source = Source(Path(path), options, share, neighbours)
        history = self._read_as_before(source) or source.read()
        nearby = source.read_neighbours(history.reading)
        if until is not None:
            history, nearby = history.until(until), nearby and nearby.until(until)
        return self.add_history(history, source, neighbours=nearby)

    def reread(self) -> Reread:
        """Read the remembered file by the stored `reading`, and change nothing.

        Returns:
            Its counts, and any way in which it no longer fits. `take` can then add them.

        Raises:
            InputError: No file is remembered, or it cannot be opened or has a faulty cell.
        """
        if (source := self.source) is None:
            raise InputError("This season has no data file to read again. Add one first.")
        return reread(self._snapshot(), source)

    def refresh(self, *, accept: bool = False) -> Added:
        """Read the remembered file again, in exactly the same way, and add its counts.

        Args:
            accept: Take it even if it no longer fits, as the `FileChanged` that was raised describes.

        Returns:
            What changed.

        Raises:
            FileChanged: A column or the site has gone, or most past counts differ. Nothing is overwritten.
            InputError: No file is remembered, or it cannot be read.
        """
        found = self.reread()
        if found.differences and not accept:
            raise FileChanged(found)
        return self.take(found)

    def take(self, found: Reread) -> Added:
        """Add the counts that `reread` found, whatever its differences. No earlier day is removed.

        Args:
            found: The file as it was read.

        Returns:
            What changed.

        Raises:
            FileChanged: It could not be read without a new choice.
        """
        if found.history is None:
            raise FileChanged(found)
        return self._add(found.history, found.source, None, is_refresh=True)

    def conflicts(self, history: History, source: Source) -> list[str]:
        """Say what `add_history` would remove or overwrite, beyond corrections, and change nothing.

        Args:
            history: The counts.
            source: Where they were read.

        Returns:
            Sentences, or none if the counts carry on the season's.
        """
        snapshot = self._snapshot()
        if not self._starts_afresh(snapshot, history, source):
            return changed_counts(snapshot, history, source.share)
        days = {day for name in COUNTS for day in snapshot.read.get(name, ())}
        lost, period = days - set((history.daily or history).starts), period_name(snapshot.period_days)
        said = [f"The season's {counted(len(days), period)} were read for another site, column or share."]
        said += [f"This file would replace {len(days - lost):,} of them."] * bool(days - lost)
        said += [f"The {len(lost):,} that it does not hold would be removed."] * bool(lost)
        return said if days else []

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
        open_wards: Iterable[str] | None = None,
        neighbours: int | None = None,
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
            open_wards: In place of `isolation_beds`, every ward in isolation use once that day's changes were
                made. Later days on which the advice was followed are corrected with it.
            neighbours: Such patients in nearby hospitals as it ends, without this one's.

        Raises:
            InputError: Nothing is given, or a value is out of range. Nothing is then recorded.
        """
        values = {"admissions": admissions, "census": census, "isolation_beds": isolation_beds}
        others = {"referrals": referrals, "waiting": waiting, "ordinary_patients": ordinary_patients}
        with self._writing() as (write, snapshot):
            if period_days is not None:
                snapshot = with_period(write, snapshot, whole_number("period_days", period_days, 1, 366))
            enter_action(
                write,
                snapshot,
                checked_day(day),
                {**values, **others, "paid": spent, "why": why, "note": note, "neighbours": neighbours},
                open_wards,
            )

    def withdraw(self, day: date | str, *, only: Literal["counts", "actions"] | None = None) -> None:
        """Take back all that was typed for a day, such as one with a mistaken date.

        The source's counts stay, unless they are dated after today.

        Args:
            day: The day.
            only: "counts" takes back just its counts of patients, and "actions" just the rest.

        Raises:
            InputError: Nothing is typed for it.
        """
        day = as_date(day, "day")
        if only not in (None, "counts", "actions"):
            raise InputError(f"only must be 'counts' or 'actions', not {only!r}.")
        with self._writing() as (write, snapshot):
            start = period_start(snapshot, day)
            period = [start + timedelta(days) for days in range(snapshot.period_days)]
            is_to_come = period[-1] > clock.today()
            for name in sorted({*snapshot.typed, *COUNTS}):
                if only is None or (only == "counts") == (name in _OF_PATIENTS):
                    for when in period if name in (*COUNTS, "neighbours") else [day]:
                        enter(write, snapshot, when, name, None)
                    if is_to_come and start in snapshot.read.get(name, ()):
                        write.add("entries", str(start), snapshot.period_days, name, None, False)
            if write.revision is None:
                raise InputError(f"Nothing is typed for {day}.")

    def trust(self, days: Days) -> None:
        """Overrule doubts, for as long as those counts stay the same.

        Args:
            days: The days whose counts are right, as for `History.trusting`.
        """
        with self._writing() as (write, snapshot):
            for day in sorted(_periods(snapshot, days) - set(trusted_days(snapshot))):
                write.add("entries", str(day), 1, "trusted", 1, True)

    def distrust(self, days: Days) -> None:
        """Undo `trust`.

        Args:
            days: The days to check again.
        """
        with self._writing() as (write, snapshot):
            for day in sorted(_periods(snapshot, days)):
                enter(write, snapshot, day, "trusted", None)

    def _starts_afresh(self, snapshot: Snapshot, history: History, source: Source) -> bool:
        setting = remembered(source, self.path, history.reading)
        is_other = reads_other_counts(setting, snapshot.settings.get("source"))
        return is_other and not agrees(snapshot, history, source.share)

    def _read_as_before(self, source: Source) -> History | None:
        snapshot = self._snapshot()
        earlier = snapshot.settings.get("source", {})
        options = remembered(Source(source.path, source.options), self.path)["options"]
        if "reading" in earlier and as_json(sorted(options.items())) == as_json(
            sorted(earlier["options"].items())
        ):
            once = {name: source.options.get(name) for name in ("as_of", "trust", "period_days")}
            with suppress(InputError):
                history = Source(source.path, once | {"reading": stored_reading(earlier)}).read()
                return history if has_same_counts(snapshot, history, source.share) else None
        return None

    @contextmanager
    def _writing(self) -> Iterator[tuple[transactions.Write, Snapshot]]:
        with transactions.writing(self.path) as (write, fingerprint):
            yield write, self._snapshot_in(write.database, fingerprint)
        self._note_backup(write)

    def _note_backup(self, write: transactions.Write) -> None:
        if write.revision is not None:
            failure = write.backup_failure
            self.backup_warning = None if failure is None else f"That is saved, but {failure.cause}"


def _periods(snapshot: Snapshot, days: Days) -> set[date]:
    return {period_start(snapshot, day) for day in named_days(days, "Each day")}
