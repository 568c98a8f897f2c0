"""The complete method's results as JSON and CSV, unrounded."""

from hicnom_py.companions.nchrp174.critical import CriticalElement, critical_elements
from hicnom_py.companions.nchrp174.design import Mitigation
from hicnom_py.companions.nchrp174.model import DataBlock
from hicnom_py.companions.nchrp174.results import Result, Run
from hicnom_py.output.formats import or_none
from hicnom_py.output.table import Table

_COLUMNS = ("block", "receiver", "l10", "leq", "x", "y", "z", "design_l10", "excess", "problem")


def csv_table(runs: list[Run]) -> Table:
    return Table(_COLUMNS, (_row(block, result) for block, results in runs for result in results))


def _row(block: DataBlock, result: Result) -> list[object]:
    record = _receiver_record(result)
    return [block.number, record["number"], *(record[column] for column in _COLUMNS[2:])]


def json_members(runs: list[Run], carry_over: bool) -> dict[str, object]:
    return {"carry_over": carry_over, "blocks": [_block_record(*run) for run in runs]}


def _block_record(block: DataBlock, results: list[Result]) -> dict[str, object]:
    receivers = [
        _receiver_record(result)
        | {"noisy_stretches": [_mitigation_record(each) for each in result.mitigations]}
        for result in results
    ]
    return {
        "number": block.number,
        "title": block.title,
        "run": block.run,
        "receivers": receivers,
        "critical_elements": [_critical_record(each) for each in critical_elements(results)],
    }


def _critical_record(critical: CriticalElement) -> dict[str, object]:
    element, side, start, end, need = critical
    place = {"roadway": element.roadway, "element": element.number, "side": side, "start": start, "end": end}
    return place | need._asdict() | {"total_db": need.total_db, "design_db": need.design_db}


def _receiver_record(result: Result) -> dict[str, object]:
    receiver, levels = result.receiver, result.levels
    return {
        "number": receiver.number,
        **dict(zip("xyz", receiver.point, strict=True)),
        "height": receiver.height_ft,
        "ground": receiver.ground,
        "design_l10": receiver.design_dba,
        "l10": levels.l10_dba,
        "leq": levels.leq_dba,
        "excess": result.excess_db,
        "problem": levels.problem or None,
    }


def _mitigation_record(mitigation: Mitigation) -> dict[str, object]:
    part = mitigation.part
    shield, barrier = part.shield, None
    if section := shield.section:
        barrier = {
            "type": section.kind,
            "number": section.barrier,
            "element": section.number,
            "carried_over": shield.carried,
        }
    record: dict[str, object] = {
        "roadway": part.element.roadway,
        "element": part.element.number,
        "start": part.start,
        "end": part.end,
        "barrier": barrier,
    }
    for source, leq_dba, barrier_db, added_db, screens in (
        ("tire", part.tire_dba, shield.tire_db, mitigation.tire_db, part.tire_screens),
        ("exhaust", part.exhaust_dba, shield.exhaust_db, mitigation.exhaust_db, part.exhaust_screens),
    ):
        record[source] = {
            "leq": or_none(leq_dba),
            "barrier_db": barrier_db,
            "added_db": added_db,
            "houses_and_woods": [{"type": kind, "number": number, "db": db} for kind, number, db in screens],
        }
    return record
