"""How many cores this process may keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_MOST_WORKERS = 32  # each takes its own memory, and one process must write what they all compute


def usable_cores(root: Path = Path("/")) -> int:
    """Count the cores that affinity allows, or a container's quota if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS, *_quotas(root))


def _quotas(root: Path) -> Iterator[int]:
    """Yield the CPU quota, in whole cores, of each Linux control group that holds this process."""
    for folder in _groups(root):
        # Version 2 has "max 100000" for no quota, and version 1 has -1.
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
                if quota > 0 and period > 0:
                    yield math.ceil(quota / period)


def _groups(root: Path) -> Iterator[Path]:
    """Yield the groups' folders, and all those above. A container may see its own group as the topmost."""
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = PurePosixPath(name.lstrip("/"))
                for mount in {controllers, "cpu" if controllers else ""}:
                    yield from (root / "sys/fs/cgroup" / mount / each for each in (group, *group.parents))
