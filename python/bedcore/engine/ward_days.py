"""When each ward's beds can serve patients: as a count by day, and as the daily solver takes it."""

from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np

from bedcore import _core
from bedcore.engine.arrays import Counts
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing

_OpenBeds = Mapping[str | None, int]


def usable_beds(scenario: Scenario, state: HospitalState, held: Counts) -> Counts:
    """The beds that can serve patients, given those held (..., days) from this morning.

    Wards keep this morning's order. Each serves once its refit is over, and stops as soon as it is returned.
    """
    beds, timing, days = state.beds, Timing.of(scenario), held.shape[-1]
    usable, below = np.zeros_like(held), 0
    for ward in (*beds.in_order(state.day), None):
        name, size = (ward.name, ward.beds) if ward else (None, scenario.beds.total)
        start, refit = beds.open.get(name, 0), timing.refit_of(ward)
        padded = np.concatenate([np.full((*held.shape[:-1], refit), start), (held - below).clip(0, size)], -1)
        finished = np.minimum.reduce([padded[..., lag : lag + days] for lag in range(refit + 1)])
        usable += finished - _unready(state, name, finished, days)
        below += size
    return usable


def refit_days(scenario: Scenario, state: HospitalState, held: int) -> list[int]:
    """Of the wards that would open to make so many beds, or else of the next that could."""
    beds = state.beds
    return _refits(scenario, state, beds.open, beds.making(max(held, beds.total + 1), state.day))


def refits_between(scenario: Scenario, state: HospitalState, steps: list[int]) -> list[int]:
    """The days to get from each number of beds to the next."""
    usual = Timing.of(scenario).refit
    if not scenario.beds.wards:
        return [usual] * (len(steps) - 1)
    wards = (state.beds.making(step, state.day) for step in steps)
    return [min(_refits(scenario, state, fewer, more), default=usual) for fewer, more in pairwise(wards)]


def _refits(scenario: Scenario, state: HospitalState, fewer: _OpenBeds, more: _OpenBeds) -> list[int]:
    """Of each ward in which beds open."""
    timing, ward = Timing.of(scenario), state.beds.ward
    return [timing.refit_of(ward(name)) for name, count in more.items() if count > fewer.get(name, 0)]


def core_wards(scenario: Scenario, state: HospitalState, steps: Counts, days: int) -> list[Any]:
    """The named wards, or without them the blocks of beds between `steps`."""
    beds, timing, wards = state.beds, Timing.of(scenario), []

    def add(name: str | None, below: int, top: int, refit: int, available: int) -> None:
        if top > below:
            unready = []
            if any(each.ward == name and each.ready > state.day for each in beds.refits):
                unready = (_unready(state, name, top, days) - _unready(state, name, below, days)).tolist()
            is_open = top <= beds.open.get(name, 0)
            wards.append(_core.daily.Ward(top - below, is_open, refit, available, unready))

    if not beds.wards:
        for below, top in zip([0, *steps.tolist()], steps.tolist(), strict=False):
            add(None, below, top, timing.refit, 0)
        return wards
    for ward in beds.wards if has_only_whole_wards(state) else beds.in_order(state.day):
        start, wait = beds.open.get(ward.name, 0), ((ward.unavailable_until or date.min) - state.day).days
        add(ward.name, 0, start, timing.refit_of(ward), max(wait, 0))
        add(ward.name, start, ward.beds, timing.refit_of(ward), 0 if start else max(wait, 0))
    add(None, 0, beds.open.get(None, 0), timing.refit, days)
    return wards


def has_only_whole_wards(state: HospitalState) -> bool:
    """Otherwise the wards keep this morning's order, in which one that is partly open moves first."""
    return set(state.beds.open.items()) <= {(ward.name, ward.beds) for ward in state.beds.wards}


def _unready(state: HospitalState, ward: str | None, first_beds: Counts | int, days: int) -> Counts:
    """How many of a ward's first beds are in refits that were under way this morning, which are its last."""
    under_way = np.zeros(days, np.int64)
    for refit in state.beds.refits:
        under_way[: max(0, (refit.ready - state.day).days)] += refit.beds * (refit.ward == ward)
    return np.asarray(np.clip(first_beds - (state.beds.open.get(ward, 0) - under_way), 0, under_way))
