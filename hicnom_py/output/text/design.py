"""A barrier design, or the reason why there is none, as text."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.levels import Levels, shielding_db
from hicnom_py.assessment.ranking import most_pressing
from hicnom_py.assessment.verdicts import NO_VERDICT, USUAL_ERROR_DB
from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.mitigation.design import Designer
from hicnom_py.mitigation.goals import behind
from hicnom_py.mitigation.result import DesignResult
from hicnom_py.mitigation.shapes import SHAPES, face_area
from hicnom_py.mitigation.weight import KG_M2_PER_LB_FT2, least_surface_weight
from hicnom_py.output.formats import Passage, Styled
from hicnom_py.output.summary import assumed_lines
from hicnom_py.output.table import Marked, Stacked, Table
from hicnom_py.output.wording import (
    NARROW,
    NARROW_MEANS,
    DoubtList,
    decibels,
    hours_text,
    limit_days,
    limit_text,
    margin_text,
    method_words,
    sentence,
)
from hicnom_py.task.classes import is_mobile_plant
from hicnom_py.task.groups import groups_of
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import NEAREST, UNIT_SYMBOL, Task, named_sources, receiver_label
from hicnom_py.task.phases import phase_name

_MOST_ROWS, _MOST_EXPLAINED = 2000, 50


def constraints_text(designer: Designer, basis: str) -> Iterator[Passage]:
    constraints, unit = designer.constraints, UNIT_SYMBOL[designer.task.units]
    span = f"{constraints.min_height:g} to" if constraints.min_height else "up to"
    yield Styled(designer.task.title, "bold")
    yield Styled(f"Barriers {span} {constraints.max_height:g} {unit} high, with {SHAPES[constraints.shape]}.")
    if names := list(filter(None, map(phase_name, designer.phases))):
        yield Styled(f"The design is for phase {listed(names)}.")
    yield Styled(
        f"Levels are by the {max(map(method_words, designer.before), key=len)}, and count the sound "
        "round the ends. A top below the line of sight counts for nothing."
    )
    yield Styled(
        basis + (f" The design keeps {constraints.margin_db:g} dB under it." if constraints.margin_db else "")
    )
    if designer.on_terrain:
        yield Styled(
            f"Barrier {listed(list(map(str, designer.on_terrain)))} stands on the terrain. Its heights "
            "and area are taken at its points, so give it one wherever the ground bends."
        )
    yield ""


def wall_text(designer: Designer, old: Task, heights: Floats, single: Floats) -> Iterator[Passage]:
    unit, new = UNIT_SYMBOL[old.units], designer.with_heights(heights)
    rows, old_area = [], 0.0
    for number in designer.numbers:
        was, barrier = old.barriers[number - 1], new.barriers[number - 1]
        bases, old_tops = designer.bases(barrier), {point[:2]: point.z for point in was.points}
        old_area += face_area(was, designer.bases(replace(was, ground=barrier.ground)).tolist())
        for k, ((x, y, z), base) in enumerate(zip(barrier.points, bases, strict=True), 1):
            rows.append([number, k, *(f"{value:z.2f}" for value in (x, y, old_tops[x, y], z, z - base))])
    yield Table(("Barrier", "Point", "X", "Y", "Old top", "New top", f"Height ({unit})"), rows, words=())
    yield ""
    yield Styled(
        f"Wall area: {designer.area(heights):,.0f} sq {unit} (it was {old_area:,.0f})."
        + _surface_weight(designer, heights)
    )
    yield Styled(
        f"Least single height: {single[0]:.2f} {unit}, for {designer.area(single):,.0f} sq {unit}."
        + _surface_weight(designer, single)
    )
    if holding := designer.holding_phases(heights):
        yield Styled(
            f"Phase {listed(holding)} holds the wall up: behind a lower one it would go over a limit, or "
            "further over.",
            "bold",
        )
    yield ""


def _surface_weight(designer: Designer, heights: Floats) -> str:
    if not designer.area(heights):
        return " No wall is needed."
    loss_db = designer.top_insertion_loss_db(heights)
    if (weight := least_surface_weight(loss_db)) is None:
        return (
            f" It takes {loss_db:.1f} dB over the top, which is beyond NCHRP 174's table of surface weights."
        )
    return (
        f" To take {loss_db:.1f} dB over the top, it needs no gaps and a surface weight of at least "
        f"{weight:.1f} lb/sq ft ({math.ceil(weight * KG_M2_PER_LB_FT2 * 10) / 10:.1f} kg/sq m)."
    )


def changes_text(designer: Designer, design: DesignResult, meets: bool) -> Iterator[Passage]:
    """Give each receiver's level in the phase, and by the metric, that leaves it the least margin."""
    governing = list(map(design.overall, range(len(designer.task.receivers))))
    beside = DoubtList([verdict.doubts for _, verdict in governing])
    margins = [np.inf if (margin := verdict.least_margin) is None else margin for _, verdict in governing]
    phased = len(designer.phases) > 1
    periods = {verdict.shorter_hours for _, verdict in governing if verdict.governing}
    has_lmax = any(verdict.lmax_limit is not None for _, verdict in governing)

    def cells(k: int) -> list[str]:
        phase, verdict = governing[k]
        before, result = designer.before[phase], beside.result(k, verdict)
        if verdict.verdict == NO_VERDICT:
            result = Marked(NO_VERDICT)
        elif 0 <= margins[k] < designer.constraints.margin_db:
            result = Marked(f"{result}, but without the margin")
        metric, hours = limit_days(before.task, verdict), f"{verdict.period_hours:g}"
        figures = before.over(verdict.shorter_hours).leq[k], verdict.period_leq, verdict.limit, verdict.margin
        if verdict.lmax_margin is not None and (
            verdict.margin is None or verdict.lmax_margin < verdict.margin
        ):
            metric, hours = "Lmax", "-"
            figures = before.lmax[k], verdict.lmax, verdict.lmax_limit, verdict.lmax_margin
        names = [receiver_label(before.task, k)]
        if phased:
            names.append(phase_name(before.task))
        if len(periods) > 1:
            names.append(hours)
        return [
            *names,
            *map(decibels, figures[:2]),
            f"{metric} {limit_text(figures[2])}".strip(),
            margin_text(figures[3]),
            result,
        ]

    headings = ["Leq before", "Leq after" if meets else "At full height"]
    if phased or has_lmax:
        headings = [Stacked(f"{'Level' if has_lmax else 'Leq'}\n{word}") for word in ("before", "after")]
        headings[1] = headings[1] if meets else Stacked("At full\nheight")
    first = ("Receiver", "Phase") if phased else ("Receiver",)
    if len(periods) > 1:
        headings.insert(0, "Hours")
    columns = (*first, *headings, "Limit", "Margin", "Result")
    shown = most_pressing(([verdict] for _, verdict in governing), _MOST_ROWS)
    yield Table(columns, map(cells, shown), words=(*range(len(first)), len(columns) - 1))
    yield Styled(_basis(designer, periods))
    if phased:
        yield Styled("Each receiver is shown in the phase that leaves it the least margin.", "dim")
    if len(governing) > _MOST_ROWS:
        yield Styled(f"These are the {_MOST_ROWS:,} receivers with the least margin.")
    if any(verdict.within_error for _, verdict in governing):
        advice = f"; a design sits on its limit, and --margin {USUAL_ERROR_DB:g} leaves room for that"
        yield Styled(f"{NARROW} {sentence(NARROW_MEANS + advice if meets else NARROW_MEANS)}")
    yield from (Styled(sentence(text), "bold") for text in design.unjudged)
    if meets:
        yield from (Styled(sentence(text), "bold") for text in design.newly_failing)
    yield from (Styled(line, "bold") for line in beside.lines())
    doubts = [text for _, verdict in governing for text in verdict.doubts]
    yield from map(Styled, assumed_lines(design.assumptions, doubts))


