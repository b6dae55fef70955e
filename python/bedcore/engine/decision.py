"""One period's action, and its words."""

from dataclasses import dataclass

from bedcore.engine.core_model import wards_in_order
from bedcore.scenario import Scenario
from bedcore.support.wording import counted, listed


@dataclass(frozen=True)
class WardMove:
    """A named ward that an action opens or returns.

    Attributes:
        name: The ward's name.
        beds: The beds that change: all of the ward's, unless only part of it was open.
        whole: Whether those are all of the ward's.
    """

    name: str
    beds: int
    whole: bool = True


@dataclass(frozen=True)
class Decision:
    """What to do at the start of a period.

    Attributes:
        to_isolation: Ordinary beds to convert to isolation.
        to_ordinary: Isolation beds to return to ordinary use.
        referrals: Waiting patients to refer to private hospitals.
        isolation_beds: The isolation beds once the conversions are made.
        outside: The state lies outside what was solved for. The action is allowed, but may not be the best.
        wards: The named wards that open or return, in the order that they do.
    """

    to_isolation: int
    to_ordinary: int
    referrals: int
    isolation_beds: int
    outside: bool = False
    wards: tuple[WardMove, ...] = ()

    def beds_summary(self) -> str:
        """The change of beds, such as "Open Oak (28 beds), making 64"."""
        if self.to_isolation:
            change = f"Convert {counted(self.to_isolation, 'ordinary bed')} to isolation"
            if self.wards:
                change = f"Open {self._ward_names('the rest of')}"
            return f"{change}, making {self.isolation_beds:,}"
        if self.to_ordinary:
            beds = self._ward_names("the open part of") or counted(self.to_ordinary, "isolation bed")
            return f"Return {beds} to ordinary use, leaving {self.isolation_beds:,}"
        if self.isolation_beds:
            return f"Keep {counted(self.isolation_beds, 'isolation bed')}"
        return "Open no isolation beds"

    def summary(self) -> str:
        """The whole action, in one sentence."""
        patients = counted(self.referrals, "waiting patient") if self.referrals else "nobody"
        return f"{self.beds_summary()}, and refer {patients} to private hospitals."

    def _ward_names(self, part_of: str) -> str:
        names = [
            f"{ward.name if ward.whole else f'{part_of} {ward.name}'} ({counted(ward.beds, 'bed')})"
            for ward in self.wards
        ]
        return listed(names) if names else ""


def decision_to(
    scenario: Scenario, beds_before: int, beds_after: int, referrals: int = 0, outside: bool = False
) -> Decision:
    """The action that leads from one number of isolation beds to another, with its wards named."""
    change = int(beds_after - beds_before)
    low, high = sorted((int(beds_before), int(beds_after)))
    moves, first = [], 0
    for ward in wards_in_order(scenario):
        if (beds := min(high, first + ward.beds) - max(low, first)) > 0:
            moves.append(WardMove(ward.name, beds, beds == ward.beds))
        first += ward.beds
    if high > max(low, first) and moves:
        moves.append(WardMove("the beds outside the named wards", high - first))
    wards = tuple(moves if change > 0 else reversed(moves))
    return Decision(max(change, 0), max(-change, 0), int(referrals), int(beds_after), outside, wards)
