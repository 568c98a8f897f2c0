"""``hicnom barrier`` on the cut area, with ten receivers behind twenty sections."""

import tempfile
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import HICNOM, ROOT, measure, report
from hicnom_py.task import Barrier, Point, Receiver, read_task
from hicnom_py.task.dat.writer import format_task


def main() -> None:
    site = replace(
        read_task(ROOT / "benchmarks" / "WALLED.DAT"),
        receivers=tuple(Receiver(-900 + 100 * k, 320 + 60 * (k % 3), 5) for k in range(10)),
        barriers=(Barrier(tuple(Point(-1500 + 110 * k, 230, 10) for k in range(21))),),
    )
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("SITE.DAT").write_text(format_task(site))
        plain = measure([HICNOM, "SITE.DAT"])
        design = measure([HICNOM, "barrier", "SITE.DAT", "--limit", "61", "--output", "NEW.DAT"])
        if not Path("NEW.DAT").exists():
            raise SystemExit("no design was found")
    report("Plain hicnom on the same file", plain.seconds, "s")
    report("Time to design, against that", design.seconds / plain.seconds, "x")
    report("Peak memory", design.mebibytes, "MiB")


if __name__ == "__main__":
    main()
