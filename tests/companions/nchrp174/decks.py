"""Small decks for the tests, and the levels that they give."""

from hicnom_py.companions.cards import Deck
from hicnom_py.companions.nchrp174.deck import read_blocks
from hicnom_py.companions.nchrp174.levels import heard_at
from hicnom_py.companions.nchrp174.model import BarrierElement, Element
from hicnom_py.companions.nchrp174.pieces import ElementView
from hicnom_py.companions.nchrp174.results import evaluate
from tests.support import PUBLISHED

EXAMPLE = PUBLISHED / "nchrp174" / "example7.cards"


def card(keyword, *fields, flag="", more=False):
    return (f"{keyword:5}{flag:5}" + "".join(f"{field:>8}" for field in fields)).ljust(71) + " C"[more]


def _chain(keyword, number, points, flag="", codes=()):
    cards = [card(keyword, number, 1, *points[0], *codes, flag=flag, more=True)]
    cards += [card("", "", k, *point, more=True) for k, point in enumerate(points[1:-1], 2)]
    return "\n".join([*cards, card("", "", "", *points[-1])])


def road(*points, number=1, surface=1, gradient=1):
    return _chain("RDWY", number, points, codes=(surface, gradient))


def barrier(kind, *points, number=1):
    return _chain("BARR", number, points, flag=kind)


def traffic(vehicle, volume, speed, roadway=1, first=1, last=1):
    return card("TPAR", roadway, first, last, vehicle, volume, speed)


def receiver(*fields, number=1):
    return card("RCVR", number, *fields)


def block(*cards, title="TEST"):
    return "\n".join([f"LABL 1    {title}", *cards, "ENDD", ""])


def deck(*cards, title="TEST"):
    return block(*cards, title=title) + "END\n"


def blocks_of(text):
    return read_blocks(Deck(text, "test.cards"))[0]


def result_of(*cards, carry_over=False):
    return evaluate(blocks_of(deck(*cards))[0], carry_over=carry_over)[0]


def leq_of(*cards, carry_over=False):
    return result_of(*cards, carry_over=carry_over).levels.leq_dba


def parts_of(*cards):
    (site,) = blocks_of(deck(*cards))
    return heard_at(site.receivers[0], site)


# A 200 ft road, seen square on from 100 ft: two sub-elements of 45 degrees, each with r1 = 100 ft.
ROAD = road((-100, 100, 0), (100, 100, 0))
AUTOS, TRUCKS = traffic(1, 1000, 50), traffic(3, 100, 50)
AT_ORIGIN = receiver(0, 0, 0)
# E = 18 + 30 log 50 = 68.9691; + 2; + 10 log(1000/50) = 13.0103; + 10 log((pi/2)/(100 pi)) = -23.0103;
# ground 1.2 - 5 log(100/50) = -0.3051.
AUTOS_LEQ = 60.6640
# 86 + 2 + 10 log(100/50) - 23.0103 - 0.3051
TRUCKS_LEQ = 67.6949


def wall(top, kind="R", y=50, number=1):
    return barrier(kind, (-500, y, top), (500, y, top), number=number)


def wood(near, far, top=30, number=1):
    return barrier("V", (-99, near, top), (99, near, top), (99, far, top), (-99, far, top), number=number)


VIEW = ElementView((0, 0, 0), Element(1, 1, (0, 1000, 0), (1000, 1000, 0)))


def edge(top, slope=0.0, y=500):
    return BarrierElement("R", 1, 1, (0, y, top), (1000, y, top + 1000 * slope))
