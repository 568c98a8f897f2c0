"""The questions about barriers."""

from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.common.text import counted
from hicnom_py.task import Barrier, Point
from hicnom_py.task.dat import layout
from hicnom_py.task.model import MOST_SECTIONS
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.ask_drawn import drawn_barriers, in_place_of, offering, only_one, or_drawn
from hinput_py.dialogue.ask_place import XYZ
from hinput_py.dialogue.notes import ask_noted_rows
from hinput_py.dialogue.prompts import Asking, Field, ask_rows, ask_whole
from hinput_py.dialogue.wording import Wording
from hinput_py.job.model import Job


def spare_sections(job: Job) -> int:
    return MOST_SECTIONS - sum(len(barrier.points) - 1 for barrier in job.barriers)


def check_room(sections: int, job: Job) -> None:
    if sections > spare_sections(job):
        raise InputError(
            f"expected at most the limit of {MOST_SECTIONS:,} barrier sections in all, found more"
        )


def ask_barriers(job: Job, words: Wording, editing: bool) -> Asking[tuple[Barrier, ...]]:
    """Return the barriers that follow the sources. Any that the job has already are not asked for again."""
    prompt, spare, first = words.barrier_count, spare_sections(job), len(job.barriers) + 1
    if job.barriers:
        prompt = prompt._replace(hint=f"How many more, besides the {counted(first - 1, 'barrier')} so far")
    offer = 0 if editing or job.barriers else None
    asking = ask_whole(
        offering(prompt, words.drawing, "line", True), "the number of barriers", 0, spare, offer
    )
    count = yield from or_drawn(asking, lambda line: drawn_barriers(line, words.drawing, job, spare))
    if not isinstance(count, int):
        return tuple(count)
    barriers = []
    spare -= count  # sections left once every barrier has its first
    for number in range(first, first + count):
        barriers.append((yield from ask_barrier(f"{number} of {first + count - 1}", 1 + spare, job, words)))
        spare -= len(barriers[-1].points) - 2
    return tuple(barriers)


def ask_barrier(
    which: str, most_sections: int, job: Job, words: Wording, old: Barrier | None = None
) -> Asking[Barrier]:
    prompt = words.barrier_point_count
    prompt = prompt._replace(hint=f"Barrier {which}: {prompt.hint}")
    field = Field(
        f"the number of points in barrier {which.split()[0]}", Range(2, 1 + most_sections, whole=True)
    )
    before = [[len(old.points)]] if old and old.points else ()
    barrier = old or Barrier(())

    def drawn(line: str) -> Asking[Barrier]:
        new = only_one((yield from drawn_barriers(line, words.drawing, job, most_sections)), "barrier", line)
        return in_place_of(barrier, new)

    prompt = offering(prompt, words.drawing, "line")
    answer = yield from or_drawn(ask_noted_rows(prompt, [field], layout.BARRIER_HEADER, old=before), drawn)
    if isinstance(answer, Barrier):
        return answer
    counts, noted = answer
    barrier = replace(barrier, **noted.get(0, {}))
    check_declared(barrier.phase, job.phases)
    prompt = offering(words.barrier, words.drawing, "line")
    rows = yield from or_drawn(ask_rows(prompt, XYZ, int(counts[0][0]), "point", old=barrier.points), drawn)
    return rows if isinstance(rows, Barrier) else replace(barrier, points=tuple(Point(*row) for row in rows))
