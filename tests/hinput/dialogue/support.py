"""A small site, with | between its answers, and ways to look at its file."""

from math import log10
from pathlib import Path

from hicnom_py import compute_levels, read_task

PUMP = "FTA PUMP|1|1|{}|0,0,0"  # 76 dBA at 50 ft, so 69.98 at 100 ft
AT_100_FT = 76 - 20 * log10(2)
LOADER, TRUCKS = "LOADER|5|1|{}|9000,0,0", "TRUCKS|3|-1|2|-2000,0,0|2000,0,0|30|7,0"
HOUSE = "1|0,100,5|0"


def leq(task, phase=None):
    return compute_levels(task, phase=phase).leq[0]


def topics(task):
    return {each.topic: each for each in task.assumptions}


def by_hand(old, new):
    text = Path("OUT.DAT").read_text()
    assert old in text
    Path("OUT.DAT").write_text(text.replace(old, new, 1))
    return read_task("OUT.DAT")
