"""A site and its results as layers. Each note of the task file is a field of the same name."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from hicnom_py.assessment.ranking import overall
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import EXCEEDED, MET, NO_VERDICT, Verdict
from hicnom_py.common.decibels import level
from hicnom_py.gis.write.colours import BARRIER_COLOUR, SOURCE_COLOUR
from hicnom_py.gis.write.drawing import Drawing, Feature, Look, Value, polygons_of
from hicnom_py.output.summary import assumed_lines, nearest_sentence, period_words
from hicnom_py.output.wording import method_words
from hicnom_py.task.areas import area_plots
from hicnom_py.task.classes import hauls
from hicnom_py.task.dat import layout
from hicnom_py.task.model import (
    AreaSource,
    Barrier,
    LineSource,
    PointSource,
    Source,
    named_sources,
    source_points,
)
from hicnom_py.task.phases import barrier_numbers, period_of, phase_name
from hicnom_py.task.subsources import gathered_intensity

_RECEIVER_LOOKS = {
    EXCEEDED: Look("#d7191c", key="Receiver: limit exceeded"),
    MET: Look("#1a9641", key="Receiver: limit met"),
}
_UNJUDGED_LOOK = Look("#ffffff", key="Receiver: not judged")
_SOURCE_LOOK = Look(SOURCE_COLOUR, width=2.5, opacity=0.35, key="Source")
_BARRIER_LOOK = Look(BARRIER_COLOUR, width=4, opacity=0.7, key="Barrier")
_RECORDS = {PointSource: layout.POINT_SOURCE, LineSource: layout.LINE_HEADER, AreaSource: layout.AREA_HEADER}
_BY_PHASE = ("leq", "period_leq", "lmax", "leq_limit", "margin", "verdict", "doubts")


def site_drawing(study: Study) -> Drawing:
    task = study.scope
    sources = named_sources(task)
    layers = {
        "receivers": list(_receivers(study)),
        **{
            f"{word}_sources": [_source(name, each) for name, each in sources if isinstance(each, kind)]
            for word, kind in (("point", PointSource), ("line", LineSource), ("area", AreaSource))
        },
        "barriers": list(map(_barrier, barrier_numbers(task), task.barriers)),
    }
    notes = [
        f"Leq in dBA over {period_words(study)}, by the {max(map(method_words, study.levels), key=len)}.",
        study.basis,
    ]
    if study.nearest:
        notes.append(nearest_sentence(study))
    notes += assumed_lines(study.assumptions)
    if phase_name(task):
        notes.insert(0, f"Phase {phase_name(task)} ({period_of(task)}).")
    return Drawing(task.title, layers, task.crs, task.units, tuple(notes))


def _notes(thing: object, keys: Sequence[str]) -> dict[str, Value]:
    """Return the notes that a thing has."""
    found: dict[str, Value] = {}
    for key in map(str.lower, keys):
        value = getattr(thing, layout.field_of(key.upper()))
        if isinstance(value, tuple):
            found[key] = " ".join(f"{each:.12g}" for each in value)
        elif key == "hours" and value is not None:  # text, as some are shares and a field has one type
            found[key] = value if isinstance(value, str) else f"{value:.12g}"
        elif value not in (None, "") and key != "name":
            found[key] = value if isinstance(value, str) else float(value)
    return found


def _receivers(study: Study) -> Iterator[Feature]:
    assessments = study.sounding or study.assessments
    phases = [phase_name(each.levels.task) for each in assessments]
    endings = _endings(phases)
    for k, receiver in enumerate(study.task.receivers):
        verdicts = [each.verdicts[k] for each in assessments]
        (deciding, worst), name = overall(verdicts), receiver.name or f"RECEIVER {k + 1}"
        fields: dict[str, Value] = {"name": name, "role": "receiver", "number": k + 1}
        fields |= {"z": float(receiver.z), **_notes(receiver, layout.RECEIVER.notes)}
        fields |= {**_results(worst), "method": study.method}
        words = "no level" if worst.leq is None else f"{worst.period_leq:.1f} dBA"
        if worst.verdict in (EXCEEDED, MET, NO_VERDICT):
            words += f", {worst.verdict} (in doubt)" if worst.doubts else f", {worst.verdict}"
        if study.by_phase:
            fields["worst_phase"] = phase = phases[deciding]
            words += f", in {phase}"
            if study.days_over is not None:
                fields["days_over"] = study.days_over[k].days
            for ending, results in zip(endings, map(_results, verdicts), strict=True):
                fields |= {f"{field}_{ending}": results[field] for field in _BY_PHASE}
        place = shapely.Point(receiver.x, receiver.y, receiver.z)
        yield Feature(place, fields, _RECEIVER_LOOKS.get(worst.verdict, _UNJUDGED_LOOK), (name, words))


def _endings(phases: list[str]) -> list[str]:
    """Return each phase's name in a form that can end a field's, no two fields alike in any letter case."""
    endings, taken = [], set(_results(Verdict(None, None, None, None, None)))
    for phase in phases:
        ending = stem = "_".join(re.findall(r"[^\W_]+", phase.replace("+", " and "))) or "phase"
        number = 1
        while not taken.isdisjoint(fields := [f"{field}_{ending.casefold()}" for field in _BY_PHASE]):
            number += 1
            ending = f"{stem}_{number}"
        taken.update(fields)
        endings.append(ending)
    return endings


def _results(verdict: Verdict) -> dict[str, Value]:
    """The limit that was applied is not called ``limit``, which would be read back as the receiver's own."""
    return {
        **{
            name: getattr(verdict, name)
            for name in ("leq", "period_hours", "period_leq", "lmax", "l10", "total", "increase")
        },
        "leq_limit": None if verdict.limit is None else float(verdict.limit),
        **{
            name: getattr(verdict, name)
            for name in ("margin", "lmax_limit", "verdict", "exceeded", "unjudged")
        },
        "doubts": " | ".join(verdict.doubts),
    }


