"""The columns of each card."""

from hicnom_py.common.numbers import NOT_NEGATIVE, Range
from hicnom_py.companions.cards import CardField, run_of
from hicnom_py.companions.noise1.model import BOUNDARY_BASE

_COUNT = Range(0, 99_999, whole=True)
_ROAD = Range(1, BOUNDARY_BASE - 1, whole=True)
_TWO_POINTS = run_of(
    [f"the {which} {axis}" for which in ("first", "second") for axis in "XYZ"], first=21, width=10
)

TYPE = CardField("the card type", 1, 1, None)
_HEAD = (TYPE, CardField("the job number", 2, 4, None))

ROAD_SOURCE = CardField("the place of the road cards", 5, 7, Range(0, 999, whole=True))
START = (*_HEAD, ROAD_SOURCE)
LOWEST_CONTOUR = CardField("the lowest contour", 11, 13, Range(0, 150))
CONTOUR_INTERVAL = CardField("the contour interval", 25, 26, Range(0.5, 99))
MESH = (
    *_HEAD,
    *run_of(["the mesh rows", "the mesh columns"], 6, 5, Range(1, 99_999, whole=True)),
    *run_of(["the map origin's X", "the map origin's Y"], 21, 10),
)
PLOT = (
    *_HEAD,
    *run_of(["the contouring rows", "the contouring columns", "the neighbours"], 6, 5, _COUNT),
    *run_of(["the paper origin's X", "the paper origin's Y"], 21, 10),
    CardField("the scale", 41, 50, NOT_NEGATIVE),
    CardField("the angle", 51, 60),
    *run_of(["the plot's width", "the plot's height"], 61, 10, NOT_NEGATIVE),
)
CENTRELINE = (
    *_HEAD,
    CardField("the sequence number", 6, 10, _COUNT),
    CardField("the road", 11, 15, _ROAD),
    *_TWO_POINTS,
)
SPEEDS = run_of(["the truck speed (mph)", "the car speed (mph)"], 51, 10, Range(0, 1000))
TRAFFIC = (
    *_HEAD,
    CardField("the road", 11, 15, _ROAD),
    CardField("the daily traffic", 21, 30),
    CardField("the hourly flow", 31, 40, NOT_NEGATIVE),
    CardField("the truck fraction (not a percentage)", 41, 50, Range(0, 1)),
    *SPEEDS,
    CardField("the half-width", 71, 80, NOT_NEGATIVE),
)
BOUNDARY = (*_HEAD, CardField("the boundary", 11, 15, Range(1, 9_999, whole=True)), *_TWO_POINTS)
CORRECTION = (
    *run_of(["the corrected road", "the sequence number"], 1, 5, _COUNT),
    CardField("the place on the card", 11, 15, Range(1, 2, whole=True)),
    *run_of(["the new X", "the new Y", "the new Z"], 21, 10),
)
SIDES = run_of([f"side {k}" for k in range(1, 13)], 21, 5, Range(-9_999, 99_999, whole=True))
SECTOR = (
    *_HEAD,
    CardField("the neighbours", 5, 5, _COUNT),
    *run_of(["the sector", "the contouring rows", "the contouring columns"], 6, 5, _COUNT),
    *SIDES,
)
