"""Reading a deck into blocks. What one block defines stays in force until it is deleted."""

from collections.abc import Callable

from hicnom_py.common.text import counted
from hicnom_py.companions.cards import Deck
from hicnom_py.companions.nchrp174.cards import KeywordCard, statements
from hicnom_py.companions.nchrp174.checks import (
    check_no_crossing,
    check_receiver,
    check_shape,
    receiver_cautions,
)
from hicnom_py.companions.nchrp174.geometry import Point, plan_distance
from hicnom_py.companions.nchrp174.layout import FIELDS, FLAG, TITLE
from hicnom_py.companions.nchrp174.model import (
    BARRIER_KINDS,
    Barrier,
    BarrierElement,
    DataBlock,
    Element,
    Receiver,
)
from hicnom_py.companions.nchrp174.sources import Flow

MOST_ELEMENTS, MOST_SECTIONS, MOST_RECEIVERS, MOST_BLOCKS = 1_000, 2_000, 10_000, 1_000
MOST_PAIRS = 1_000_000
_SHORTEST_ELEMENT_FT = 0.01


def read_blocks(deck: Deck) -> tuple[list[DataBlock], list[str]]:
    """Return a deck's blocks, and cautions about input that is legal but doubtful."""
    reader = _Reader()
    previous = ""
    for chain in statements(deck, MOST_SECTIONS):
        _check_order(chain[0], previous)
        reader.take(chain)
        previous = chain[0].keyword
    if not deck.finished:
        reader.cautions.append(f"{deck.file}: the cards after END are not read")
    return reader.blocks, list(dict.fromkeys(reader.cautions))


def _check_order(line: KeywordCard, previous: str) -> None:
    if previous == "":
        allowed, wanted = ["LABL"], "LABL, which opens a block"
    elif previous in ("ENDD", "DELT"):
        allowed, wanted = ["LABL", "DELT", "END"], f"LABL, DELT or END after {previous}"
    elif line.keyword == "STOR":
        allowed, wanted = ["STOR"] if previous == "LABL" else [], "STOR only directly after LABL"
    else:
        allowed, wanted = ["RDWY", "TPAR", "BARR", "RCVR", "ENDD"], "ENDD to close the block"
    if line.keyword not in allowed:
        raise line.error(f"expected {wanted}, found {line.keyword}")


def _owner(chain: list[KeywordCard], what: str) -> int:
    """Return the roadway or barrier that a chain of points belongs to, and check how they are numbered."""
    owner = int(chain[0].values[0])
    if not owner:
        raise chain[0].error(f"expected the {what}'s number, found none", 0)
    for expected, line in enumerate(chain, 1):
        named, element = int(line.values[0]), int(line.values[1])
        if named not in (0, owner):
            raise line.error(f"expected {what} {owner} or blanks on a continuation, found {named}", 0)
        if line is chain[-1] and (element or len(chain) == 1):
            raise line.error(
                f"expected a mark in column 72 and a further point, found none; "
                f"a {what} ends with a point that has no element number"
            )
        if line is not chain[-1] and element != expected:
            raise line.error(f"expected element {expected}, found {element or 'none'}", 1)
    return owner


def _point(line: KeywordCard, first: int) -> Point:
    x, y, z = line.values[first : first + 3]
    return x, y, z


def _check_room(line: KeywordCard, count: int, most: int, what: str) -> None:
    if count > most:
        raise line.error(f"expected at most {most:,} {what}, the limit, found {count:,}")


