"""The guard against a request that the machine cannot hold."""

import ctypes
import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MEMORY_SHARE = 0.5  # that one request may take; its inputs need the rest
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory(size: float, what: str, way_out: str) -> None:
    """Refuse a request for `size` bytes that would not fit."""
    limit = MEMORY_SHARE * min(_limits(), default=math.inf)
    if size > limit:
        raise ValueError(
            f"{what} would take {size / 1e9:,.1f} GB, and {limit / 1e9:,.1f} GB is the most "
            f"that fits here; {way_out}"
        )


def _limits() -> Iterator[int]:
    """In bytes: the machine's, its container's, and what `ulimit` leaves this process."""
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # a MEMORYSTATUSEX, which starts with its own size
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            yield status[1]
        return
    import resource

    with suppress(OSError, ValueError):
        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    for path in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_text())
    pages = [0] * 6
    with suppress(OSError):
        pages = list(map(int, Path("/proc/self/statm").read_text().split()))
    for kind, used in ((resource.RLIMIT_AS, pages[0]), (resource.RLIMIT_DATA, pages[5])):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield max(limit - used * resource.getpagesize(), 0)
