"""What isolation beds cost the other side of the hospital, in beds, patients and operations."""

from dataclasses import dataclass

import numpy as np

from bedcore.engine.decision import Decision
from bedcore.engine.ordinary_side import OrdinarySide
from bedcore.engine.run import Amounts
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted, whole

_PATHS = 200


@dataclass(frozen=True)
class BedCost:
    """What the isolation beds cost once today's action is taken.

    Attributes:
        empty_beds: Isolation beds beyond this morning's isolation patients, with any being refitted.
        ordinary_patients: As they were last counted.
        ordinary_without_a_bed: How many of them the ordinary beds that are left could not hold.
        operations: The elective patients that the coming period would admit with no beds in isolation.
        operations_lost: How many of those it is expected not to.
        diversions: The emergencies that it is expected to send elsewhere for the same reason.
        period: "week", or whatever else the scenario's period is called.
    """

    empty_beds: int
    ordinary_patients: int
    ordinary_without_a_bed: int
    operations: int
    operations_lost: int
    diversions: int
    period: str = "week"

    def summary(self) -> str:
        """The same, in words."""
        empty = f"{counted(self.empty_beds, 'isolation bed')} {'is' if self.empty_beds == 1 else 'are'} empty"
        ordinary = "no ordinary patients without a bed"
        if self.ordinary_without_a_bed:
            ordinary = (
                f"{counted(self.ordinary_without_a_bed, 'ordinary patient')} without a bed "
                f"(of the {self.ordinary_patients:,} last counted)"
            )
        lost = f"about {self.operations_lost:,} of {counted(self.operations, 'operation')}"
        if not self.operations_lost:
            lost = "no operations"
        elif self.operations_lost == self.operations > 1:
            lost = f"all {self.operations:,} operations"
        emergencies = "emergency" if self.diversions == 1 else "emergencies"
        diverted = f" Expect to send about {self.diversions:,} more {emergencies} elsewhere." * bool(
            self.diversions
        )
        return (
            f"What the beds cost: {lost} lost to isolation this {self.period}, and {ordinary}. "
            f"{empty if self.empty_beds else 'No isolation bed is empty'}.{diverted}"
        )


def cost_of_beds(
    scenario: Scenario, decision: Decision, taken: Amounts | None = None, ordinary_patients: int | None = None
) -> BedCost:
    """`taken` is as for `OrdinarySide`, if beds move within the period. The patients may outnumber beds."""
    patients, total = scenario.isolation_ward.patients, scenario.beds.total
    ordinary = scenario.ordinary_ward.patients if ordinary_patients is None else ordinary_patients
    beds = min(max(decision.isolation_beds, patients if scenario.isolation_ward.overflow else 0), total)
    taken = np.full((1, scenario.horizon.periods), float(beds)) if taken is None else taken
    side = OrdinarySide(scenario, 1)
    runs = [side.run(each, lambda *_: decision.referrals, _PATHS, 0, "draft") for each in (0 * taken, taken)]
    operations, kept = (whole(run.elective_admissions[:, 0].mean()) for run in runs)
    diversions = whole(np.mean(runs[1].diversions[:, 0] - runs[0].diversions[:, 0]))
    empty, without_a_bed = max(decision.isolation_beds - patients, 0), max(ordinary - (total - beds), 0)
    return BedCost(
        empty, ordinary, without_a_bed, operations, operations - kept, diversions, period_noun(scenario)
    )