class _Reader:
    def __init__(self) -> None:
        self.blocks: list[DataBlock] = []
        self.cautions: list[str] = []
        self._title, self._run, self._pairs = "", False, 0
        self._roadways: dict[int, list[Element]] = {}
        self._barriers: list[Barrier] = []
        self._sections: list[BarrierElement] = []
        self._receivers: list[tuple[Receiver, KeywordCard]] = []

    def take(self, chain: list[KeywordCard]) -> None:
        actions: dict[str, Callable[[list[KeywordCard]], None]] = {
            "LABL": self._open,
            "STOR": lambda _: self._delete(everything=True),
            "RDWY": self._add_roadway,
            "TPAR": self._add_traffic,
            "BARR": self._add_barrier,
            "RCVR": self._add_receivers,
            "ENDD": self._close,
            "DELT": lambda chain: self._delete(*map(bool, chain[0].values[:5])),
            "END": lambda _: None,
        }
        actions[chain[0].keyword](chain)

    def _elements(self) -> list[Element]:
        return [element for roadway in self._roadways.values() for element in roadway]

    def _caution(self, line: KeywordCard, text: str) -> None:
        self.cautions.append(f"{line.card.file}, line {line.card.line}: {text}")

    def _open(self, chain: list[KeywordCard]) -> None:
        (line,) = chain
        _check_room(line, len(self.blocks) + 1, MOST_BLOCKS, "blocks")
        self._title, self._run = line.card.text(TITLE), line.card.text(FLAG) not in ("", "0")
        if not self._run:
            self._caution(line, "this block is only checked; put a 1 in column 6 of LABL to run it")

    def _delete(
        self,
        everything: bool = False,
        roadways: bool = False,
        traffic: bool = False,
        barriers: bool = False,
        receivers: bool = False,
    ) -> None:
        if everything or roadways:
            self._roadways = {}
        if traffic:
            for elements in self._roadways.values():
                elements[:] = [element._replace(flows=()) for element in elements]
        if everything or barriers:
            self._barriers, self._sections = [], []
        if everything or receivers:
            self._receivers = []

    def _add_roadway(self, chain: list[KeywordCard]) -> None:
        roadway = _owner(chain, "roadway")
        if roadway in self._roadways:
            problem = f"expected a new roadway number, found {roadway} again (roadways stay until deleted)"
            raise chain[0].error(problem, 0)
        _check_room(chain[0], len(self._elements()) + len(chain) - 1, MOST_ELEMENTS, "roadway elements")
        for field in (5, 6):
            if not chain[0].values[field]:
                name = FIELDS["RDWY"][field].name
                raise chain[0].error(f"expected {name} on a roadway's first card, found none", field)
        elements = []
        surface = gradient = 0
        for number in range(1, len(chain)):
            line, following = chain[number - 1], chain[number]
            surface, gradient = int(line.values[5]) or surface, int(line.values[6]) or gradient
            element = Element(roadway, number, _point(line, 2), _point(following, 2), surface, gradient)
            if plan_distance(element.start, element.end) < _SHORTEST_ELEMENT_FT:
                raise following.error(f"expected a new point to end {element.name}, found the same X and Y")
            check_no_crossing(line, [element], self._sections)
            elements.append(element)
        self._roadways[roadway] = elements

    def _add_traffic(self, chain: list[KeywordCard]) -> None:
        roadway = 0
        for line in chain:
            named, first, last, vehicle = map(int, line.values[:4])
            volume, speed = line.values[4:6]
            roadway = named or roadway
            if roadway not in self._roadways:
                found = f"the unknown roadway {roadway}" if roadway else "none"
                raise line.error(f"expected a roadway that an earlier RDWY card defines, found {found}", 0)
            elements = self._roadways[roadway]
            if not first <= last <= len(elements):
                raise line.error(
                    f"expected a rising range within the {counted(len(elements), 'element')} "
                    f"of roadway {roadway}, found {first} to {last}",
                    2,
                )
            if volume and speed < 1:
                found = f"{speed:g}" if speed else "a volume without a speed"
                raise line.error(f"expected a speed of at least 1 mph, found {found}", 5)
            if speed and not volume:
                raise line.error("expected a volume, found a speed without one (both 0 means no traffic)", 4)
            added = [Flow(vehicle, volume, speed)] if volume else []
            for k in range(first - 1, last):
                kept = [flow for flow in elements[k].flows if flow.vehicle != vehicle]
                elements[k] = elements[k]._replace(flows=tuple(sorted(kept + added)))

    def _add_barrier(self, chain: list[KeywordCard]) -> None:
        kind = chain[0].card.text(FLAG).upper()
        if kind not in BARRIER_KINDS:
            found = f"'{kind}'" if kind else "a blank"
            raise chain[0].card.error(
                f"expected a barrier type ({', '.join(BARRIER_KINDS)}), found {found}", FLAG
            )
        for line in chain:
            if (letter := line.card.text(FLAG).upper()) not in ("", kind):
                raise line.card.error(f"expected {kind} or a blank on a continuation, found '{letter}'", FLAG)
        barrier = Barrier(kind, _owner(chain, "barrier"), tuple(_point(line, 2) for line in chain))
        check_shape(chain[0], barrier)
        sections, elements = barrier.sections, self._elements()
        _check_room(chain[0], len(self._sections) + len(sections), MOST_SECTIONS, "barrier sections")
        for line, section in zip(chain, sections, strict=False):
            check_no_crossing(line, elements, [section])
        if any(other.number == barrier.number for other in self._barriers):
            self._caution(chain[0], f"there is already a barrier {barrier.number}; both are kept")
        self._barriers.append(barrier)
        self._sections += sections

    def _add_receivers(self, chain: list[KeywordCard]) -> None:
        for line in chain:
            number, expected = int(line.values[0]), len(self._receivers) + 1
            if number != expected:
                why = "they count up from 1, and stay until deleted"
                raise line.error(f"expected receiver {expected}, found {number} ({why})", 0)
            _check_room(line, number, MOST_RECEIVERS, "receivers")
            point = _point(line, 1)
            last = self._receivers[-1][0] if self._receivers else Receiver(0, point)
            height, ground, design = line.values[4:]
            if not height and line.card.text(FIELDS["RCVR"][4]) and last.height_ft >= 10:
                self._caution(line, f"a height of 0 is a blank, and repeats {last.height_ft:g} ft")
            receiver = Receiver(
                number, point, height or last.height_ft, int(ground) or last.ground, design or last.design_dba
            )
            self._receivers.append((receiver, line))

    def _close(self, chain: list[KeywordCard]) -> None:
        (closing,) = chain
        elements = self._elements()
        if self._run:
            for present, keyword in ((elements, "RDWY"), (self._receivers, "RCVR")):
                if not present:
                    raise closing.error(f"expected a {keyword} card before the block is run, found none")
            for roadway, own in self._roadways.items():
                if not any(element.flows for element in own):
                    self._caution(closing, f"roadway {roadway} has no traffic")
        self._pairs += len(elements) * len(self._receivers)
        _check_room(closing, self._pairs, MOST_PAIRS, "receivers times elements in a deck")
        for receiver, line in self._receivers:
            check_receiver(line, receiver, elements)
            for text in receiver_cautions(receiver, elements, self._sections):
                self._caution(line, text)
        receivers = tuple(receiver for receiver, _ in self._receivers)
        number = len(self.blocks) + 1
        self.blocks.append(
            DataBlock(number, self._title, self._run, tuple(elements), tuple(self._barriers), receivers)
        )
