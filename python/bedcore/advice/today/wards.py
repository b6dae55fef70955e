"""Each named ward's state on a day."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from bedcore.engine.decision import Decision
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import NamedWard, Scenario
from bedcore.scenario.timing import Timing


@dataclass(frozen=True)
class WardStatus:
    """A ward once today's action is taken.

    Attributes:
        name: As in the scenario.
        beds: Its size.
        state: "open" for isolation, "refitting", "next" to open, "closed", which is in ordinary use, or
            "unavailable", which is closed and cannot be opened yet.
        ready: The first day on which a ward that is refitting can be used, if the scenario has dates.
        change: What today's action does to it: "open", "return" or None.
        unavailable_until: The first day on which a ward that is unavailable can be opened.
    """

    name: str
    beds: int
    state: Literal["open", "refitting", "next", "closed", "unavailable"]
    ready: date | None = None
    change: Literal["open", "return"] | None = None
    unavailable_until: date | None = None


def ward_statuses(scenario: Scenario, decision: Decision) -> tuple[WardStatus, ...]:
    """The wards as they are listed, on the scenario's first day. One that is partly open is the next."""
    start, before = scenario.horizon.start, IsolationBeds.of(scenario)
    day = start or date.min
    after = before.converted_to(before.making(decision.isolation_beds, day), day, Timing.of(scenario))
    to_open = [ward for ward in after.in_order(day) if after.open.get(ward.name) != ward.beds]

    def status(ward: NamedWard) -> WardStatus:
        name, beds, was = ward.name, ward.beds, before.open.get(ward.name, 0)
        if ward not in to_open:
            ready = after.ready_from(ward)
            opened: Literal["open"] | None = "open" if was < beds else None
            if ready > day:
                return WardStatus(name, beds, "refitting", start and ready, opened)
            return WardStatus(name, beds, "open", None, opened)
        returned: Literal["return"] | None = "return" if was and name not in after.open else None
        if (until := after.available_from(ward)) > day:
            return WardStatus(name, beds, "unavailable", None, returned, until)
        most, with_it = scenario.limits.max_isolation, after.total + beds - after.open.get(name, 0)
        is_next = ward == to_open[0] and (most is None or with_it <= most)
        return WardStatus(name, beds, "next" if is_next else "closed", None, returned)

    return tuple(map(status, before.wards))
