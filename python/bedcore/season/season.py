"""A season: its scenario, advice and pins. The rest is inherited from recording.py and view.py."""

import json
import os
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Self

from bedcore.advice.today import Advice
from bedcore.advice.today.advising import advise
from bedcore.advice.today.daily_inputs import read_inputs
from bedcore.engine.simulation import check_sampling
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.season.answering import enter_as_advised, enter_instead
from bedcore.season.entries import checked_day, checked_scenario, enter_scenario
from bedcore.season.file import restoring, transactions
from bedcore.season.file.backups import Backup
from bedcore.season.file.connection import decoding
from bedcore.season.mornings import morning_of
from bedcore.season.neighbours import neighbours_of
from bedcore.season.recording import SeasonRecording
from bedcore.season.review import logged_form, whole_action
from bedcore.season.snapshot import advice_document
from bedcore.season.texts import as_json
from bedcore.season.view import logged_advice
from bedcore.support.options import Progress, checked_resolution, part_of, report


class Season(SeasonRecording):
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
        with transactions.creating(season.path) as write:
            write.add("scenarios", toml, "")
        season._note_backup(write)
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
        transactions.check_identity(season.path)
        last = restoring.last_backed_up(season.path, season.fingerprint)
        if last and not season.includes(last[1]):
            season.fuller_backup = last[0]
        return season

    @staticmethod
    def backups(path: str | os.PathLike[str]) -> list[Backup]:
        """List a season's sound backups. One is made after every write, and a few are kept.

        Args:
            path: The season's file, which may be damaged or gone.

        Returns:
            Each with its `path` and the time that it was `made`, the newest first.
        """
        return restoring.sound_backups(Path(path).absolute())

    @staticmethod
    def restore(
        path: str | os.PathLike[str], backup: str | os.PathLike[str] | None = None
    ) -> restoring.Restored:
        """Put a backup in a season's place. The file that was there is kept among the backups.

        Args:
            path: The season's file, which may be damaged or gone.
            backup: Any copy of it. Left out, the newest sound backup.

        Returns:
            What was done.

        Raises:
            SeasonError: There is no sound backup, or the season is busy or cannot be written.
        """
        return restoring.restore(Path(path).absolute(), None if backup is None else Path(backup).absolute())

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
            InputError: It is a copy of `current_scenario`, whose budget has the spend taken off already.
        """
        with self._writing() as (write, snapshot):
            enter_scenario(write, snapshot, checked_scenario(scenario), str(why), base)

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
        snapshot = self._snapshot()
        if scenario is not None:
            snapshot, log = snapshot.trying(checked_scenario(scenario)), False
        if log:
            transactions.check_writable(self.path)
        morning = morning_of(snapshot, as_of)
        if morning is None or morning.history is None:
            raise InputError(
                "There are no counts to advise on yet. Add a data file, or record a day's counts."
            )
        (paths, seed) = check_sampling(morning.scenario, paths, seed)
        resolution = checked_resolution(resolution)
        inputs = read_inputs(
            morning.calendar,
            morning.state,
            morning.scenario,
            morning.history,
            resolution=resolution,
            seed=seed,
            neighbours=neighbours_of(snapshot),
        )
        inputs = replace(
            inputs, warnings=morning.warnings + inputs.warnings, already_referred=morning.already_referred
        )
        advice = advise(inputs, paths, threads, part_of(progress, 0, 0.85) if log else progress)
        if log:
            # A daily advice is logged without its plan, which can wait until it is asked for.
            self.log_advice(advice if advice.daily else advice.complete(part_of(progress, 0.85, 1)))
            report(progress, 1.0)
        return advice

    def log_advice(self, advice: Advice) -> None:
        """Log an advice and its forecast, unless it is the same as the last for its day.

        Args:
            advice: One from `advise(log=False)`.
        """
        text, decision = as_json(logged_form(advice)), advice.decision
        referrals = advice.already_referred + decision.referrals
        with self._writing() as (write, snapshot):
            earlier = snapshot.advised.get(advice.day)
            with decoding(self.path):
                # Advice for a later day, perhaps on a count since withdrawn, must not stay the latest.
                later = (given[-1].revision for day, given in snapshot.advised.items() if day > advice.day)
                is_last = earlier and earlier[-1].revision > max(later, default=0)
                if earlier and is_last and advice_document(write.database, earlier[-1]) == json.loads(text):
                    return
            write.add(
                "advice", str(advice.day), decision.isolation_beds, referrals, whole_action(advice), text
            )

    def done(self, day: date | str | None = None, *, on: date | str | None = None) -> None:
        """Record that the logged advice was followed: its beds and its referrals.

        Args:
            day: The day that it was for. Left out, the latest.
            on: The day on which it was done, if that was later.

        Raises:
            InputError: No advice is logged for that day, it was answered on another, or what has been
                recorded since would make it pass a limit.
        """
        with self._writing() as (write, snapshot):
            day, advised = logged_advice(snapshot, day)
            enter_as_advised(write, snapshot, day, advised, day if on is None else checked_day(on))

    def did_instead(
        self,
        day: date | str | None = None,
        isolation_beds: int | None = None,
        referrals: int | None = None,
        why: str = "",
        *,
        open_wards: Iterable[str] | None = None,
    ) -> None:
        """Record what was done in place of the advice.

        Args:
            day: The day. Left out, that of the latest advice.
            isolation_beds: The beds decided on. Left out, they stayed as they were that morning.
            referrals: The patients referred. Left out, none but any recorded before the advice was answered.
            why: The reason.
            open_wards: The wards in isolation use, in place of `isolation_beds`, as for `record`.

        Raises:
            InputError: A value is out of range, or there is neither a day nor any advice.
        """
        with self._writing() as (write, snapshot):
            day = logged_advice(snapshot, None)[0] if day is None else checked_day(day)
            enter_instead(write, snapshot, day, isolation_beds, open_wards, referrals, why)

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
