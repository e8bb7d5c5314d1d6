"""How much memory there is, and how much this process uses."""

import time
from functools import lru_cache
from pathlib import Path

SAFE_SHARE = 0.6
# A container's limit is not in the machine's figures: cgroup versions 2 and 1.
_CGROUP = Path("/sys/fs/cgroup")
_CGROUP_FILES = (
    ("memory.max", "memory.stat", "anon"),
    ("memory/memory.limit_in_bytes", "memory/memory.stat", "total_rss"),
)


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

    free = int(psutil.virtual_memory().available)
    for limit, stat, used in _CGROUP_FILES:
        try:
            figures = dict(line.split() for line in (_CGROUP / stat).read_text().splitlines())
            return min(free, int((_CGROUP / limit).read_text()) - int(figures[used]))
        except (OSError, ValueError, KeyError):
            continue
    return free
