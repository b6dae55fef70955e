"""Each named ward's state on a day."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

import numpy as np

from bedcore.engine.daily import Timing, usable_beds
from bedcore.engine.decision import Decision
from bedcore.scenario import Scenario


@dataclass(frozen=True)
class WardStatus:
    """A ward once today's action is taken.

    Attributes:
        name: As in the scenario.
        beds: Its size.
        state: "open" for isolation, "refitting", "next" to open, or "closed", which is in ordinary use.
        ready: The first day on which a ward that is refitting can be used, if the scenario has dates.
        change: What today's action does to it: "open", "return" or None.
    """

    name: str
    beds: int
    state: Literal["open", "refitting", "next", "closed"]
    ready: date | None = None
    change: Literal["open", "return"] | None = None


def ward_statuses(scenario: Scenario, decision: Decision) -> tuple[WardStatus, ...]:
    """In opening order, on the scenario's first day. A ward that is partly open is the next."""
    before, after, start = scenario.beds.isolation, decision.isolation_beds, scenario.horizon.start
    waits = [(refit.ready - start).days for refit in scenario.beds.refitting or () if start]
    usable = usable_beds(scenario, np.full(max(Timing.of(scenario).refit, 0, *waits) + 1, after))
    statuses, below = [], 0
    for ward in scenario.beds.wards or ():
        top = below + ward.beds
        change: Literal["open", "return"] | None = None
        if before < top <= after:
            change = "open"
        elif after <= below < before:
            change = "return"
        if top > after:
            status = WardStatus(ward.name, ward.beds, "next" if below <= after else "closed", None, change)
        elif wait := int(np.searchsorted(usable, top)):
            status = WardStatus(ward.name, ward.beds, "refitting", start and start + timedelta(wait), change)
        else:
            status = WardStatus(ward.name, ward.beds, "open", None, change)
        statuses.append(status)
        below = top
    return tuple(statuses)
