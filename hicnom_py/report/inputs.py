"""Every figure of a task, as the tables of the report's appendix."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from hicnom_py.output.table import Table
from hicnom_py.report.tables import filled
from hicnom_py.task.model import (
    OCTAVES_HZ,
    UNIT_SYMBOL,
    AreaSource,
    LineSource,
    PointSource,
    Task,
    named_sources,
)
from hicnom_py.task.phases import barrier_numbers


class Listing(NamedTuple):
    heading: str
    table: Table | None


def input_tables(task: Task, receivers: Sequence[int]) -> list[Listing]:
    """A column that would be empty is left out, and so is a table."""
    unit, sources = UNIT_SYMBOL[task.units], named_sources(task)
    settings = (
        ("Units of length", task.units),
        ("Working day", f"{task.workday:g} hours" + (", unless a phase has its own" if task.phases else "")),
        ("Excess attenuation", f"{task.excess_attenuation:g} dB per doubling of distance"),
        ("Coordinate system", task.crs or "not stated"),
        *([("Confirmed as assumed", task.confirmed)] if task.confirmed else []),
        *(
            (f"Absorption of barrier {number}", ", ".join(f"{share:g}" for share in barrier.absorption))
            for number, barrier in zip(barrier_numbers(task), task.barriers, strict=True)
            if barrier.absorption
        ),
    )
    figures = [
        [
            name,
            *(f"{v:g}" if v is not None else "" for v in (s.frequency, s.lmax, s.height, s.ppv, s.vdb)),
            *(
                s.source_class,
                s.hours if isinstance(s.hours, str) else f"{s.hours:.3g}" if s.hours else "",
                s.group,
            ),
        ]
        for name, s in sources
    ]
    spectra = [[name, *(f"{v:g}" for v in s.spectrum)] for name, s in sources if s.spectrum]
    points = [[name, *_cells((s.x, s.y, s.z, s.level))] for name, s in sources if isinstance(s, PointSource)]
    listings = [
        Listing("Settings", Table(("Setting", "Value"), settings, words=(0, 1))),
        *_receivers(task, receivers),
        _listing(
            "Sources",
            ("Source", "Frequency (Hz)", "Lmax", "Height", "PPV (in/s)", "VdB", "Class", "Hours", "Group"),
            figures,
        ),
        _listing("Spectra, by octave (Hz)", ("Source", *map(str, OCTAVES_HZ)), spectra),
        _listing("Point sources", ("Source", "X", "Y", "Z", "Level"), points),
        _listing(
            "Line sources",
            ("Source", "Point", "X", "Y", "Z", "Segment level", f"Sources per {unit}"),
            [row for name, s in sources if isinstance(s, LineSource) for row in _vertices(name, s)],
        ),
        _listing(
            "Area sources",
            ("Source", "Point", "X", "Y", "Z", "Width", "Segment level"),
            [row for name, s in sources if isinstance(s, AreaSource) for row in _vertices(name, s)],
        ),
        _listing("Barriers", ("Barrier", "Phase", "Ground", "Point", "X", "Y", "Z of the top"), _tops(task)),
    ]
    return [listing for listing in listings if listing.table]


def _listing(heading: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Listing:
    return Listing(
        heading,
        filled(columns, list(rows), ("Source", "Name", "Use", "Structure", "Phase", "Class", "Group")),
    )


def _receivers(task: Task, shown: Sequence[int]) -> Iterator[Listing]:
    receivers = [(str(k + 1), task.receivers[k]) for k in shown]
    yield _listing(
        "Receivers",
        ("Number", "Name", "X", "Y", "Z", "Height", "Use", "Structure", "Shielding", "Facade"),
        (
            [
                k,
                r.name,
                *_cells((r.x, r.y, r.z, r.height)),
                r.use,
                r.structure,
                *_cells((r.shielding, r.facade)),
            ]
            for k, r in receivers
        ),
    )
    levels = (
        (k, r.name, (r.ambient, r.ambient_evening, r.ambient_night, r.limit, r.limit_evening, r.limit_night))
        for k, r in receivers
    )
    yield _listing(
        "Ambient levels and receivers' own limits",
        (
            "Number",
            "Name",
            "Day ambient",
            "Evening ambient",
            "Night ambient",
            "Limit",
            "Evening limit",
            "Night limit",
        ),
        ([k, name, *_cells(own)] for k, name, own in levels if any(value is not None for value in own)),
    )


def _vertices(name: str, source: LineSource | AreaSource) -> Iterator[list[str]]:
    """No segment starts at the last point. A polygon has no widths, and its first corner has its level."""
    if isinstance(source, AreaSource) and source.shape:
        for k, (x, y, z, _, level) in enumerate(source.points, 1):
            head = [f"{name} ({source.shape})" if k == 1 else "", str(k)]
            yield [*head, *_cells((x, y, z, None, level if k == 1 else None))]
        return
    last = (*source.points[-1][: 4 if isinstance(source, AreaSource) else 3], None, None)[:5]
    for k, values in enumerate((*source.points[:-1], last), 1):
        yield [name if k == 1 else "", str(k), *_cells(values)]


def _tops(task: Task) -> Iterator[list[str]]:
    for number, barrier in zip(barrier_numbers(task), task.barriers, strict=True):
        head = [str(number), barrier.phase, *_cells([barrier.ground])]
        for k, point in enumerate(barrier.points, 1):
            yield [*(head if k == 1 else ["", "", ""]), str(k), *_cells(point)]


def _cells(values: Iterable[float | None]) -> list[str]:
    return ["" if v is None else f"{v:z.2f}" if round(v, 2) == v else _digits(v) for v in values]


def _digits(value: float) -> str:
    return f"{Decimal(f'{value:.13g}'):f}"
