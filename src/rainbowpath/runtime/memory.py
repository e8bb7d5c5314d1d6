"""How much memory there is, and how much this process uses."""

import os
import time
from contextlib import suppress
from functools import lru_cache

from rainbowpath.runtime import cgroups

SAFE_SHARE = 0.6
_CGROUP = cgroups.ROOT


def safe_share() -> int:
    """The default memory limit, in bytes."""
    return int(_free(int(time.monotonic())) * SAFE_SHARE)


def resident() -> int:
    """Importing psutil takes longer than a small cycle, so Linux is asked directly."""
    with suppress(OSError), open("/proc/self/statm") as pages:
        return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    import psutil

    return int(psutil.Process().memory_info().rss)


@lru_cache(maxsize=1)
def _free(second: int) -> int:
    """Asked once a second, because asking takes as long as an easy query."""
    return int(min(_available(), cgroups.free_memory(_CGROUP)))


def _available() -> int:
    """Importing psutil would add a twentieth to an easy command, so Linux is asked directly."""
    with suppress(OSError), open("/proc/meminfo") as lines:
        for line in lines:
            if line.startswith("MemAvailable:"):
                return int(line.split()[1]) * 1024
    import psutil

    return int(psutil.virtual_memory().available)
