"""Where the thesis's Propositions 1 to 5 hold in a solved scenario. The solver assumes none of them."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np

from bedcore.advice.caveats import caveats
from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.policy import Policy
from bedcore.engine.state import State
from bedcore.errors import InputError
from bedcore.studies.regions.mapping import region_map
from bedcore.studies.regions.plane import Plane
from bedcore.support.options import Progress, report
from bedcore.support.records import Record

_ROUNDING_NOISE = 1e-6  # Of a second difference of single-precision costs.


@dataclass(frozen=True)
class Finding:
    """One claim, measured over one period's (y, w) plane.

    Attributes:
        proposition: Its number in the thesis.
        claim: What it says, in words.
        period: Counted from 1.
        points: How many points it could be tested at.
        failures: At how many it failed.
        worst_violation: By how much, at the worst of them.
        unit: Of that: "cost", "beds" or "patients".
        worst_y: The free isolation beds there; None if it never failed.
        worst_w: The list there.
    """

    proposition: str
    claim: str
    period: int
    points: int
    failures: int
    worst_violation: float
    unit: str
    worst_y: int | None
    worst_w: int | None


@dataclass(frozen=True)
class Structure:
    """Where the thesis's propositions hold. Made by `structure_check`.

    Attributes:
        findings: One for each claim and period.
        warnings: Doubts about the scenario's figures.
    """

    findings: tuple[Finding, ...]
    warnings: tuple[str, ...] = ()

    def records(self) -> list[Record]:
        """A row per claim and period."""
        return [asdict(finding) | {"holds_share": _share([finding])} for finding in self.findings]

    def overall(self) -> list[Record]:
        """A row per claim, over all periods, with the place of its worst violation."""
        rows = []
        for claim in dict.fromkeys(finding.claim for finding in self.findings):
            found = [finding for finding in self.findings if finding.claim == claim]
            worst = max(found, key=lambda finding: finding.worst_violation)
            rows.append(
                asdict(worst)
                | {
                    "period": worst.period if worst.failures else None,
                    "points": sum(finding.points for finding in found),
                    "failures": sum(finding.failures for finding in found),
                    "holds_share": _share(found),
                }
            )
        return rows


def structure_check(
    policy: Policy, period: int | None = None, state: State | None = None, progress: Progress | None = None
) -> Structure:
    """Measure the thesis's Propositions 1 to 5 on a solved policy.

    Args:
        policy: From `solve`. Under goals, its costs are at the prices that they imply.
        period: Counted from 1. Left out, every period is measured.
        state: The state to measure around. Left out, it is each period's typical simulated one.
        progress: Called with the share done. Raise `Cancelled` from it to stop.

    Returns:
        How often each claim holds, and its worst violation.

    Raises:
        InputError: A state has no period, or either is impossible.
    """
    if period is None and state is not None:
        raise InputError("a state needs its period")
    periods = range(1, policy.scenario.horizon.periods + 1) if period is None else [period]
    findings: list[Finding] = []
    for done, each in enumerate(periods, start=1):
        plane = Plane(policy, each, state)
        findings += [*_of_value_and_decisions(plane), *_of_curves(plane)]
        report(progress, done / len(periods))
    return Structure(tuple(findings), tuple(caveats(policy.scenario)))


def _share(findings: list[Finding]) -> float | None:
    points = sum(finding.points for finding in findings)
    return 1 - sum(finding.failures for finding in findings) / points if points else None


def _measure(
    proposition: str,
    claim: str,
    unit: str,
    period: int,
    slack: Amounts,
    y: Counts,
    w: Counts,
    noise: float = 0,
) -> Finding:
    """The claim holds where `slack` is at least 0. It is NaN where the claim cannot be tested."""
    slack, y, w = np.broadcast_arrays(slack, y, w)
    points, failures = int(np.isfinite(slack).sum()), int((slack < -noise).sum())
    if not failures:
        return Finding(proposition, claim, period, points, 0, 0.0, unit, None, None)
    at = np.unravel_index(np.nanargmin(slack), slack.shape)
    return Finding(
        proposition, claim, period, points, failures, float(-slack[at]), unit, int(y[at]), int(w[at])
    )


def _of_value_and_decisions(plane: Plane) -> Iterator[Finding]:
    beds, waiting = plane.beds[plane.fits], plane.waiting
    # Differences are over single steps, even where the plane's own points lie further apart.
    once = plane.stepped(beds)
    moved = (beds, once, plane.stepped(once))
    near_beds = np.unique(np.concatenate(moved))
    near_waiting = np.unique(waiting[:, None] + np.arange(3))
    known_beds = near_beds[near_beds <= beds[-1]]
    decisions = plane.decisions(known_beds, near_waiting[near_waiting <= waiting[-1]])
    change = decisions.isolation_beds - known_beds[:, None]
    layers = {
        "value": decisions.value,
        "referrals": decisions.referrals,
        "to_isolation": change.clip(min=0),
        "to_ordinary": (-change).clip(min=0),
    }

    def shifted(name: str, dy: int, dw: int) -> Amounts:
        table, known = np.full((len(near_beds), len(near_waiting)), np.nan), layers[name]
        table[: known.shape[0], : known.shape[1]] = known
        rows, columns = np.searchsorted(near_beds, moved[dy]), np.searchsorted(near_waiting, waiting + dw)
        values = table[np.ix_(rows, columns)]
        if dy:
            values[moved[dy] == moved[dy - 1]] = np.nan
        return values

    def rise(name: str, dy: int, dw: int) -> Amounts:
        return shifted(name, dy, dw) - shifted(name, 0, 0)

    # Wards are unequal, so this is the change in slope, scaled to what two steps like the first would show.
    first, second = np.diff(moved, axis=0).clip(min=1)[..., None]
    bend = (rise("value", 2, 0) - rise("value", 1, 0)) / second - rise("value", 1, 0) / first
    in_y = bend * 2 * first**2 / (first + second)
    in_w = rise("value", 0, 2) - 2 * rise("value", 0, 1)
    mixed = rise("value", 1, 1) - rise("value", 1, 0) - rise("value", 0, 1)
    claims = [
        ("1", "The cost rises with the list", "cost", rise("value", 0, 1)),
        ("1", "The cost is convex in free beds", "cost", in_y),
        ("1", "The cost is convex in the list", "cost", in_w),
        ("2, 3", "The mixed difference is at least 0", "cost", mixed),
        ("2, 3", "The second difference in free beds is at least the mixed one", "cost", in_y - mixed),
        ("2, 3", "The second difference in the list is at least the mixed one", "cost", in_w - mixed),
    ]
    for name, words, unit, sign in (
        ("to_isolation", "Conversions to isolation fall", "beds", -1),
        ("referrals", "Referrals rise", "patients", 1),
        ("to_ordinary", "Conversions back rise", "beds", 1),
    ):
        claims.append(("4", f"{words} with free beds", unit, sign * rise(name, 1, 0)))
        claims.append(("4", f"{words} with the list", unit, sign * rise(name, 0, 1)))
    y = beds[:, None] - plane.state.isolation_patients
    noise = _ROUNDING_NOISE * float(decisions.value.max())
    for proposition, claim, unit, slack in claims:
        yield _measure(
            proposition, claim, unit, plane.period, slack, y, waiting, noise if unit == "cost" else 0
        )


def _of_curves(plane: Plane) -> Iterator[Finding]:
    regions = region_map(plane.policy, plane.period, plane.state, after_peak=False, wide=True)
    w, curve_y, curve_z = regions.w, regions.curve_y, regions.curve_z
    # Z falls, so left of the crossing is where the list is longer than its target.
    side = np.where(w == regions.target[1], np.nan, np.sign(w - regions.target[1]))
    above_w = w - regions.curve_w[np.searchsorted(regions.y, curve_z)]
    for claim, unit, slack, y in (
        ("Curve Y falls with the list", "beds", np.append(-np.diff(curve_y), np.nan), curve_y),
        ("Curve Z falls with the list", "beds", np.append(-np.diff(curve_z), np.nan), curve_z),
        (
            "Z is left of Y before their crossing, and right of it after",
            "beds",
            side * (curve_y - curve_z),
            curve_z,
        ),
        ("Z is above W before their crossing, and below it after", "patients", side * above_w, curve_z),
    ):
        yield _measure("5", claim, unit, plane.period, slack, y, w)