def _source(name: str, source: Source) -> Feature:
    points, energy = source_points(source), gathered_intensity(source)
    fields: dict[str, Value] = {
        "name": name,
        "role": "source",
        "level": round(level(energy), 6) if energy else None,
    }
    fields |= {"frequency": float(source.frequency), **_notes(source, _RECORDS[type(source)].notes)}
    if len({point.z for point in points}) == 1:
        fields["z"] = z = float(points[0].z)
        if source.height is not None:
            fields["ground"] = round(z - source.height, 6)
    if isinstance(source, PointSource):
        geometry = shapely.Point(points[0])
    elif isinstance(source, LineSource):
        geometry = shapely.LineString(points)
        fields.setdefault("kind", "haul" if hauls(source) else "machine")
    else:
        geometry = _ground_of(source) or shapely.LineString(points)
    return Feature(geometry, fields, _SOURCE_LOOK, (name,))


def _ground_of(area: AreaSource) -> Any:
    """Return the ground that an area covers, which is empty if it has no width."""
    return shapely.union_all([polygons_of(shapely.Polygon(plot.corners)) for plot in area_plots(area)])


def _barrier(number: int, barrier: Barrier) -> Feature:
    """The line is its top edge. It has one ``height`` only if that is level and its ground is known."""
    name, tops = f"BARRIER {number}", {float(point.z) for point in barrier.points}
    fields: dict[str, Value] = {"name": name, "role": "barrier", "number": number}
    fields |= _notes(barrier, layout.BARRIER_HEADER.notes)
    if len(tops) == 1:
        fields["top"] = top = tops.pop()
        if barrier.ground is not None:
            fields["height"] = round(top - barrier.ground, 6)
    return Feature(shapely.LineString(barrier.points), fields, _BARRIER_LOOK, (name,), barrier.ground)
