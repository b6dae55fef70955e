"""Planning many variations of one scenario, or of many."""

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

from bedcore.advice.plan import plan
from bedcore.engine.simulation import check_sampling
from bedcore.errors import Cancelled, InputError
from bedcore.scenario import Scenario
from bedcore.studies.dispatch import as_they_finish
from bedcore.studies.measures import run_measures
from bedcore.studies.variations import Changes, Variations, expand
from bedcore.support.options import Progress, checked_resolution, part_of, report, thread_count
from bedcore.support.records import Record, provenance

_DECISION = ("to_isolation", "to_ordinary", "referrals")
_MEASURES = (
    *("cost", "standard_error", "shortage_chance", "mean_waiting", "worst_shortage_chance", "meets_goal"),
    *("cash", "harm", "subsidy_spend", "currency"),
)
_RESULTS = (*_DECISION, *_MEASURES, "exact_cost", "action", "danger", "warnings")


class Sweep(list[Record]):
    """A record per point, in the order asked for. Made by `sweep`.

    A record has the scenario's name, the keys that were varied, this period's `action` and its three numbers,
    the plan's `danger` and `warnings`, and its costs and chances as named in `Outcome`. One that failed has
    its cause in `error`, and None for its results.

    Attributes:
        interrupted: Ctrl-C or `Cancelled` stopped the sweep, so only the points that had finished are here.
    """

    interrupted = False

    @property
    def failed(self) -> list[Record]:
        """The points that could not be planned."""
        return [record for record in self if record["error"] is not None]


@dataclass(frozen=True)
class _Point:
    name: str
    scenario: Scenario
    changes: Changes
    resolution: str
    paths: int
    seed: int
    threads: int | None


def sweep(
    scenario: Scenario | Mapping[str, Scenario],
    variations: Variations,
    executor: Executor | None = None,
    *,
    one_at_a_time: bool = False,
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    on_point: Callable[[Record], object] | None = None,
) -> Sweep:
    """Plan every variation of a scenario, or of several given by name, all with the same seed.

    Args:
        scenario: One scenario, or several by name.
        variations: The values to try by dotted key, for a grid; or a list of changes, one for each point.
        executor: Any `concurrent.futures` executor, such as Dask's. Left out, the points run here in turn.
        one_at_a_time: Vary each key alone, after the scenario as it is. Each record gains `varied`,
            `decision_changes` and `cost_change`.
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures to simulate for each point.
        seed: The same seed gives the same futures.
        threads: For each point. Left out, it is one on an executor, and otherwise every core.
        progress: Called with the share done. Raise `Cancelled` from it to stop.
        on_point: Called with each record as it finishes.

    Returns:
        A record per point. After Ctrl-C or `Cancelled`, those that had finished.

    Raises:
        InputError: A key is unknown, has no values, or an option is out of range. A value that makes a
            scenario invalid fails only its own point.
    """
    scenarios = {scenario.name: scenario} if isinstance(scenario, Scenario) else scenario
    changes = expand(variations, one_at_a_time)
    keys = list(dict.fromkeys(key for change in changes for key in change))
    thread_count(threads)
    for base in scenarios.values():
        check_sampling(base, paths, seed)
        for key in keys:
            base.get(key)  # A misspelt key is refused now, not at every point.
    options = checked_resolution(resolution), paths, seed, threads or (1 if executor else None)
    points = [_Point(name, base, change, *options) for name, base in scenarios.items() for change in changes]

    finished: dict[int, Record] = {}
    result = Sweep()

    def report_finished() -> None:
        report(progress, len(finished) / len(points))

    if executor is None:
        outcomes = _here(points, progress)
    else:
        outcomes = as_they_finish(executor, _evaluate, points, _failure, report_finished)
    try:
        for index, outcome in outcomes:
            point = points[index]
            finished[index] = {
                "scenario": point.name,
                **({"varied": next(iter(point.changes), None)} if one_at_a_time else {}),
                **{key: point.changes.get(key, point.scenario.get(key)) for key in keys},
                **outcome,
                **provenance(resolution, paths, seed),
            }
            if on_point is not None:
                on_point(finished[index])
            report_finished()
    except (KeyboardInterrupt, Cancelled):
        result.interrupted = len(finished) < len(points)
    finally:
        outcomes.close()
    for index in sorted(finished):
        base_record = finished.get(index - index % len(changes))
        result.append(finished[index] | (_against(finished[index], base_record) if one_at_a_time else {}))
    return result


def _here(points: list[_Point], progress: Progress | None) -> Generator[tuple[int, Record], None, None]:
    for index, point in enumerate(points):
        yield index, _evaluate(point, part_of(progress, index / len(points), (index + 1) / len(points)))


def _evaluate(point: _Point, progress: Progress | None) -> Record:
    try:
        # A value that is only being tried is no more the hospital's own than the guess that it replaces.
        marks = {"notes.made_up": point.scenario.made_up} if point.scenario.made_up else {}
        scenario = point.scenario.replace(marks | point.changes)
        result = plan(scenario, point.resolution, point.paths, point.seed, point.threads, progress)
    except InputError as error:
        return _failure(error.text)
    except MemoryError:
        return _failure("there is not enough memory for it")
    measures = run_measures(result.run)
    return {
        **{name: getattr(result.decision, name) for name in _DECISION},
        **{name: measures[name] for name in _MEASURES},
        "exact_cost": result.exact_cost,
        "action": result.decision.summary(),
        "danger": result.danger,
        "warnings": result.warnings,
        "error": None,
    }


def _failure(cause: str) -> Record:
    return dict.fromkeys(_RESULTS) | {"error": cause}


def _against(record: Record, base: Record | None) -> Record:
    if base is None or base["error"] or record["error"]:
        return {"decision_changes": None, "cost_change": None}
    return {
        "decision_changes": any(record[name] != base[name] for name in _DECISION),
        "cost_change": record["cost"] - base["cost"],
    }
