"""The results as a CSV table and as JSON, unrounded. Both are made a receiver at a time."""

from collections.abc import Iterator, Sequence

from hicnom_py.companions.snap.checks import Findings
from hicnom_py.companions.snap.model import Highway, Receiver
from hicnom_py.companions.snap.results import LevelTable, tables
from hicnom_py.output.table import Table
from hicnom_py.runtime.progress import tracked

_COLUMNS = ("receiver", "table", "lane", "vehicle", "metric", "value")


def _vehicles(highway: Highway) -> list[str]:
    return [*(vehicle.name for vehicle in highway.vehicles), "total"]


def _lanes(highway: Highway) -> list[int | str]:
    return [*range(1, len(highway.lanes) + 1), "total"]


def csv_table(highway: Highway, receivers: Sequence[Receiver]) -> Table:
    return Table(_COLUMNS, _rows(highway, receivers))


def _rows(highway: Highway, receivers: Sequence[Receiver]) -> Iterator[tuple[object, ...]]:
    lanes, vehicles = _lanes(highway), _vehicles(highway)
    for number, receiver in enumerate(tracked(receivers, "Computing levels"), 1):
        for table, rows in tables(highway, receiver).items():
            for lane, row in zip(lanes, rows, strict=True):
                for metric, levels in (("LEQ", row.leq), ("L10", row.l10)):
                    for vehicle, value in zip(vehicles, levels, strict=True):
                        yield number, table, lane, vehicle, metric, value


def json_members(highway: Highway, findings: Findings) -> dict[str, object]:
    return {
        "input": _highway_record(highway),
        "warnings": findings.warnings,
        "error": findings.error,
        "receivers": (
            _receiver_record(highway, k, receiver)
            for k, receiver in enumerate(tracked(findings.usable, "Computing levels"), 1)
        ),
    }


def _highway_record(highway: Highway) -> dict[str, object]:
    names = [vehicle.name for vehicle in highway.vehicles]
    return {
        "period": highway.period_h,
        "epsilon": highway.epsilon,
        "tolerance": highway.tolerance_deg,
        "vehicles": {name: {"height": height, "a": a, "b": b} for name, height, a, b in highway.vehicles},
        "barrier": highway.barrier._asdict() if highway.barrier else None,
        "lanes": [
            {
                "number": number,
                **lane.segment._asdict(),
                "speed": lane.speed_kmh,
                "counts": dict(zip(names, lane.counts, strict=True)),
                "adjustments": dict(zip(names, lane.adjustments_db, strict=True)),
            }
            for number, lane in enumerate(highway.lanes, 1)
        ],
    }


def _receiver_record(highway: Highway, number: int, receiver: Receiver) -> dict[str, object]:
    found = tables(highway, receiver)
    heard = found[2 if highway.barrier else 1][-1]
    return {
        "number": number,
        "title": receiver.title,
        "x": receiver.x,
        "y": receiver.y,
        "z": receiver.z,
        "alphas": receiver.alphas,
        "leq": heard.leq[-1],
        "l10": heard.l10[-1],
        "tables": {table: _table_record(highway, rows) for table, rows in found.items()},
    }


def _table_record(highway: Highway, table: LevelTable) -> list[dict[str, object]]:
    vehicles = _vehicles(highway)
    return [
        {
            "lane": lane,
            "leq": dict(zip(vehicles, row.leq, strict=True)),
            "l10": dict(zip(vehicles, row.l10, strict=True)),
        }
        for lane, row in zip(_lanes(highway), table, strict=True)
    ]
