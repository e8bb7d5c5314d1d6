"""How much memory there is, and how much this process uses."""

import time
from functools import lru_cache

from rainbowpath.model import cgroups

SAFE_SHARE = 0.6
_CGROUP = cgroups.ROOT


def safe_share() -> int:
    """The default memory limit, in bytes."""
    return int(_free(int(time.monotonic())) * SAFE_SHARE)


def resident() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


@lru_cache(maxsize=1)
def _free(second: int) -> int:
    """Asked once a second, because asking takes as long as an easy query."""
    import psutil

    return int(min(psutil.virtual_memory().available, cgroups.free_memory(_CGROUP)))
