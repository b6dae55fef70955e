"""Finding every fault in a scenario's values in one pass."""

import math
from collections.abc import Iterator, Mapping, Set
from decimal import Decimal
from typing import Any

from bedcore.errors import InputError, Problem, ScenarioError
from bedcore.scenario.dotted import likely_key, unknown_key_message
from bedcore.scenario.field import Shape, shown
from bedcore.scenario.keys import CHOICES, FORMAT, KEYS, MAX_ARRIVALS, STREAMS, TABLES
from bedcore.scenario.made_up import EVERYTHING
from bedcore.scenario.per_period import shifted
from bedcore.scenario.shipped import shipped_names
from bedcore.scenario.ward_rules import refit_problems, ward_problems

Values = Mapping[str, Any]


def validate(flat: Values, source: str = "") -> dict[str, Any]:
    """The given values, cleaned and in the order of KEYS. None counts as left out."""
    given = {key: value for key, value in flat.items() if value is not None}
    problems = list(_format_and_strangers(given))
    clean = {}
    for key, field in KEYS.items():
        if key in given:
            try:
                clean[key] = field.clean(given[key])
            except InputError as error:
                problems.append(Problem(key, str(error)))
    clean = _with_fitted_lists_resized(
        {key: value for key, value in clean.items() if not _is_empty(key, value)}
    )
    # A misspelt key is one fault, not also a missing one.
    misspelt = {likely_key(key) or key for key in given if key not in KEYS}
    problems += [
        problem
        for problem in _missing(given.keys())
        if not any(f"{problem.key}.".startswith(f"{meant}.") for meant in misspelt)
        and not any(meant.rpartition(".")[0] == problem.key for meant in misspelt)
    ]
    problems += [*_both_ways(given.keys()), *_overfull(clean), *_wrong_lengths(given, clean)]
    problems += [*ward_problems(clean), *refit_problems(clean), *_unknown_marks(clean)]
    if ("horizon.peak_period" in given) == ("horizon.peak_period" in clean):
        problems += _explosions(given.keys(), clean)
    if problems:
        raise ScenarioError(problems, source)
    return clean


def _is_empty(key: str, value: object) -> bool:
    """An empty list of wards, refits or notes is the same as none."""
    return value == () and KEYS[key].shape is Shape.SINGLE


def _with_fitted_lists_resized(clean: dict[str, Any]) -> dict[str, Any]:
    """The user never wrote these lists, so they must not stand in the way of another horizon."""
    periods = clean.get("horizon.periods")
    for key in clean.get("notes.fitted", ()):
        if periods and isinstance(clean.get(key), tuple) and KEYS[key].shape is Shape.PER_PERIOD:
            clean[key] = shifted(clean[key], 0, periods)
    return clean


def _unknown_marks(clean: Values) -> Iterator[Problem]:
    for mark in clean.get("notes.made_up", ()):
        if mark not in (*KEYS, *TABLES, EVERYTHING, *shipped_names()):
            yield Problem("notes.made_up", f"{mark[:80]!r} {unknown_key_message(mark)}")


def _format_and_strangers(given: Values) -> Iterator[Problem]:
    for key, value in given.items():
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if key == "format":
            if is_number and value > FORMAT:
                yield Problem(
                    key, f"is {shown(value)}, newer than the {FORMAT} this version reads; upgrade bedcore"
                )
            elif not is_number or value not in range(1, FORMAT + 1):
                yield Problem(key, f"must be a whole number from 1 to {FORMAT}, not {shown(value)}")
        elif key == "arrivals.emergency.persistence":
            if not is_number or value != 0:
                yield Problem(key, "emergencies have no persistence; remove this key")
        elif key in TABLES:
            inside = dict.fromkeys(k[len(key) + 1 :].split(".")[0] for k in KEYS if k.startswith(f"{key}."))
            yield Problem(key, f"must be a table (its keys: {', '.join(inside)}), not {shown(value)}")
        elif key not in KEYS:
            yield Problem(key, unknown_key_message(key))