def _basis(designer: Designer, periods: set[float | None]) -> str:
    """Say which period, placement and groups the table shows."""
    days = {phase.workday for phase in designer.phases}
    period = f"a working day of {hours_text(days.pop())}" if len(days) == 1 else "each phase's working day"
    if len(periods) > 1:
        period = "the loudest hours that its limit names"
    elif hours := next(iter(periods), None):
        period = f"the loudest {hours_text(hours)}"
    sources = [source for phase in designer.phases for _, source in named_sources(phase)]
    text = f"Each Leq is over {period}"
    if any(map(is_mobile_plant, sources)):
        nearest = designer.task.placement == NEAREST
        text += f", with mobile plant {'at its nearest' if nearest else 'spread over its line or area'}"
    if any(map(groups_of, sources)):
        text += ", for the group that is loudest there"
    if any(receiver.facade for receiver in designer.task.receivers):
        text += ", and includes any FACADE correction"
    return f"{text}."


def failure_text(designer: Designer) -> Iterator[Passage]:
    """Say who stays over the limit behind the highest wall, at the worst, and which way their sound comes."""
    shape = len(designer.goals), -1
    excess = designer.excess(designer.highest).reshape(shape)
    levels = designer.levels(designer.highest).reshape(shape)
    worst, over = excess.argmax(axis=0), excess.max(axis=0)
    failing = np.flatnonzero(over > -1e-6)
    explained = np.sort(failing[np.argsort(-over[failing], kind="stable")[:_MOST_EXPLAINED]])
    aim = "limit less the margin" if designer.constraints.margin_db else "limit"
    unit = UNIT_SYMBOL[designer.task.units]
    yield ""
    yield Styled(f"Least single height: there is none up to {designer.constraints.max_height:g} {unit}.")
    for k in explained.tolist():
        goal = designer.goals[worst[k]]
        where = f" in phase {phase_name(goal.task)}" if designer.phases[1:] else ""
        what = "it" if goal.open_lmax is None else f"the Lmax of {named_sources(goal.task)[0][0]}"
        if goal.periods and None not in goal.periods:
            what = f"its loudest {listed([hours_text(hours) for hours in goal.periods if hours])}"
        yield ""
        if designer.is_shared(goal):
            yield Styled(
                f"Phase {phase_name(goal.task)} shares the wall, and even the highest would put receiver "
                f"{receiver_label(designer.task, k)} over its limit, or further over than it is.",
                "bold",
            )
            yield Styled("Raise --max-height, or give each phase a barrier of its own.")
            continue
        yield Styled(
            f"No height meets the {aim} at receiver {receiver_label(designer.task, k)}{where}: "
            f"{what} stays {margin_text(float(over[k]))[1:]} dB over.",
            "bold",
        )
        if not goal.task.barriers:
            yield Styled("No barrier stands in that phase. Add one, or quieten the sources.")
        elif goal.open_lmax is not None:
            yield Styled("Lengthen the barriers, raise --max-height, or use a quieter machine.")
        else:
            yield from map(Styled, _ways(designer, int(worst[k]), k, levels[worst[k], k], aim))
    if len(failing) > len(explained):
        yield Styled(f"{len(failing) - len(explained):,} more receivers stay over by less.")


