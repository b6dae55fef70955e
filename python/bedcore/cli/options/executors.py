"""Where a sweep's points run: here, on several threads, or on a Dask cluster."""

import asyncio
import logging
import re
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from bedcore.cli.rendering.terminal import complain
from bedcore.errors import InputError
from bedcore.support.options import MOST_THREADS, whole_number

SECONDS_TO_CONNECT = 10


def executor_for(jobs: int, scheduler: str | None) -> AbstractContextManager[Executor | None]:
    whole_number("jobs", jobs, 1, MOST_THREADS)
    if scheduler is None:
        # Threads will do, since the core releases the GIL. They also work in a frozen program.
        return ThreadPoolExecutor(jobs) if jobs > 1 else nullcontext()
    if jobs > 1:
        raise InputError("--jobs cannot go with --scheduler: the cluster decides how many run at once.")
    return _cluster(scheduler)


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
    log, handler = logging.getLogger("bedcore.sweep"), _AsWarnings()
    log.addHandler(handler)
    try:
        with client:
            yield client.get_executor(pure=False)
    finally:
        log.removeHandler(handler)


class _AsWarnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        complain("Warning", record.getMessage())


async def _greet(dask: Any, address: str) -> None:
    """A Dask client would hang on a port that is open but not a scheduler's, so this goes first."""
    security = dask.Security().get_connection_args("client")
    async with dask.rpc(address, connection_args=security, timeout=2 * SECONDS_TO_CONNECT) as peer:
        if (await peer.identity()).get("type") != "Scheduler":
            raise OSError("what answers there is not a scheduler")
