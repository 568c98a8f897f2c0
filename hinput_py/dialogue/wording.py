"""Every prompt. The capitals are the words of 1981 (EPA 550/9-81-314-B); hints and help are ours."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from hicnom_py.equipment.catalogue import Catalogue, SourceType
from hicnom_py.equipment.models import Model
from hicnom_py.task.dat.layout import RECEIVER
from hinput_py.dialogue import help
from hinput_py.dialogue.prompts import Prompt
from hinput_py.job.options import Options

if TYPE_CHECKING:
    from hinput_py.job.drawing import Drawing

LONGEST_TITLE = 80
FILE_NAME = "DATA FILE NAME - FILNAM.DAT"
REENTER = "INVALID SOURCE TYPE. REENTER:"


def _prompt(text: str, label: str, hint: str, explanation: str, **more: Any) -> Prompt:
    return Prompt(text, label, hint, partial(help.paragraph, explanation), **more)


class Wording:
    """The prompts, with hints in the units of one dialogue."""

    def __init__(self, options: Options, catalogue: Catalogue, drawing: "Drawing | None" = None) -> None:
        self.catalogue, self.drawing = catalogue, drawing
        self.units = units = options.scale
        length, speed, volume, day = units.length, units.speed, units.volume, options.workday
        lists = "Separate numbers with commas, spaces or new lines."
        ground = "Z is the elevation of the ground: the acoustic height is added for you."
        levels = "Levels are dBA at 50 ft (15.24 m)."
        height = (
            f"The acoustic height ({length} above the ground) and frequency (Hz) matter only at barriers."
        )
        forms = (
            "For LMAX you may type a sound power (105LW), a level at another distance (78@10m, 80@25ft), or "
            'unweighted octaves from 63 Hz to 8 kHz: SPECTRUM="85 78 77 77 73 71 68 63"@10m. After the '
            "figures, a SPECTRUM gives only the shape. Such a level with a DELTA of 0 is an average, "
            "with no Lmax."
        )
        machine = (
            f"{levels} LMAX is at full power, and the average over a work cycle is DELTA dB below it; for "
            f"DELTA you may type the share of the time at full power (40%)."
        )
        tail = f"height {length}, Hz"

        self.receiver_count = _prompt(
            "HOW MANY RECEIVERS?",
            "receivers",
            "The number of places to compute the level at, 1 or more",
            "A receiver is a place where the noise matters, such as a house or a school.",
            starts_group=True,
        )
        self.receivers = _prompt(
            "INPUT X,Y,Z OF EACH RECEIVER",
            "at",
            f"X, Y and the elevation of the receiver, in {length}",
            f"Z is the elevation of the receiver, not its height above the ground. {lists} A row may end "
            "with "
            f'notes ({", ".join(RECEIVER.notes)}), as in 0,100,5 NAME="Elm School" LIMIT=67.',
        )
        self.excess = _prompt(
            "EXCESS ATTENUATION, DB/DD",
            "excess attenuation",
            "Ground loss in dB per doubling of distance, 0 to 6",
            "What the ground takes away beyond spreading: 0 if it is hard, 1 to 1.5 on a cleared site.",
            starts_group=True,
        )
        self.source_type = Prompt(
            "SOURCE TYPE?",
            "source",
            "A type such as EXCAVATOR or TRUCKS; an empty answer ends the sources",
            partial(help.source_types, catalogue),
            after_blank_line=True,
            starts_group=True,
        )
        self.geometry = _prompt(
            "ENTER 1, 2, OR 3 FOR WORKING OVER POINT, LINE OR AREA:",
            "geometry",
            "1 stays in one place, 2 moves along a line, 3 covers an area",
            "The machine's sound is spread evenly over the line or the area.",
        )
        self.hours = _prompt(
            "HOURS WORKED:",
            "hours",
            f"Hours of work in the {day:g}-hour day; -1 balances to the last production",
            f"A machine on the job for 75 % of the day works {0.75 * day:g} hours, or type 75%. Its delta "
            "already allows for the lulls in its work. With 0 it is silent. With a negative answer, the "
            "hours (or a haul road's traffic) are those that match the last source that had a production.",
        )
        self.location = _prompt(
            "ENTER X,Y,Z OF SOURCE LOCATION", "at", f"X, Y and the ground's elevation, in {length}", ground
        )
        self.line_count = _prompt(
            "HOW MANY POINTS IN LINE?",
            "points",
            "2 or more; 0 reuses the last line",
            "A line is a chain of segments. Type a haul road towards its loading stop, without the loop.",
        )
        self.line = _prompt("ENTER X,Y,Z OF POINTS", "at", self.location.hint, f"{ground} {lists}")
        self.area_count = _prompt(
            "HOW MANY POINTS DEFINE CENTERLINE?",
            "points",
            "2 or more; 0 reuses the last area",
            "An area is a strip along a centreline, with a width at each point. Two points make a rectangle. "
            "If SHAPE=polygon followed the type, give the number of corners, and then each with a "
            "width of 0.",
        )
        self.area = _prompt(
            "ENTER X,Y,Z AND WIDTH OF POINTS",
            "at",
            f"X, Y, ground elevation and full width, in {length}",
            f"Half the width lies on each side of the centreline. {ground} {lists}",
        )
        self.new_machine = _prompt(
            "ENTER LMAX, DELTA, CAPACITY, CYCLE TIME, ACOUSTIC HEIGHT, AND FREQUENCY:",
            "figures",
            f"dBA at 50 ft, dB, {volume}, hours a cycle, {tail}",
            f"{machine} It moves CAPACITY {volume} in each CYCLE TIME, which is in hours (30 s is 0.00833); "
            f"type 0 for both if it moves nothing. {height} {forms}",
        )
        self.new_line_machine = _prompt(
            "ENTER LMAX,DELTA,CAPACITY,SPEED, ACOUSTIC HEIGHT, AND FREQUENCY:",
            "figures",
            f"dBA at 50 ft, dB, {volume}, {speed}, {tail}",
            f"{machine} It moves CAPACITY {volume} on each round trip of the line at SPEED {speed}; "
            f"type 0 for both if it moves nothing. {height} {forms}",
        )
        self.new_vehicle = _prompt(
            "ENTER LMAX,REFSPD,SLOPE,VCRIT,CAPACITY, ACOUSTIC HEIGHT, AND FREQUENCY:",
            "figures",
            f"dBA at 50 ft, {speed}, dB a decade, {speed}, {volume}, {tail}",
            f"{levels} The pass-by level is LMAX + SLOPE x log(speed / REFSPD). Below VCRIT it falls no "
            f"further, except while braking. CAPACITY is one load, in {volume}. {height} {forms}",
        )
        self.machine_count = _prompt(
            "HOW MANY?",
            "machines",
            "The number of such machines in the area, 1 or more",
            "Each of them works the hours that you gave.",
        )
        self.speeds = _prompt(
            "ENTER SPEED ON ALL SEGMENTS",
            "speeds",
            f"cruising speed in {speed}",
            "Give one speed for each segment, in order, or ALL 35 for the same on each. A loop takes "
            f"the last one. {lists}",
        )
        self.traffic = _prompt(
            "VEHICLES PER HOUR:",
            "vehicles an hour",
            "Vehicles an hour in one direction",
            "On a road with a return loop, the way back is counted for you.",
        )
        self.loop = Prompt(
            "TYPE AND RADIUS OF RETURN LOOP",
            "loop",
            f"Type (1-6 loop, 7 in and out, 0 one-way), then radius in {length}",
            help.loops,
        )
        self.stop = _prompt(
            "STOPPING AND DECELERATION POINTS",
            "stop",
            "Two point numbers, counted from 1; 0,0 for no stop",
            "With 0,0 traffic cruises throughout. With 3,0 it stops at point 3, and braking and acceleration "
            "are computed. With 3,1 the speeds you typed are already means, and it brakes from point 1 to 3.",
        )
        self.barrier_count = _prompt(
            "HOW MANY BARRIERS?",
            "barriers",
            "The number of walls or berms, 0 or more",
            "A barrier is a wall, berm or bank between the work and a receiver.",
            starts_group=True,
        )
        self.barrier_point_count = _prompt(
            "HOW MANY POINTS?",
            "barrier with points",
            "the number of points along its top, 2 or more",
            "A barrier's top edge is a chain of straight sections. The elevation of its base may follow the "
            "number, as in 3 GROUND=100.",
            starts_group=True,
        )
        self.barrier = _prompt(
            "ENTER X,Y,Z OF POINTS",
            "at",
            f"X, Y and the elevation of the top, in {length}",
            f"Z is an elevation, not a height: a wall 15 high on ground at 500 has a Z of 515. {lists}",
        )
        self.title = _prompt(
            "ENTER TITLE",
            "title",
            f"Up to {LONGEST_TITLE} characters",
            "The title heads the task file and the results.",
            after_blank_line=True,
            starts_group=True,
            free_text=True,
        )
        self.file_name = _prompt(
            FILE_NAME,
            "file",
            "The task file to write, such as SITE.DAT",
            "The name is used as you type it. A different file of that name is kept with the suffix .BAK.",
            starts_group=True,
            free_text=True,
        )

    def model(self, kind: SourceType, new_models: Sequence[Model]) -> Prompt:
        known = f"{help.model_numbers(kind)} from the catalogue; " if kind.models else ""
        reuse = "; -1 reuses the last new one" if new_models else ""
        table = partial(help.models, kind, new_models, self.units, self.catalogue)
        return Prompt("MODEL NUMBER?", "model", f"{known}0 defines a new model{reuse}", table)
