"""The policy map as a chart: free isolation beds across, the waiting list up."""

import itertools
from dataclasses import replace

import numpy as np

from bedcore import RegionMap
from bedcore.studies.regions.result import NUMERALS
from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.charts.spec import Area, Axis, Chart, Line, Marker, ReadOut, Values, cell_edges

LAYERS = {"regions": "What pays", "beds": "Beds converted", "referrals": "Patients referred"}
_REGION_COLOURS = {1: "isolation", 2: "shortage", 3: "ordinary", 4: "waiting", 5: "referrals", 6: "border"}
_SHADES = 4
_ACROSS = "Free isolation beds (below 0: patients without one)"


def map_chart(regions: RegionMap, layer: str, *, whole_range: bool) -> Chart:
    y, w = regions.y, regions.w
    if layer == "regions":
        areas = [
            Area(f"{numeral}  {regions.meanings[number]}", colour, y, w, inside, 0.42, numeral)
            for (number, numeral), colour in zip(NUMERALS.items(), _REGION_COLOURS.values(), strict=True)
            if (inside := regions.region == number).any()
        ]
    elif layer == "beds":
        areas = _shades(regions, regions.to_isolation, "Convert", "isolation")
        areas += _shades(regions, regions.to_ordinary, "Convert back", "ordinary")
    else:
        areas = _shades(regions, regions.referrals, "Refer", "referrals")
    left, right = (int(y[0]), int(y[-1])) if whole_range else _near_the_action(regions)
    shown = (left <= y) & (y <= right)

    def in_view(curve: Values) -> Values:
        return np.where((left <= curve) & (curve <= right), curve, np.nan)

    converting = "Converting back starts to pay" if regions.after_peak else "Converting stops paying"
    curves = [
        Line(f"Y  {converting}", "text", in_view(regions.curve_y), w),
        Line("W  Referring starts to pay", "text", y[shown], regions.curve_w[shown], style="dashed"),
        Line("Z  Both save the same", "text", in_view(regions.curve_z), w, style="dotted"),
    ]
    half_w = float(w[1] - w[0]) / 2 if len(w) > 1 else 0.5
    # Each cell stretches the way that acting moves one, so that the curves run along the regions' edges.
    # Across, that is only half a bed: a whole block's cell must stay around the beds that it stands for.
    offset = (-0.5 if regions.after_peak else 0.5, -half_w)
    edges = cell_edges(y[shown]) + offset[0]
    areas = [
        replace(area, x=y[shown] + offset[0], y=w + offset[1], inside=area.inside[shown])
        for area in areas
        if area.inside[shown].any()
    ]
    return Chart(
        f"{LAYERS[layer]}: {words.period_title(regions.policy.scenario, regions.period)}",
        Axis(edges[0], edges[-1], _ACROSS),
        Axis(w[0] - 1.9 * half_w, w[-1], "Patients waiting"),
        [*areas, *curves],
        lambda column, row: _reading(regions, column + int(np.searchsorted(y, left)), row),
        y[shown].tolist(),
        w.tolist(),
        [Marker("Target", regions.target, hollow=True), Marker("You are here", regions.here)],
        cell_offset=offset,
    )


def _shades(regions: RegionMap, amounts: Values, verb: str, colour: str) -> list[Area]:
    limits = np.unique(np.ceil(np.linspace(0, amounts.max(), _SHADES + 1)))
    areas = []
    for shade, (above, up_to) in enumerate(itertools.pairwise(limits), start=1):
        inside = (amounts > above) & (amounts <= up_to)
        if inside.any():
            ends = dict.fromkeys(map(words.count, (amounts[inside].min(), amounts[inside].max())))
            strength = 0.8 * shade / (len(limits) - 1)
            areas.append(Area(f"{verb} {' to '.join(ends)}", colour, regions.y, regions.w, inside, strength))
    return areas


def _near_the_action(regions: RegionMap) -> tuple[int, int]:
    """A large hospital could have hundreds of beds free, where the answer is always the same."""
    y = regions.y
    marks = (regions.here[0], regions.target[0], float(np.median(regions.curve_y)))
    room = max(max(marks) - min(marks), 1.5 * abs(regions.target[0]), 6 * float(np.diff(y).max(initial=4)))
    near = y[(y >= min(marks) - room) & (y <= max(marks) + room)]
    return int(near[0]), int(near[-1])


def _reading(regions: RegionMap, column: int, row: int) -> ReadOut:
    free, waiting = int(regions.y[column]), int(regions.w[row])
    decision, beds = regions.decision_at(free, waiting), regions.state_at(free, waiting).isolation_beds
    room = f"{free:,} free" if free >= 0 else f"{-free:,} short"
    nearest = "Nearest possible: " * bool(np.diff(regions.y).max(initial=1) > 1)
    region = int(regions.region[column, row])
    lines = [
        f"{nearest}{counted(beds, 'bed')}, {room}, {waiting:,} waiting",
        *decision.summary().replace(", and refer", ",\nand refer").splitlines(),
        f"Region {NUMERALS[region]}: {regions.meanings[region].lower()}",
        *(
            ["This is far from any likely future, so take it as a guide."]
            * bool(regions.outside[column, row])
        ),
    ]
    leads_to = (free + decision.isolation_beds - beds, waiting - decision.referrals)
    return ReadOut([words.local(line) for line in lines], leads_to)