def _name(key: str) -> str:
    return key.rpartition(".")[2]


def _missing(given: Set[str]) -> Iterator[Problem]:
    needed = [key for key, field in KEYS.items() if field.required]
    for choice in CHOICES:
        chosen = [way for way in choice.ways if way.keys[0] in given]
        if len(chosen) == 1:
            needed += chosen[0].needs
        elif not chosen:
            options = (" with ".join(map(_name, (way.keys[0], *way.needs))) for way in choice.ways)
            hint = " (expected = 0 for no arrivals)" if choice.table in STREAMS else ""
            yield Problem(choice.table, f"needs either {' or '.join(options)}{hint}")
    for key in needed:
        if key not in given:
            yield Problem(key, f"is missing; give {KEYS[key].allowed}")


def _both_ways(given: Set[str]) -> Iterator[Problem]:
    for choice in CHOICES:
        first, second = choice.ways
        if second.keys[0] in given:
            for key in first.keys:
                # Last period's arrivals are a fact, true whichever way the future is described.
                if key in given and key not in first.needs:
                    yield Problem(key, f"cannot be given together with {_name(second.keys[0])}; remove one")


def _overfull(clean: Values) -> Iterator[Problem]:
    total, patients = clean.get("beds.total"), clean.get("ordinary_ward.patients", 0)
    isolation = clean.get("beds.isolation", 0)
    if total is not None and isolation > total:
        yield Problem("beds.isolation", f"is {isolation:,}, more than the {total:,} beds in all")
        isolation = 0
    if total is not None and patients > total - isolation:
        yield Problem(
            "ordinary_ward.patients",
            f"is {patients:,}, more than the {total - isolation:,} ordinary beds "
            f"({total:,} in all, less {isolation:,} for isolation)",
        )
    fewest, most = clean.get("limits.min_isolation", 0), clean.get("limits.max_isolation", math.inf)
    if fewest > most:
        yield Problem("limits.min_isolation", f"is {fewest:,}, more than max_isolation, which is {most:,}")


def _wrong_lengths(given: Values, clean: Values) -> Iterator[Problem]:
    periods = clean.get("horizon.periods")
    for key, field in KEYS.items():
        values = clean.get(key, given.get(key))
        if (
            field.shape is Shape.PER_PERIOD
            and isinstance(values, list | tuple)
            and periods not in (None, len(values))
        ):
            yield Problem(
                key, f"is a list of {len(values):,}, but needs {periods:,}: one value for each period"
            )


def _explosions(given: Set[str], clean: Values) -> Iterator[Problem]:
    periods = clean.get("horizon.periods", 0)
    peak = clean.get("horizon.peak_period", periods)
    # The trend is monotone in the peak's date, so the range's two ends bound it.
    peaks = [min(end, periods) for end in (peak if isinstance(peak, tuple) else (peak,))]
    for table in STREAMS:
        growth_key, after_key = f"{table}.growth", f"{table}.growth_after_peak"
        if growth_key not in clean or (after_key in given and after_key not in clean):
            continue
        worst, worst_period, culprit = Decimal(MAX_ARRIVALS), 0, growth_key
        for end in peaks:
            trend = Decimal(str(clean.get(f"{table}.last", 0)))  # Decimals do not overflow.
            for period in range(1, periods + 1):
                key = after_key if period > end and after_key in clean else growth_key
                trend *= Decimal(str(clean[key]))
                if trend > worst:
                    worst, worst_period, culprit = trend, period, key
        if worst_period:
            size = f"{worst:,.0f}" if worst < 10**12 else f"{worst:.1e}"
            yield Problem(
                culprit,
                f"explodes: arrivals would reach {size} in period {worst_period}, and the limit is "
                f"{MAX_ARRIVALS:,}. Try lower growth, fewer periods, or an earlier horizon.peak_period "
                "with growth_after_peak below 1",
            )
