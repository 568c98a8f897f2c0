"""Workers, both forked and as Windows and macOS start them."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from hicnom_py import read_task
from hicnom_py.maps.write import plan_field
from hicnom_py.runtime import spawned, workers
from hicnom_py.runtime.cores import usable_cores
from hicnom_py.runtime.progress import listening, position, progress
from hicnom_py.runtime.workers import in_order
from tests.support import ROOT

LONG_JOBS = """
import sys
from hicnom_py.runtime.console import run_command
from tests.runtime import test_workers as here
here.workers._FORKING, here.spawned._ALONE_SECONDS = sys.argv[1] == "True", 0
here.spawned.Spawned.finished = here.once_ready(here.spawned.Spawned.finished)
sys.exit(run_command("map", lambda: list(here.in_order(here.sleep, [1, 2], 2))))
"""


def once_ready(finished):
    """Keep the parent from doing the jobs itself."""
    return lambda self: finished(self) if vars(self)["_ready"].wait(60) else pytest.fail("no worker started")


@pytest.fixture(params=[True, False] if sys.platform == "linux" else [False], ids="forking={}".format)
def forking(request, monkeypatch):
    monkeypatch.setattr(workers, "_FORKING", request.param)
    monkeypatch.setattr(spawned, "_ALONE_SECONDS", 0)
    monkeypatch.setattr(spawned.Spawned, "finished", once_ready(spawned.Spawned.finished))
    return request.param


def sleep(job):
    os.write(2, b"started\n")
    time.sleep(120)


def own_process(job):
    return str(os.getpid()).encode()


def wait_to_be_heard(heard, job):
    with progress("Inner") as advance:
        advance(0.5)
        deadline = time.monotonic() + 60
        while not heard.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
    return job if heard.exists() else b"unheard"


@pytest.mark.skipif(sys.platform == "win32", reason="it signals a process group")
@pytest.mark.parametrize("ending", ["killed", "Ctrl-C"])
def test_workers_end_quietly_in_mid_job_with_their_parent(forking, ending):
    command, quiet = [sys.executable, "-c", LONG_JOBS, str(forking)], {**os.environ, "HICNOM_PROGRESS": "off"}
    with subprocess.Popen(command, stderr=subprocess.PIPE, cwd=ROOT, env=quiet, process_group=0) as parent:
        assert [parent.stderr.readline() for _ in range(2)] == [b"started\n"] * 2
        parent.kill() if ending == "killed" else os.killpg(parent.pid, signal.SIGINT)
        # The pipe ends only when every process that holds it has gone.
        assert parent.communicate(timeout=60)[1] == (b"" if ending == "killed" else b"map: interrupted\n")


def test_progress_within_a_job_reaches_the_parent(forking):
    heard = Path("heard").resolve()
    with listening(lambda: position()[1] == 0.5 and heard.touch()):
        assert list(in_order(partial(wait_to_be_heard, heard), [b"a", b""], 2)) == [b"a", b""]


def test_a_worker_that_dies_is_an_error(forking):
    with pytest.raises(OSError, match="ended early"):
        list(in_order(os._exit, [1, 1], 2))


def test_workers_change_no_level(forking):
    request = read_task(ROOT / "benchmarks/WALLED.DAT"), "1981", ".asc", (0, 400, 190, 590), 1, 5
    assert plan_field(*request, 3).whole().tobytes() == plan_field(*request, 1).whole().tobytes()


@pytest.mark.parametrize(("alone_seconds", "python"), [(600, sys.executable), (0, "no-such-python")])
def test_the_parent_does_short_work_and_any_that_no_worker_can(monkeypatch, alone_seconds, python):
    monkeypatch.setattr(workers, "_FORKING", False)
    monkeypatch.setattr(spawned, "_ALONE_SECONDS", alone_seconds)
    monkeypatch.setattr(sys, "executable", python)
    assert list(in_order(own_process, range(20), 2)) == [own_process(0)] * 20


# The files' contents follow the kernel's cgroup-v2 and sched-bwc pages.
@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 6),
        ("0::/", {"cpu.max": "900000 100000"}, 6),
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "300000 100000"}, 3),
        ("4:cpu,cpuacct:/docker/x", {"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ("4:cpu:/x", {"cpu/x/cpu.cfs_quota_us": "-1", "cpu/x/cpu.cfs_period_us": "100000"}, 6),
        ("nonsense", {}, 6),
    ],
)
def test_affinity_and_quota(monkeypatch, tmp_path, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(6), raising=False)
    for name, text in {
        "proc/self/cgroup": groups,
        **{f"sys/fs/cgroup/{k}": v for k, v in files.items()},
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert usable_cores(tmp_path) == cores
