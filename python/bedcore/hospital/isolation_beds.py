"""Which beds are in isolation use, ward by ward, and when those being refitted will be ready."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Self

from bedcore.scenario import NamedWard, Refit, Scenario
from bedcore.scenario.timing import Timing
from bedcore.scenario.ward_rules import open_beds

OpenBeds = Mapping[str | None, int]
"""Isolation beds by their ward's name. Those outside any named ward are under None."""


@dataclass(frozen=True)
class IsolationBeds:
    """Every refit names its ward, and stays listed once it is over, until its beds are returned."""

    wards: tuple[NamedWard, ...]
    open: OpenBeds
    refits: tuple[Refit, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        wards = scenario.beds.wards or ()
        return cls(wards, open_beds(wards, scenario.beds.isolation)).with_refits(
            scenario.beds.refitting or ()
        )

    @property
    def total(self) -> int:
        return sum(self.open.values())

    def ward(self, name: str | None) -> NamedWard | None:
        return next((ward for ward in self.wards if ward.name == name), None)

    def available_from(self, ward: NamedWard) -> date:
        """The first day on which more of it can be opened."""
        return date.min if ward.name in self.open else ward.unavailable_until or date.min

    def ready_from(self, ward: NamedWard) -> date:
        """The end of its last refit."""
        return max((refit.ready for refit in self.refits if refit.ward == ward.name), default=date.min)

    def in_order(self, day: date) -> list[NamedWard]:
        """The wards as they open on `day`, and in reverse return: ready, refitting, closed, unavailable."""
        return sorted(
            self.wards,
            key=lambda ward: (
                self.open.get(ward.name) != ward.beds,
                ward.name not in self.open,
                max(self.available_from(ward), self.ready_from(ward), day),
            ),
        )

    def available_on(self, day: date) -> int | None:
        """The most isolation beds that there can be, if any ward is then unavailable."""
        available = [ward.beds for ward in self.wards if self.available_from(ward) <= day]
        return sum(available) if len(available) < len(self.wards) else None

    def making(self, beds: int, day: date) -> OpenBeds:
        """The open beds once the next wards are opened, or the last returned, to make so many."""
        return self.open if beds == self.total else open_beds(self.in_order(day), beds, by_marks=False)

    def converted_to(self, wanted: OpenBeds, day: date, timing: Timing) -> Self:
        """Opening starts a refit, and returning cancels a ward's latest refits first."""
        refits: list[Refit] = []
        for name, beds in wanted.items():
            returned = self.open.get(name, 0) - beds
            if returned < 0:
                refits.append(Refit(-returned, day + timedelta(timing.refit_of(self.ward(name))), name))
            for refit in _latest_first(refit for refit in self.refits if refit.ward == name):
                refits += (
                    [replace(refit, beds=refit.beds - max(returned, 0))] if refit.beds > returned else []
                )
                returned -= refit.beds
        return replace(self, open=wanted, refits=tuple(refits))

    def with_refits(self, refits: Iterable[Refit]) -> Self:
        """Refits that name no ward are of the last wards to open. Any beyond the open beds are dropped."""
        last_first = [None, *(ward.name for ward in reversed(replace(self, refits=()).in_order(date.min)))]
        room, placed = dict(self.open), []
        for refit in sorted(_latest_first(refits), key=lambda refit: refit.ward is None):
            left = refit.beds
            for name in [refit.ward] if refit.ward else last_first:
                if beds := min(left, room.get(name, 0)):
                    placed.append(Refit(beds, refit.ready, name))
                    room[name], left = room[name] - beds, left - beds
        return replace(self, refits=tuple(placed))

    def with_wards(self, wards: tuple[NamedWard, ...]) -> "IsolationBeds":
        """The same beds under an edited list. A ward that is all open stays so, at its new size."""
        if wards == self.wards:
            return self
        if not wards:
            unnamed = (replace(refit, ward=None) for refit in self.refits)
            return IsolationBeds((), open_beds((), self.total)).with_refits(unnamed)
        sizes = {ward.name: ward.beds for ward in wards}

        def resized(name: str | None, beds: int) -> int:
            before, size = self.ward(name), sizes.get(name or "", 0)
            return beds if before is None else size if beds == before.beds else min(beds, size)

        kept = IsolationBeds(
            wards, {name: n for name, beds in self.open.items() if name and (n := resized(name, beds))}
        )
        laid_out = replace(kept, open=kept.making(kept.total + self.open.get(None, 0), date.min))
        return laid_out.with_refits(replace(each, beds=resized(each.ward, each.beds)) for each in self.refits)

    def keys(self, refits: Iterable[Refit]) -> dict[str, object]:
        """The scenario's keys for these beds. Wards are marked, and refits named, only where they must be."""
        in_order = open_beds(self.wards, self.total, by_marks=False) == self.open
        marks = {
            ward.name: {0: False, ward.beds: True}.get(self.open.get(ward.name, 0)) for ward in self.wards
        }
        wards = tuple(replace(ward, open=None if in_order else marks[ward.name]) for ward in self.wards)
        named = sorted(refits, key=lambda refit: refit.ready)
        unnamed = [replace(refit, ward=None) for refit in named]
        listed = unnamed if set(self.with_refits(unnamed).refits) == set(named) else named
        keys: dict[str, object] = {"beds.isolation": self.total, "beds.refitting": listed or None}
        return keys | ({"beds.wards": wards} if wards != self.wards else {})


def _latest_first(refits: Iterable[Refit]) -> list[Refit]:
    return sorted(refits, key=lambda refit: refit.ready, reverse=True)
