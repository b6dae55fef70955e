"""Running a sweep's points on an executor, so that the wait can always be stopped and always ends."""

import logging
import queue
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from typing import Any, TypeVar

from bedcore.errors import Cancelled
from bedcore.support.options import Progress

SECONDS_WITHOUT_WORKERS = 20.0  # Long enough for Dask to restart a worker that crashed.
_SECONDS_PER_WAIT = 0.2  # On Windows, Ctrl-C is only noticed once a wait has ended.
_SECONDS_TO_ANSWER = 2.0

_log = logging.getLogger("bedcore.sweep")

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")


def as_they_finish(
    executor: Executor,
    work: Callable[[_Task, Progress], _Result],
    tasks: Sequence[_Task],
    failure: Callable[[str], _Result],
    while_waiting: Callable[[], object],
) -> Generator[tuple[int, _Result], None, None]:
    """Each task's position and result. Closing the generator stops the tasks that are left.

    Args:
        executor: Where the tasks run.
        work: Does a task, calling its second argument now and then.
        tasks: What to do.
        failure: Makes the result of a task that was lost, from the cause in words.
        while_waiting: Called several times a second while nothing finishes. It may raise.
    """
    stop, cluster = _StopSignal(), _ClusterWatch(executor)
    pending: dict[Future[_Result], int] = {}
    finished: queue.SimpleQueue[Future[_Result]] = queue.SimpleQueue()
    try:
        for index, task in enumerate(tasks):
            future = executor.submit(work, task, stop)
            pending[future] = index
            future.add_done_callback(finished.put)
        while pending:
            try:
                future = finished.get(timeout=_SECONDS_PER_WAIT)
            except queue.Empty:
                while_waiting()
                if cluster.is_deserted():
                    break
            else:
                cluster.note_a_worker()
                yield pending.pop(future), _result(future, failure)
        for index in pending.values():
            yield index, failure("the cluster has no workers left")
    finally:
        stop.set()
        for future in pending:
            future.cancel()


def _result(future: Future[_Result], failure: Callable[[str], _Result]) -> _Result:
    try:
        return future.result()
    except CancelledError:
        return failure("the workers dropped it, or have shut down")
    except Exception as error:  # A lost worker, for one.
        return failure(f"{type(error).__name__}: {error}")


class _StopSignal(threading.Event):
    """A `progress` callback that stops work on other threads, which Ctrl-C does not reach.

    The copy that another process gets is never set: there, a task that has started runs to its end.
    """

    def __call__(self, _done: float) -> None:
        if self.is_set():
            raise Cancelled

    def __reduce__(self) -> tuple[type["_StopSignal"], tuple[()]]:
        return _StopSignal, ()


class _ClusterWatch:
    """Dask keeps tasks for ever in the hope of a worker. Other executors fail them, and need no watch."""

    def __init__(self, executor: Executor) -> None:
        self._client: Any = getattr(executor, "_client", None)  # Dask's executor has no public way to it.
        self._had_workers = False
        self._empty_since: float | None = None
        self.is_deserted()

    def note_a_worker(self) -> None:
        self._had_workers, self._empty_since = True, None

    def is_deserted(self) -> bool:
        """Whether the last worker has gone, and none has come in its place. The first is waited for."""
        if not hasattr(self._client, "nthreads") or self._has_workers():
            self.note_a_worker()
            return False
        if self._empty_since is None:
            self._empty_since = time.monotonic()
            _log.warning(
                f"the cluster has lost its last worker. Waiting {SECONDS_WITHOUT_WORKERS:g} s for another."
                if self._had_workers
                else "the cluster has no workers yet. Waiting for one; Ctrl-C stops."
            )
        return self._had_workers and time.monotonic() - self._empty_since > SECONDS_WITHOUT_WORKERS

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.nthreads(callback_timeout=_SECONDS_TO_ANSWER))
        except Exception:  # A scheduler that has gone can cause any of them.
            return False
