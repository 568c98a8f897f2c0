"""The columns of each card, and the values they may hold."""

from hicnom_py.common.numbers import Range
from hicnom_py.companions.cards import CardField, run_of
from hicnom_py.companions.rynem.model import BAND_COUNT

MOST_CARDS = 500_000
_COUNT = Range(0, 10_000, whole=True)
_LEVEL = Range(0, 999)
_LOSS = Range(0, 100)
_FEET = Range(0, 1e6)

REGULATED = CardField("the regulated source (1 = IL, 2 = RC)", 1, 1, Range(1, 2, whole=True))
TRIGGER = CardField("the trigger Leq", 1, 4, _LEVEL)
TYPE_NAME = CardField("the name of a yard type", 1, 16, None)
BAND_FLOORS = run_of([f"the floor of band {k + 1}" for k in range(BAND_COUNT)], 1, 3, _LEVEL)
BAND_LABEL = CardField("a band label", 1, 8, None)
CASE_LABELS = (
    CardField("the first case's label", 1, 4, None),
    CardField("the last case's label", 5, 8, None),
)
LIMITS = run_of([f"limit {k + 1}" for k in range(5)], 1, 3, Range(1, 999, whole=True))
PRINT_SWITCH = CardField("the print switch", 1, 3, Range(1, 3, whole=True))

YARD_NAME = CardField("the yard's name", 1, 40, None)
DENSITY = CardField("the population density", 46, 55, Range(0, 1e7))
USAGE = CardField("the residential fraction", 56, 65, Range(0, 1))
YARD = (
    YARD_NAME,
    CardField("the yard type", 41, 45, Range(1, 8, whole=True)),
    DENSITY,
    USAGE,
    CardField("the number of areas", 66, 70, _COUNT),
)
LEAST_USAGE = 1e-6

AREA_NAME = CardField("the area's name", 1, 5, None)
MOVING_DISTANCE = CardField("DNM, the distance to the moving sources", 46, 55, _FEET)
FIXED_DISTANCE = CardField("DNF, the distance to the fixed sources", 56, 65, _FEET)
AREA = (
    AREA_NAME,
    CardField("the area's length", 6, 15, _FEET),
    CardField("the area's width", 16, 25, _FEET),
    CardField("DB, the distance to the boundary wall", 26, 35, _FEET),
    CardField("DI, the industrial loss", 36, 40, _LOSS),
    CardField("DR, the residential loss", 41, 45, _LOSS),
    MOVING_DISTANCE,
    FIXED_DISTANCE,
    CardField("NMS, the number of moving sources", 66, 70, _COUNT),
    CardField("NFS, the number of fixed sources", 71, 75, _COUNT),
)
LEAST_DISTANCE_FT = 1.0

CODE = CardField("the source code", 1, 5, Range(1, 15, whole=True))
EVENTS = run_of(("the day events", "the night events"), 6, 7, Range(0, 1e7))
SHIFTS = (
    *run_of([f"the hours of shift {k}" for k in (1, 2, 3)], 20, 7, Range(0, 24)),
    *run_of([f"the units running in shift {k}" for k in (1, 2, 3)], 41, 7, Range(0, 1e4)),
)
SOURCE = (CODE, *EVENTS, *SHIFTS)
