"""The printed report. Its words are SNAP's; a column widens when a number needs it."""

from collections.abc import Iterable, Iterator, Sequence

from hicnom_py.companions.snap.model import VEHICLES, Highway, Receiver, Segment
from hicnom_py.companions.snap.results import LevelTable, tables
from hicnom_py.runtime.progress import tracked

_WIDTH = 80
_BANNER = ("", "", "FHWA HIGHWAY TRAFFIC", "NOISE PREDICTION MODEL", "(SNAP 1.0)")
_ALL = ("SOUND LEVEL CONTRIBUTIONS AT RECEIVER", "ALL LANE SEGMENTS")
_COVERED = (*_ALL, "LANE SEGMENTS SHIELDED BY BARRIER")
_HEADINGS = {
    1: (*_ALL, "(NO BARRIER ATTENUATION)"),
    2: (*_ALL, "(WITH BARRIER ATTENUATION)"),
    3: ("BARRIER FIELD INSERTION LOSS",),
    4: (*_COVERED, "(NO BARRIER ATTENUATION)"),
    5: (*_COVERED, "(WITH BARRIER ATTENUATION)"),
    6: (*_ALL, "MAXIMUM BARRIER FIELD INSERTION LOSS"),
    7: (*_ALL, "UNSHIELDED LANE SEGMENTS: LEFT OF BARRIER"),
    8: (*_ALL, "UNSHIELDED LANE SEGMENTS: RIGHT OF BARRIER"),
}
_TYPES = ("CARS", "MEDIUM TRUCKS", "HEAVY TRUCKS", "OTHER")
_TABLE_HEAD = (
    ("LANE", "ALPHA", "SOUND LEVEL", "AUTOS", "MEDIUM", "HEAVY", "OTHER", "LANE"),
    ("NUMBER", "", "METRIC", "", "TRUCKS", "TRUCKS", "", "TOTALS"),
)


def text_lines(highway: Highway, receivers: Sequence[Receiver]) -> Iterator[str]:
    yield from _echo_lines(highway)
    for receiver in tracked(receivers, "Computing levels"):
        for number, table in tables(highway, receiver).items():
            yield from _table_lines(receiver, number, table)


def _echo_lines(highway: Highway) -> Iterator[str]:
    yield from _centred([*_BANNER[2:], "", "BASIC INPUT DATA"])
    options = [
        ("TIME INTERVAL FOR LEQ CALCULATIONS(HR) =", f"{highway.period_h:.2f}"),
        ("EPSILON FOR BARRIER (0=THIN,1=BERM) =", f"{highway.epsilon:.2f}"),
        ("CRITERION FOR PARALLELISM(DEG) =", f"{highway.tolerance_deg:.2f}"),
    ]
    yield from _section("OPTION DATA", options)
    heights = _by_type(vehicle.height_m for vehicle in highway.vehicles)
    yield from _section("SOURCE HEIGHT OF VEHICLES IN METRES", [("", *_TYPES), ("", *heights)])
    emissions = [
        ("", *_TYPES),
        ("A", *_by_type(vehicle.a for vehicle in highway.vehicles)),
        ("B", *_by_type(vehicle.b for vehicle in highway.vehicles)),
    ]
    yield from _section("NOISE LEVEL-SPEED COEFFICIENTS (L0=A+B*LOG(S))", emissions)
    lanes = list(enumerate(highway.lanes, 1))
    ends = [["SEGMENT TYPE", "X1", "Y1", "Z1", "X2", "Y2", "Z2"]]
    if highway.barrier:
        ends.append(["BARRIER", *_ends(highway.barrier)])
    ends += [[f"LANE # {number}", *_ends(lane.segment)] for number, lane in lanes]
    yield from _section("COORDINATES FOR END POINTS (METRES)", ends)
    traffic = [(f"{n:4d}", f"{lane.speed_kmh:.1f}", *_by_type(lane.counts, "d")) for n, lane in lanes]
    yield from _section("TRAFFIC VOLUME", [("LANE #", "SPEED (KM/H)", *_TYPES), *traffic])
    adjustments = [(f"{number:4d}", *_by_type(lane.adjustments_db)) for number, lane in lanes]
    yield from _section("SOUND-LEVEL ADJUSTMENT PARAMETER", [("LANE #", *_TYPES), *adjustments])


def _table_lines(receiver: Receiver, number: int, table: LevelTable) -> Iterator[str]:
    yield from _centred([*_BANNER, f"TABLE {number}", "", *_HEADINGS[number], "", receiver.title])
    position = [f"{value:z.2f}" for value in (receiver.x, receiver.y, receiver.z)]
    yield from _section("OBSERVER COORDINATES (METRES)", [("", "X", "Y", "Z"), ("", *position)])
    labels = [(f"{lane:4d}", f"{alpha:z.2f}", "") for lane, alpha in enumerate(receiver.alphas, 1)]
    rows: list[Sequence[str]] = list(_TABLE_HEAD)
    for (first, alpha, second), row in zip([*labels, ("VEHICLE", "", "TOTALS")], table, strict=True):
        rows.append((first, alpha, "LEQ", *_by_type(row.leq[:-1]), f"{row.leq[-1]:z.2f}"))
        rows.append((second, "", "L10", *_by_type(row.l10[:-1]), f"{row.l10[-1]:z.2f}"))
    yield ""
    yield from _columns(rows)


def _by_type(values: Iterable[float], form: str = "z.2f") -> list[str]:
    """Return a cell for every vehicle type, blank for those the deck does not use."""
    cells = [format(value, form) for value in values]
    return cells + [""] * (len(VEHICLES) - len(cells))


def _ends(segment: Segment) -> list[str]:
    x1, y1, x2, y2, z = segment
    return [f"{value:z.2f}" for value in (x1, y1, z, x2, y2, z)]


def _section(heading: str, rows: Sequence[Sequence[str]]) -> list[str]:
    return [*_centred(["", heading]), *_columns(rows)]


def _columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Centre a block on the page, with its first column flush left and the others flush right."""
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    widths = [max(width + 2, 9) for width in others]
    return _centred(row[0].ljust(first) + "".join(map(str.rjust, row[1:], widths)) for row in rows)


def _centred(lines: Iterable[str]) -> list[str]:
    return [line.center(_WIDTH) for line in lines]
