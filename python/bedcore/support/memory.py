"""How much memory a solve or a simulation may use."""

import contextlib
import ctypes
import functools
import os
import sys
from pathlib import Path

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_USABLE_SHARE = 0.7


@functools.cache
def memory_budget() -> float:
    """Bytes: most of the machine's memory, or of its container's."""
    limits = [_installed()]
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return _USABLE_SHARE * min(limits)


def in_words(size: float) -> str:
    if size >= 1e15:
        return "over 1,000 TB"
    for unit, scale in (("TB", 1e12), ("GB", 1e9)):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return f"{size / 1e6:,.0f} MB"


def _installed() -> int:
    if sys.platform == "win32":
        # MEMORYSTATUSEX is eight 64-bit words: its own size comes first, and the physical total second.
        status = (ctypes.c_uint64 * 8)(64)
        ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
        return int(status[1])
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
