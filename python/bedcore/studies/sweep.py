"""Planning many variations of one scenario, or of many."""

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

from bedcore.advice.plan import plan
from bedcore.engine.simulation import check_sampling
from bedcore.errors import Cancelled, InputError
from bedcore.scenario import Scenario
from bedcore.studies.dispatch import as_they_finish
from bedcore.studies.variations import Changes, Variations, expand
from bedcore.support.options import Progress, checked_resolution, part_of, report, thread_count
from bedcore.support.records import Record, provenance

_DECISION = ("to_isolation", "to_ordinary", "referrals")
_RESULTS = (*_DECISION, "cost", "standard_error", "exact_cost", "shortage_chance", "mean_waiting")


class Sweep(list[Record]):
    """A record per point, in the order asked for. One that failed has its cause in "error"."""

    interrupted = False
    """Ctrl-C or `Cancelled` stopped the sweep, so only the points that had finished are here."""

    @property
    def failed(self) -> list[Record]:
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

    `variations` is values by key, for a grid, or a list of changes. `one_at_a_time` varies each key alone,
    after the scenario as it is, and adds "varied", "decision_changes" and "cost_change" to each record.
    On an `executor`, a point uses one thread unless told otherwise. `on_point` sees each as it finishes.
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
        scenario = point.scenario.replace(point.changes)
        result = plan(scenario, point.resolution, point.paths, point.seed, point.threads, progress)
    except InputError as error:
        return _failure(error.text)
    run = result.run
    return {
        **{name: getattr(result.decision, name) for name in _DECISION},
        "cost": run.mean_cost,
        "standard_error": run.standard_error,
        "exact_cost": result.policy.value if result.policy.exact else None,
        "shortage_chance": float(run.shortage.any(axis=1).mean()),
        "mean_waiting": float(run.waiting.mean()),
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
