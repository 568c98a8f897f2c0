"""The report's pictures. Each goes in as an image, so that its styles stay apart from the page's."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.levels import silence
from hicnom_py.assessment.reductions import Share
from hicnom_py.assessment.study import Study
from hicnom_py.common.text import listed
from hicnom_py.maps.formats.picture import picture_edges, site_picture
from hicnom_py.maps.write import plan_field
from hicnom_py.report.figures.chart import share_chart
from hicnom_py.report.figures.elevation import wall_elevation
from hicnom_py.report.figures.timeline import Bar, timeline_chart
from hicnom_py.runtime.progress import tracked
from hicnom_py.runtime.workers import usable_cores
from hicnom_py.site.ground import barrier_base, inferred_base
from hicnom_py.task.model import UNIT_SYMBOL, Task, receiver_label
from hicnom_py.task.phases import PhaseTask, barrier_numbers, phase_name, spans_of
from hicnom_py.task.remarks import in_phases

_MOST_MAPS, _MOST_WALLS, _MOST_BARS = 12, 12, 36
_MOST_NAMES = 8


class Picture(NamedTuple):
    svg: bytes
    description: str

    @property
    def address(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg).decode()}"


class Gallery(NamedTuple):
    pictures: list[Picture]
    remarks: list[str]


def maps(study: Study, shown: Sequence[int]) -> Gallery:
    """Map each phase on one grid and one colour scale. Of very many, take those with an exceedance first."""
    sounding = sorted(study.sounding, key=lambda each: not any(v.exceeded for v in each.verdicts))
    mapped = [each for each in study.sounding if each in sounding[:_MOST_MAPS]]
    chosen = [each.levels.task for each in mapped]
    # The hours that each phase's tables judge, with None for the working day.
    judged = [{v.shorter_hours for v in each.verdicts if v.governing} for each in mapped]
    periods = [next(iter(own)) if len(own) == 1 else None for own in judged]
    remarks = [
        f"There is nothing to map{in_phases([levels.task], study.tasks)}: {why}."
        for levels in study.levels
        if (why := silence(levels.task, levels.engine))
    ]
    if rest := [phase_name(each.levels.task) for each in sounding[_MOST_MAPS:]]:
        remarks.append(f"{_MOST_MAPS} maps are drawn, which leaves out phase {listed(rest)}.")
    if mixed := [task for task, own in zip(chosen, judged, strict=True) if len(own) > 1]:
        remarks.append(
            f"The limits{in_phases(mixed, study.tasks)} are over different periods, and a map can show only "
            "one. It and its labels show the working day, so a shorter period in the tables may be louder."
        )
    if chosen and len(shown) < len(study.task.receivers):
        remarks.append("Only the receivers of the tables above are marked.")
    elif chosen and len(shown) > _MOST_NAMES:
        remarks.append("Where receivers are labelled, R1 is receiver 1, and so on.")
    fields = [
        plan_field(
            study.task,
            study.method,
            ".svg",
            workers=usable_cores(),
            phase=phase_name(task) or None,
            hours=hours,
        )
        for task, hours in zip(chosen, periods, strict=True)
    ]
    grids = [field.whole() for field in tracked(fields, "Mapping")]
    edges = picture_edges(np.array(grids)) if grids[1:] else ()
    pictures = [
        Picture(
            site_picture(
                _for_map(task, shown),
                study.method,
                field.grid,
                levels,
                "svg",
                edges,
                hours=field.engine.hours,
            ),
            f"Plan of the sources, barriers and receivers, over contours of {field.engine.case}. "
            f"{phase_name(task)}".strip(),
        )
        for task, field, levels in tracked(list(zip(chosen, fields, grids, strict=True)), "Drawing")
    ]
    return Gallery(pictures, remarks)


def _for_map(task: Task, shown: Sequence[int]) -> Task:
    """The page has the title. Many names would hide each other, so such receivers go by their numbers."""
    receivers = tuple(task.receivers[k] for k in shown)
    if len(receivers) > _MOST_NAMES:
        receivers = tuple(replace(receiver, name="") for receiver in receivers)
    return replace(task, title="", receivers=receivers)


def walls(task: Task, method: str) -> Gallery:
    pictures = []
    for number, barrier in zip(barrier_numbers(task), task.barriers[:_MOST_WALLS], strict=False):
        base = barrier_base(task, barrier, method)
        if np.isnan(base.elevations).any():
            base = inferred_base(task, barrier)
        svg = wall_elevation(number, barrier, base, UNIT_SYMBOL[task.units])
        pictures.append(Picture(svg, f"Barrier {number} in elevation; the appendix lists its points"))
    remarks = []
    if len(task.barriers) > _MOST_WALLS:
        remarks.append(f"The first {_MOST_WALLS} barriers are drawn. The appendix lists them all.")
    return Gallery(pictures, remarks)


def timeline(study: Study) -> Picture | None:
    """There is none for one phase, or for more than fit on a page."""
    bars = [
        Bar(
            f"{task.name} ({task.period})",
            [span[:2] for span in spans_of(task)],
            any(v.exceeded for v in assessment.verdicts),
        )
        for task, assessment in zip(study.tasks, study.assessments, strict=True)
        if isinstance(task, PhaseTask) and spans_of(task)
    ]
    if not (study.by_phase and 0 < len(bars) <= _MOST_BARS):
        return None
    bars.sort(key=lambda bar: bar.spans[0])
    return Picture(timeline_chart(bars), "The dates of the phases, as in the table")


def shares(study: Study, worst: Sequence[tuple[int, int, tuple[Share, ...]]]) -> Picture | None:
    """Phases have different sources, too many for one chart."""
    if study.by_phase or not worst:
        return None
    chart = share_chart({receiver_label(study.task, k): own for k, _, own in worst})
    return Picture(chart, "Each source's share of the sound energy at each receiver, as in the table")
