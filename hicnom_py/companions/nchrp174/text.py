"""The complete method's text report: the input, the levels and the design evaluation."""

from collections.abc import Iterator

from hicnom_py.common.text import counted
from hicnom_py.companions.nchrp174.columns import aligned, as_typed, fixed
from hicnom_py.companions.nchrp174.critical import critical_elements
from hicnom_py.companions.nchrp174.design import Mitigation
from hicnom_py.companions.nchrp174.model import BARRIER_KINDS, DataBlock, Element
from hicnom_py.companions.nchrp174.results import Result, Run
from hicnom_py.companions.nchrp174.sources import VEHICLE_NAMES, nearest_half

_ENDS = ("X1", "Y1", "Z1", "X2", "Y2", "Z2")
_SURFACES = {1: "normal", 2: "smooth", 3: "rough"}


def text_lines(runs: list[Run], carry_over: bool) -> Iterator[str]:
    defect = "on, as in 1976" if carry_over else "off"
    yield f"NCHRP REPORT 174, COMPLETE METHOD (feet, mph, dBA; carry-over {defect})"
    for block, results in runs:
        yield from _block_lines(block, results)


def _block_lines(block: DataBlock, results: list[Result]) -> Iterator[str]:
    yield from ("", f"BLOCK {block.number}: {block.title}")
    if block.elements:
        yield from _roadway_lines(block.elements)
    if block.barriers:
        yield from _barrier_lines(block)
    if not block.run:
        yield from ("", f"The cards are in order, with {counted(len(block.receivers), 'receiver')}. Not run.")
        return
    yield from _level_lines(results)
    if exceeding := [result for result in results if result.excess_db is not None]:
        yield from (
            "",
            "DESIGN EVALUATION",
            "A replacement barrier must supply the present attenuation plus the added reduction.",
        )
        for result in exceeding:
            yield from _evaluation_lines(result)
        yield from _critical_lines(results)
    elif not any(result.levels.problem for result in results):
        yield from ("", "No receiver exceeds its design level.")


def _half(level_db: float | None) -> str:
    return fixed(None if level_db is None else nearest_half(level_db))


def _roadway_lines(elements: tuple[Element, ...]) -> Iterator[str]:
    yield from ("", "ROADWAYS")
    yield from aligned(
        ("ROADWAY", "ELEMENT", *_ENDS, "SURFACE", "GRADE %", "GRADIENT CODE"),
        (
            (
                *e[:2],
                *map(as_typed, e.start + e.end),
                _SURFACES[e.surface],
                fixed(e.grade_percent),
                e.gradient,
            )
            for e in elements
        ),
    )
    rows = []
    for element in elements:
        flows = {flow.vehicle: f"{flow.volume_vph:g} at {flow.speed_mph:g}" for flow in element.flows}
        rows.append((*element[:2], *(flows.get(vehicle, "-") for vehicle in VEHICLE_NAMES)))
    yield from ("", "TRAFFIC (vehicles an hour, at mph)")
    yield from aligned(("ROADWAY", "ELEMENT", *map(str.upper, VEHICLE_NAMES.values())), rows)


def _barrier_lines(block: DataBlock) -> Iterator[str]:
    rows = (
        (
            section.barrier,
            f"{section.kind} {BARRIER_KINDS[section.kind]}",
            section.number,
            *map(as_typed, section.start + section.end),
        )
        for barrier in block.barriers
        for section in barrier.sections
    )
    yield from ("", "BARRIERS", *aligned(("BARRIER", "TYPE", "ELEMENT", *_ENDS), rows, left=[1]))


def _level_lines(results: list[Result]) -> Iterator[str]:
    rows = (
        (
            receiver.number,
            *map(as_typed, receiver.point),
            fixed(receiver.height_ft),
            receiver.ground,
            fixed(receiver.design_dba),
            _half(levels.l10_dba),
            _half(levels.leq_dba),
            "" if excess_db is None else _half(excess_db),
            levels.problem,
        )
        for receiver, levels, excess_db, _ in results
    )
    header = ("RECEIVER", "X", "Y", "Z", "HEIGHT", "GROUND", "DESIGN L10", "L10", "LEQ", "EXCEEDS BY", "")
    yield from ("", "LEVELS (to the nearest 0.5 dB)", *aligned(header, rows, left=[10]))


def _evaluation_lines(result: Result) -> Iterator[str]:
    receiver, l10 = result.receiver, _half(result.levels.l10_dba)
    yield from ("", f"Receiver {receiver.number}: L10 {l10}, design level {receiver.design_dba:.1f}")
    if not result.mitigations:
        yield "No remedy is needed on an Leq basis."
        return
    reductions = ("PRESENT\nTIRE", "PRESENT\nEXHAUST", "ADDED\nTIRE", "ADDED\nEXHAUST")
    header = ("ROADWAY", "ELEMENT", *_ENDS, "BARRIER,\nELEMENT", *reductions)
    first, second, *lines = aligned(header, map(_mitigation_row, result.mitigations))
    yield from (first, second)
    for line, (part, _, _) in zip(lines, result.mitigations, strict=True):
        yield line
        if part.shield.carried:
            yield " " * 9 + "this barrier is not in the way: its attenuation is carried over"
        tire, exhaust = (
            {screen[:2]: screen.attenuation_db for screen in screens}
            for screens in (part.tire_screens, part.exhaust_screens)
        )
        for key in tire | exhaust:
            attenuations = f"tire {tire.get(key, 0):.1f}, exhaust {exhaust.get(key, 0):.1f}"
            yield " " * 9 + f"{BARRIER_KINDS[key[0]]} {key[1]}: {attenuations}"


def _critical_lines(results: list[Result]) -> Iterator[str]:
    rows = [
        (
            *element[:2],
            side,
            *(fixed(feet, 0) for feet in start + end),
            need.receiver,
            need.source,
            *map(fixed, (need.present_db, need.added_db, need.total_db)),
            need.design_db,
        )
        for element, side, start, end, need in critical_elements(results)
    ]
    if rows:
        yield from (
            "",
            "CRITICAL ELEMENTS",
            "The receiver that needs most of a barrier on each stretch, in dB.",
        )
        needs = ("RECEIVER", "SOURCE", "PRESENT", "ADDED", "TOTAL", "DESIGN")
        yield from aligned(("ROADWAY", "ELEMENT", "SIDE", *_ENDS, *needs), rows)


def _mitigation_row(mitigation: Mitigation) -> tuple[object, ...]:
    part = mitigation.part
    section = part.shield.section
    return (
        *part.element[:2],
        *(fixed(feet, 0) for feet in part.start + part.end),
        f"{section.kind} {section.barrier}, {section.number}" if section else "none",
        fixed(part.shield.tire_db),
        fixed(part.shield.exhaust_db),
        _half(mitigation.tire_db),
        _half(mitigation.exhaust_db),
    )
