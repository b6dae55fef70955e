"""How much memory a solve or a simulation may use."""

import contextlib
import ctypes
import functools
import math
import os
import sys
from pathlib import Path, PurePosixPath

_USABLE_SHARE = 0.7


def memory_budget() -> float:
    """Bytes: most of the machine's memory, of its container's, or of what the process's limits leave."""
    return _USABLE_SHARE * min(_machine_limit(), _left_under_process_limits())


def in_words(size: float) -> str:
    if size >= 1e15:
        return "over 1,000 TB"
    for unit, scale in (("TB", 1e12), ("GB", 1e9)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return f"{size / 1e6:,.0f} MB"


def control_group_limit(membership: Path, mounts: Path) -> float:
    """The least memory limit on this process's Linux control groups, and on the groups above them."""
    lines = ["0::/", "0:memory:/"]
    with contextlib.suppress(OSError):
        lines += membership.read_text(errors="replace").splitlines()
    limits = [math.inf]
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        if controllers and "memory" not in controllers.split(","):
            continue
        root, file = (mounts / "memory", "memory.limit_in_bytes") if controllers else (mounts, "memory.max")
        group = PurePosixPath(name.lstrip("/"))
        for folder in (group, *group.parents):
            with contextlib.suppress(OSError, ValueError):
                limits.append(int((root / folder / file).read_text()))
    return min(limits)


@functools.cache
def _machine_limit() -> float:
    if sys.platform == "win32":
        # MEMORYSTATUSEX is eight 64-bit words: its own size comes first, and the physical total second.
        status = (ctypes.c_uint64 * 8)(64)
        ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
        return int(status[1])
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min(installed, control_group_limit(Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")))


def _left_under_process_limits() -> float:
    """What `ulimit -v` and `ulimit -d` leave. Only Linux enforces them."""
    if sys.platform != "linux":
        return math.inf
    import resource

    left = math.inf
    # Each limit, and the column of statm that counts the pages it applies to.
    for kind, column in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        limit, used = resource.getrlimit(kind)[0], 0
        if limit != resource.RLIM_INFINITY:
            with contextlib.suppress(OSError):
                used = int(Path("/proc/self/statm").read_text().split()[column]) * resource.getpagesize()
            left = min(left, max(0, limit - used))
    return left
