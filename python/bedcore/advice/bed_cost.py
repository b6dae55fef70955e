"""What isolation beds cost the other side of the hospital, in beds, patients and operations."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from bedcore.engine.decision import Decision
from bedcore.engine.ordinary_side import OrdinarySide
from bedcore.engine.run import Amounts
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted, day_name, whole

_PATHS = 200
_FRESH_DAYS = 3


@dataclass(frozen=True)
class BedCost:
    """What the isolation beds cost once today's action is taken.

    Attributes:
        empty_beds: Isolation beds that are ready, beyond this morning's isolation patients.
        refitting_beds: Those that are out of ordinary use, but not ready yet.
        ordinary_patients: As they were last counted.
        ordinary_without_a_bed: How many of them the ordinary beds that are left could not hold.
        operations: The elective patients that the coming period would admit with no beds in isolation.
        operations_lost: How many of those it is expected not to.
        diversions: The emergencies that it is expected to send elsewhere for the same reason.
        period: "week", or whatever else the scenario's period is called.
        old_count_of: The day of that last count, if it is some days old.
    """

    empty_beds: int
    refitting_beds: int
    ordinary_patients: int
    ordinary_without_a_bed: int
    operations: int
    operations_lost: int
    diversions: int
    period: str = "week"
    old_count_of: date | None = None

    def summary(self) -> str:
        """The same, in words."""
        lost = f"about {self.operations_lost:,} of {counted(self.operations, 'operation')}"
        if not self.operations_lost:
            lost = "no operations"
        elif self.operations_lost == self.operations > 1:
            lost = f"all {self.operations:,} operations"
        sentences = [
            f"What the beds cost: {lost} lost to isolation in the coming {self.period}, "
            f"and {self._ordinary()}.",
            self._empty(),
        ]
        if self.diversions:
            emergencies = "emergency" if self.diversions == 1 else "emergencies"
            sentences.append(f"Expect to send about {self.diversions:,} more {emergencies} elsewhere.")
        return " ".join(sentences)

    def _ordinary(self) -> str:
        if not self.ordinary_without_a_bed:
            return "no ordinary patients without a bed"
        when = (
            f"counted on {day_name(self.old_count_of)}: count them again"
            if self.old_count_of
            else "last counted"
        )
        patients = counted(self.ordinary_without_a_bed, "ordinary patient")
        return f"{patients} without a bed (of the {self.ordinary_patients:,} {when})"

    def _empty(self) -> str:
        def are(beds: int) -> str:
            return "is" if beds == 1 else "are"

        empty, refitting = self.empty_beds, self.refitting_beds
        text = (
            f"{counted(empty, 'isolation bed')} {are(empty)} empty" if empty else "No isolation bed is empty"
        )
        return f"{text}, and {refitting:,} {are(refitting)} not ready yet." if refitting else f"{text}."


def cost_of_beds(
    scenario: Scenario, decision: Decision, state: HospitalState | None = None, taken: Amounts | None = None
) -> BedCost:
    """A `state` may have more ordinary patients than beds. `taken` is as for `OrdinarySide`."""
    state = state or HospitalState.as_described(scenario, scenario.horizon.start or date.min)
    patients, total, held = scenario.isolation_ward.patients, scenario.beds.total, decision.isolation_beds
    beds = min(max(held, patients if scenario.isolation_ward.overflow else 0), total)
    taken = np.full((1, scenario.horizon.periods), float(beds)) if taken is None else taken
    side = OrdinarySide(scenario, 1)
    runs = [side.run(each, lambda *_: decision.referrals, _PATHS, 0, "draft") for each in (0 * taken, taken)]
    operations, kept = (whole(run.elective_admissions[:, 0].mean()) for run in runs)
    ready, counted_on = int(usable_beds(scenario, state, np.array([held]))[0]), state.ordinary_counted_on
    return BedCost(
        empty_beds=max(ready - patients, 0),
        refitting_beds=held - ready,
        ordinary_patients=state.ordinary_patients,
        ordinary_without_a_bed=max(state.ordinary_patients - (total - beds), 0),
        operations=operations,
        operations_lost=operations - kept,
        diversions=whole(np.mean(runs[1].diversions[:, 0] - runs[0].diversions[:, 0])),
        period=period_noun(scenario),
        old_count_of=counted_on if counted_on and (state.day - counted_on).days > _FRESH_DAYS else None,
    )
