"""A region map, and the ways to read one."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bedcore.advice.caveats import caveats
from bedcore.engine.arrays import Counts
from bedcore.engine.decision import Decision, decision_to
from bedcore.engine.policy import Policy
from bedcore.engine.state import State
from bedcore.studies.regions.danger import danger_in
from bedcore.studies.regions.plane import state_with
from bedcore.support.records import Record, from_columns
from bedcore.version import __version__

NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V", 6: "VI"}
_MEANINGS = {
    1: "Only {converting} pays",
    2: "Both pay; {converting} saves more",
    3: "Both pay; referring saves more",
    4: "Both pay; the list is under its target",
    5: "Only referring pays",
    6: "Neither pays",
}
_LAYERS = ("to_isolation", "to_ordinary", "referrals")
_OUTSIDE = (
    "This state is outside what was solved for. The actions keep to the limits, but may not be the best. "
    "Put today's figures in the scenario, and look at its first period."
)


@dataclass(frozen=True, eq=False)
class RegionMap:
    """A policy over free isolation beds and the list. Made by `region_map`.

    Arrays of two dimensions are indexed [position in y, position in w]. Regions and curves say what one more
    step would save, whatever the limits allow. The decisions are the policy's own, and keep to the limits.

    Attributes:
        policy: The policy that is mapped.
        period: Counted from 1.
        state: The state that the plane goes through.
        after_peak: Whether "converting" means converting back.
        y: Free isolation beds; negative in a shortage. With named wards they are unevenly spaced.
        w: Patients waiting.
        region: 1 to 6, for I to VI.
        to_isolation: Beds converted to isolation.
        to_ordinary: Beds returned.
        referrals: Patients referred.
        outside: Whether the cell lies outside what was solved for.
        curve_y: For each w, the y at which converting stops paying.
        curve_w: For each y, the w above which referring pays.
        curve_z: For each w, the y at which the two save the same.
        target: (y, w) where the curves cross, or the nearest edge if they do not.
    """

    policy: Policy
    period: int
    state: State
    after_peak: bool
    y: Counts
    w: Counts
    region: Counts
    to_isolation: Counts
    to_ordinary: Counts
    referrals: Counts
    outside: NDArray[np.bool_]
    curve_y: Counts
    curve_w: Counts
    curve_z: Counts
    target: tuple[int, int]

    @property
    def here(self) -> tuple[int, int]:
        """The state's own (y, w)."""
        return self.state.isolation_beds - self.state.isolation_patients, self.state.waiting

    @property
    def meanings(self) -> dict[int, str]:
        """What each region means, in words."""
        converting = "converting back" if self.after_peak else "converting"
        return {region: text.format(converting=converting) for region, text in _MEANINGS.items()}

    @cached_property
    def danger(self) -> str | None:
        """A warning if the action in the map's own state leaves a high chance of running short."""
        return danger_in(self.policy, self.period, self.state)

    @property
    def warnings(self) -> list[str]:
        """Any danger, whether the state was solved for, and doubts about the scenario's figures."""
        outside = _OUTSIDE if self.policy.decide(self.period, self.state).outside else None
        return [*filter(None, (self.danger, outside)), *caveats(self.policy.scenario)]

    def state_at(self, y: int, w: int) -> State:
        """The state in which a cell's decision is taken.

        Args:
            y: Free isolation beds.
            w: Patients waiting.

        Returns:
            The map's state with those beds and that list, and no more ordinary patients than fit.
        """
        total = self.policy.scenario.beds.total
        return state_with(self.state, total, int(y) + self.state.isolation_patients, int(w))

    def cell_at(self, y: float, w: float) -> tuple[int, int]:
        """The cell nearest to a point. Beds move in blocks or wards, so most points lie between cells.

        Args:
            y: Free isolation beds.
            w: Patients waiting.

        Returns:
            The cell's position in `y`, and in `w`.
        """
        return int(np.abs(self.y - y).argmin()), int(np.abs(self.w - w).argmin())

    def decision_at(self, y: float, w: float) -> Decision:
        """The policy's action in the cell nearest to a point.

        Args:
            y: Free isolation beds.
            w: Patients waiting.

        Returns:
            The action, with the names of any wards that it moves.
        """
        cell = self.cell_at(y, w)
        before = int(self.y[cell[0]]) + self.state.isolation_patients
        after = before + int(self.to_isolation[cell] - self.to_ordinary[cell])
        referrals, outside = int(self.referrals[cell]), bool(self.outside[cell])
        return decision_to(self.policy.scenario, before, after, referrals, outside)

    def records(self) -> list[Record]:
        """A row per cell: `y`, `w`, its `region`, the action, and the `isolation_beds` before it."""
        y, w = (axis.ravel() for axis in np.meshgrid(self.y, self.w, indexing="ij"))
        return from_columns(
            y=y,
            w=w,
            region=[NUMERALS[region] for region in self.region.ravel().tolist()],
            **{name: getattr(self, name).ravel() for name in _LAYERS},
            isolation_beds=y + self.state.isolation_patients,
        )

    def thresholds(self, rows: int = 12) -> list[Record]:
        """For a few list lengths, the free beds at which the policy acts.

        Args:
            rows: The most list lengths to give.

        Returns:
            `waiting`, `convert_at_or_below` and `return_at_or_above`, which are None if it never acts.
            `bed_change`, `referrals` and `action` are for the state's own number of free beds.
        """
        step = next(step for step in (1, 2, 5, 10, 20, 50, len(self.w)) if len(self.w) <= step * rows)
        return [self._threshold(column) for column in range(0, len(self.w), step)]

    def _threshold(self, column: int) -> Record:
        converts, returns = self.y[self.to_isolation[:, column] > 0], self.y[self.to_ordinary[:, column] > 0]
        decision = self.decision_at(self.here[0], self.w[column])
        return {
            "waiting": int(self.w[column]),
            "convert_at_or_below": int(converts[-1]) if len(converts) else None,
            "return_at_or_above": int(returns[0]) if len(returns) else None,
            "bed_change": decision.to_isolation - decision.to_ordinary,
            "referrals": decision.referrals,
            "action": decision.summary(),
        }

    def to_dict(self) -> Record:
        """The map, as plain values for JSON."""
        arrays = ("y", "w", "region", *_LAYERS, "curve_y", "curve_w", "curve_z")
        return {
            "scenario": self.policy.scenario.name,
            "version": __version__,
            "resolution": self.policy.resolution,
            "period": self.period,
            "state": asdict(self.state),
            "after_peak": self.after_peak,
            "target": self.target,
            "warnings": self.warnings,
            "thresholds": self.thresholds(),
            **{name: getattr(self, name).tolist() for name in arrays},
        }
