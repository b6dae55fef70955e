"""The (y, w) region map: where converting pays, where referring pays, and what the policy does."""

from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import NDArray

from bedcore.engine.policy import Policy
from bedcore.engine.simulation import Amounts, Counts
from bedcore.engine.state import State
from bedcore.studies.regions.plane import Plane, state_with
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
_ROUNDING_NOISE = 4e-7  # Of a cost held in single precision.


@dataclass(frozen=True, eq=False)
class RegionMap:
    """Arrays of two dimensions are indexed [position in y, position in w].

    Regions and curves say what one more step would save, whatever the limits allow. The decisions are the
    policy's own, and keep to the limits.
    """

    policy: Policy
    period: int
    state: State
    after_peak: bool
    """Whether "converting" means converting back."""
    y: Counts
    """Free isolation beds; negative in a shortage."""
    w: Counts
    region: Counts
    """1 to 6, for I to VI."""
    to_isolation: Counts
    to_ordinary: Counts
    referrals: Counts
    outside: NDArray[np.bool_]
    curve_y: Counts
    """For each w, the y at which converting stops paying."""
    curve_w: Counts
    """For each y, the w above which referring pays."""
    curve_z: Counts
    """For each w, the y at which the two save the same."""
    target: tuple[int, int]
    """(y, w) where the curves cross, or the nearest edge if they do not."""

    @property
    def here(self) -> tuple[int, int]:
        return self.state.isolation_beds - self.state.isolation_patients, self.state.waiting

    @property
    def meanings(self) -> dict[int, str]:
        converting = "converting back" if self.after_peak else "converting"
        return {region: text.format(converting=converting) for region, text in _MEANINGS.items()}

    def state_at(self, y: int, w: int) -> State:
        """The state in which a cell's decision is taken."""
        total = self.policy.scenario.beds.total
        return state_with(self.state, total, int(y) + self.state.isolation_patients, int(w))

    def records(self) -> list[Record]:
        """A row per cell."""
        y, w = np.meshgrid(self.y, self.w, indexing="ij")
        layers = {name: getattr(self, name).ravel() for name in ("to_isolation", "to_ordinary", "referrals")}
        return from_columns(
            y=y.ravel(), w=w.ravel(), region=[NUMERALS[r] for r in self.region.ravel().tolist()], **layers
        )

    def thresholds(self, rows: int = 12) -> list[Record]:
        """For a few list lengths, the free beds at which the policy acts. None: at no number of free beds.

        The last two columns are for the state's own number of free beds.
        """
        step = next(step for step in (1, 2, 5, 10, 20, 50, len(self.w)) if len(self.w) <= step * rows)
        here = int(np.searchsorted(self.y, self.here[0]))
        return [self._threshold(here, column) for column in range(0, len(self.w), step)]

    def _threshold(self, here: int, column: int) -> Record:
        converts, returns = self.y[self.to_isolation[:, column] > 0], self.y[self.to_ordinary[:, column] > 0]
        return {
            "waiting": int(self.w[column]),
            "convert_at_or_below": int(converts[-1]) if len(converts) else None,
            "return_at_or_above": int(returns[0]) if len(returns) else None,
            "bed_change": int(self.to_isolation[here, column] - self.to_ordinary[here, column]),
            "referrals": int(self.referrals[here, column]),
        }

    def to_dict(self) -> Record:
        arrays = (
            "y",
            "w",
            "region",
            "to_isolation",
            "to_ordinary",
            "referrals",
            "curve_y",
            "curve_w",
            "curve_z",
        )
        return {
            "scenario": self.policy.scenario.name,
            "version": __version__,
            "resolution": self.policy.resolution,
            "period": self.period,
            "state": asdict(self.state),
            "after_peak": self.after_peak,
            "target": self.target,
            "thresholds": self.thresholds(),
            **{name: getattr(self, name).tolist() for name in arrays},
        }


def region_map(
    policy: Policy,
    period: int = 1,
    state: State | None = None,
    *,
    after_peak: bool | None = None,
    wide: bool = False,
) -> RegionMap:
    """The plane through `state`, by default the typical simulated one.

    A ward with a mean stay can give up beds that are occupied today. `wide` extends y over those too; the
    ordinary ward is then taken to be full when deciding (see `RegionMap.state_at`).
    """
    plane = Plane(policy, period, state)
    after_peak = plane.after_peak if after_peak is None else after_peak
    converting, referring, noise = _savings(plane, after_peak)
    y, w = plane.beds - plane.state.isolation_patients, plane.waiting

    # Each curve lies where the savings, summed along the way, are greatest. That is where they change sign
    # if H is convex, and still the place to stop if it is not.
    def end_of_converting(savings: Amounts) -> Counts:
        return len(y) - 1 - _best_stop(savings[::-1]) if after_peak else _best_stop(savings)

    curve_y = end_of_converting(converting)
    curve_z = end_of_converting(converting - np.where(w > 0, referring, referring[:, [min(1, len(w) - 1)]]))
    curve_w = len(w) - 1 - _best_stop(referring.T[::-1] - noise)
    crossing = int(np.argmax(np.arange(len(w)) >= curve_w[curve_y]))

    converts, refers = converting > noise, referring > noise
    both = np.where(w < w[crossing], 4, np.where(converting >= referring, 2, 3))
    region = np.select([converts & refers, converts, refers], [both, 1, 5], 6)
    kept = np.ones(len(y), dtype=bool) if wide else plane.fits
    choices = plane.choices(plane.beds[kept], w)
    return RegionMap(
        policy=policy,
        period=plane.period,
        state=plane.state,
        after_peak=after_peak,
        y=y[kept],
        w=w,
        region=region[kept],
        to_isolation=choices.to_isolation,
        to_ordinary=choices.to_ordinary,
        referrals=choices.referrals,
        outside=choices.outside,
        curve_y=y[curve_y],
        curve_w=w[curve_w][kept],
        curve_z=y[curve_z],
        target=(int(y[curve_y[crossing]]), int(w[crossing])),
    )


def _savings(plane: Plane, after_peak: bool) -> tuple[Amounts, Amounts, float]:
    """What converting one block saves for each bed, and what one referral saves; 0 where impossible."""
    costs = plane.policy.scenario.costs
    step = -plane.block if after_peak else plane.block
    staying = plane.cost_after()
    price = costs.to_ordinary if after_peak else costs.to_isolation
    converting = (staying - plane.cost_after(converted=step)) / plane.block - price
    converting[(plane.beds + step < plane.fewest_beds) | (plane.beds + step > plane.most_beds)] = 0
    referring = staying - plane.cost_after(referred=1) - costs.subsidy.linear - costs.subsidy.quadratic
    referring[:, plane.waiting == 0] = 0
    return converting, referring, _ROUNDING_NOISE * float(np.abs(staying).min())


def _best_stop(savings: Amounts) -> Counts:
    """For each column, the row at which to stop, having collected the savings of all rows before it."""
    collected = np.concatenate([np.zeros_like(savings[:1]), savings[:-1].cumsum(axis=0)])
    stops: Counts = collected.argmax(axis=0)
    return stops
