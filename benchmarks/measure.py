"""Time whole processes and read their peak resident memory."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
HICNOM, HINPUT = (str(Path(sys.executable).with_name(name)) for name in ("hicnom", "hinput"))

# A child starts with its parent's peak memory, so a bare interpreter launches the command, not this one.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class ResourceUse(NamedTuple):
    seconds: float
    mebibytes: float


def measure(command: Sequence[str | os.PathLike[str]], *, stdin: str = "", repeats: int = 3) -> ResourceUse:
    """Return the shortest wall time, and the peak memory of the largest single process, over some runs."""
    runs = []
    for _ in range(repeats):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, *command]
        done = subprocess.run(launch, input=stdin, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1, 3) or "Traceback" in done.stderr:
            sys.exit(f"{command} failed:\n{done.stderr}")
        runs.append(ResourceUse(*map(float, done.stdout.split())))
    return ResourceUse(min(run.seconds for run in runs), max(run.mebibytes for run in runs))


def report(
    what: str, value: float, unit: str, *, least: float | None = None, most: float | None = None
) -> None:
    """Print one figure beside its target, if it has one."""
    target = ""
    if least is not None:
        target = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    elif most is not None:
        target = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    print(f"{what:<56}{value:>9.2f} {unit:<5} {target}".rstrip(), flush=True)
