"""Where a sweep's points run: here, on several threads, or on a Dask cluster."""

import asyncio
import re
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

from bedcore.cli.rendering.terminal import complain
from bedcore.errors import Cancelled, InputError
from bedcore.support.options import MOST_THREADS, whole_number

SECONDS_TO_CONNECT = 10

_Outcome = TypeVar("_Outcome")


def executor_for(jobs: int, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    whole_number("--jobs", jobs, 1, MOST_THREADS)
    if scheduler is None:
        return _StoppableThreads(jobs) if jobs > 1 else nullcontext()
    if jobs > 1:
        raise InputError("--jobs cannot go with --scheduler: the cluster decides how many run at once.")
    return _cluster(scheduler)


class _StoppableThreads(ThreadPoolExecutor):
    """Threads will do, since the core releases the GIL. Ctrl-C reaches only the main one, so each point
    is given a `progress` callback that stops it once the pool is shut down."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._stopping = threading.Event()

    def submit(self, fn: Callable[..., _Outcome], /, *args: Any, **kwargs: Any) -> Future[_Outcome]:
        return super().submit(fn, *args, **kwargs, progress=self._stop_if_asked)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._stopping.set()
        super().shutdown(wait, cancel_futures=True)

    def _stop_if_asked(self, _done: float) -> None:
        if self._stopping.is_set():
            raise Cancelled


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask, which is not installed. Add it with: pip install "dask[distributed]"'
        ) from None
    if not re.fullmatch(r"((tcp|tls|ucx|wss?)://)?[^/\s]+:\d{1,5}", address):
        raise InputError(f"--scheduler must be an address such as tcp://127.0.0.1:8786, not {address!r}.")
    dask: Any = distributed
    try:
        asyncio.run(asyncio.wait_for(_greet(dask, address), SECONDS_TO_CONNECT))
        client = dask.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except Exception as error:  # Whatever answers at a wrong port can cause any of them.
        cause = str(error) or f"none answered in {SECONDS_TO_CONNECT} seconds"
        raise InputError(
            f"The Dask scheduler at {address} cannot be reached: {cause}.\n"
            "Check that `dask scheduler` is running there. Give the address that it prints, not the "
            "dashboard's."
        ) from None
    with client:
        if not client.nthreads():
            complain("Warning", "the cluster has no workers yet. Waiting for one; Ctrl-C stops.")
        yield client.get_executor(pure=False)


async def _greet(dask: Any, address: str) -> None:
    """A Dask client would hang on a port that is open but not a scheduler's, so this goes first."""
    security = dask.Security().get_connection_args("client")
    async with dask.rpc(address, connection_args=security, timeout=2 * SECONDS_TO_CONNECT) as peer:
        if (await peer.identity()).get("type") != "Scheduler":
            raise OSError("what answers there is not a scheduler")