def _ways(designer: Designer, position: int, k: int, leq: float, aim: str) -> Iterator[str]:
    """Say how much of one receiver's Leq comes round the ends of the highest wall, for one of the goals."""
    goal = designer.goals[position]
    task = behind(goal.task, designer.with_heights(designer.highest))
    task = replace(task, receivers=task.receivers[k : k + 1])
    names = [name for name, _ in named_sources(task)]
    model = designer.wall_model(position, np.array([k]), designer.highest)
    energies = model.unscreened[:, 0] * intensity(-shielding_db(task)[0])
    total, open_way = intensity(leq), energies.sum()
    bent = max(total - intensity(Levels(task, task.method).leq[0] or 0), 0)
    if heard := [f"{names[s]} ({level(energies[s]):.1f})" for s in np.argsort(-energies) if energies[s] > 0]:
        yield f"Sound that comes round the ends, unscreened, is {level(open_way):.1f} dBA: {listed(heard)}."
    if bent > 0.05 * total:
        yield f"Sound that bends round the ends is {level(bent):.1f} dBA."
    if open_way + bent >= intensity(goal.targets[k]):
        yield f"That alone is over the {aim}. Lengthen or move the barriers, or quieten the sources."
    elif METHODS[task.method].end_diffraction:
        yield "The rest comes over the top, bends round the ends or is reflected."
    elif heard or bent > 0.05 * total:
        yield "The rest comes over the top. Lengthen the barriers, or raise --max-height."
    else:
        yield (
            "Little sound comes round the ends: it nearly all comes over the top. Raise --max-height "
            "(a wall takes 20 dB at most), or quieten the sources."
        )
