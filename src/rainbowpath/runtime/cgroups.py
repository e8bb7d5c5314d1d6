"""The limits of this process's control groups, as under Docker, Slurm or systemd.

They are not in the machine's own figures. A group's limits hold for all groups below it.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

ROOT = Path("/sys/fs/cgroup")
_MEMBERSHIPS = Path("/proc/self/cgroup")
# For versions 2 and 1: the file with the limit, and the figure for what cannot be given back.
_MEMORY_FILES = (("memory.max", "anon"), ("memory.limit_in_bytes", "total_rss"))


def free_memory(root: Path) -> float:
    """In bytes. Infinite without a limit."""
    free = math.inf
    for folder in _folders(root, "memory"):
        for limit, used in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                most = int((folder / limit).read_text())
                free = min(free, max(0, most - _figures(folder / "memory.stat").get(used, 0)))
    return free


def core_quota(root: Path) -> float:
    """How many cores' worth of time the process gets. Infinite without a limit."""
    cores = math.inf
    for folder in _folders(root, "cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
                if quota > 0 and period > 0:
                    cores = min(cores, quota / period)
    return cores


def _figures(path: Path) -> dict[str, int]:
    with suppress(OSError, ValueError):
        return {name: int(n) for name, n in map(str.split, path.read_text().splitlines())}
    return {}


def _folders(root: Path, controller: str) -> Iterator[Path]:
    """The process's own group and those above it. In a container, its own is the root."""
    yield from (root, root / controller)
    try:
        lines = _MEMBERSHIPS.read_text(errors="replace").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, group = line.partition(":")[2].partition(":")
        # Version 2 lists no controllers, and has no folder for each.
        if not controllers or controller in controllers.split(","):
            folder = root / controller if controllers else root
            for part in Path(group).parts[1:]:
                folder /= part
                yield folder
