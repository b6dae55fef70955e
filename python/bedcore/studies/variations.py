"""Which variations of a scenario a sweep tries."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.wording import whole

Changes = dict[str, Any]
Variations = Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]]

_MOST_POINTS = 100_000


def expand(variations: Variations, one_at_a_time: bool) -> list[Changes]:
    """Values by key become a grid, or each value alone. A list of changes is taken as it is."""
    if not isinstance(variations, Mapping):
        return [dict(changes) for changes in variations]
    values = {key: _listed(key, given) for key, given in variations.items()}
    if one_at_a_time:
        return [{}, *({key: value} for key, options in values.items() for value in options)]
    if (points := math.prod(map(len, values.values()))) > _MOST_POINTS:
        raise InputError(
            f"the grid has {points:,} points, and the limit is {_MOST_POINTS:,}. Try one key at a time."
        )
    return [dict(zip(values, point, strict=True)) for point in itertools.product(*values.values())]


def _listed(key: str, given: Iterable[Any]) -> list[Any]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{key}: give a list of the values to try, not {given!r}")
    values = [value.tolist() if hasattr(value, "tolist") else value for value in given]
    if not values:
        raise InputError(f"{key}: there are no values to try")
    return values


def subsidy_rules(scenario: Scenario) -> list[Changes]:
    """Ever steeper subsidies that pay the same for the first referral, as in the thesis, while they can.

    Args:
        scenario: Gives the price of the first referral.

    Returns:
        Five changes, for `sweep`.
    """
    subsidy = scenario.costs.subsidy
    first = subsidy.linear + subsidy.quadratic
    unit = subsidy.quadratic or first / 20 or 1.0
    return [
        {"costs.subsidy.quadratic": unit * k, "costs.subsidy.linear": max(0.0, first - unit * k)}
        for k in range(5)
    ]


def bed_capacities(scenario: Scenario) -> list[Changes]:
    """From a fifth fewer beds to half as many again, with the ordinary ward as full as it is today.

    Args:
        scenario: Gives today's beds. None of the totals is too small for its wards or limits.

    Returns:
        Up to eight changes, for `sweep`.
    """
    beds, limits = scenario.beds, scenario.limits
    occupancy = scenario.ordinary_ward.patients / max(1, beds.total - beds.isolation)
    in_wards = sum(ward.beds for ward in beds.wards or ())
    fewest = max(1, beds.isolation, in_wards, limits.min_isolation, limits.max_isolation or 0)
    totals = sorted({max(fewest, whole(beds.total * tenths / 10)) for tenths in range(8, 16)})
    return [
        {"beds.total": total, "ordinary_ward.patients": whole(occupancy * (total - beds.isolation))}
        for total in totals
    ]
