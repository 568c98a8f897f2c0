"""The names of the rows and columns in the loops' tables. numba compiles each as the number it stands for.

Lengths are metres.
"""

X, Y, Z, HEIGHT = range(4)  # a position; its height is above its own ground
FACADE = 4  # follows them for a receiver point: NaN unless it stands at a wall

# Shapes
X0, Y0, Z0, X1, Y1, Z1 = range(6)  # edges: the start, then the end
START_XY, END_XY = slice(X0, Z0), slice(X1, Z1)
WEST, SOUTH, EAST, NORTH = range(4)  # boxes

# The values of the buildings layer, in the task's units. The absorption has a column for each band.
BUILDING_ROOF, BUILDING_HEIGHT, BUILDING_ABSORPTION = range(3)

# Site.faces. The length is that of the whole flat surface, and the reflectance has a column for each band.
FACE_SHAPE, FACE_LENGTH, BASE_IS_GIVEN, BASE_Z, REFLECTANCE = range(5)

# Pieces
CORNER_COUNT, LIE, PART = range(3)  # kinds
LEQ_POWER, LMAX_POWER = range(2)  # powers: over the working day, and of one machine at full power
UNWEIGHTED, A_WEIGHTED = range(2)  # the rows of a spectrum

# Work.marks, and the first two for Work.top: the distance from S in plan, Z, the obstacle's shape, and the
# obstacle's width across the ray.
ALONG, ELEVATION, SHAPE, WIDTH = range(4)
GROUND = -1  # the SHAPE of a mark on the ground

LEG_IS_FREE = 2  # Work.corners, after X and Y: whether nothing obstructs the leg to the next corner
FRACTION = 0  # Work.borders and Work.boundaries

# Work.elements and Work.strips. The middle and size are fractions of the whole. The density is the A-weighted
# intensity at R, were all the power at the middle, and the same unweighted follows in each band.
MIDDLE, SIZE, SETTLED, DENSITY, FIRST_BAND = range(5)

TERMS = 4
A_ATM, A_GR, A_BAR, C_MET = range(TERMS)  # the rows of Work.terms
POINT, LINE, TRIANGLE = range(3)  # the rows of Work.sums

STAGES = 7  # the rows of Work.stages: the sound that is left after each term in turn
AT_SOURCE, AFTER_A_DIV, AFTER_A_ATM, AFTER_A_GR, AFTER_A_BAR, AFTER_C_MET, WITH_REFLECTIONS = range(STAGES)

# Work.tally: the greatest intensity from one position on the piece, the widest obstacle that was too narrow
# for the band, whether a ray has crossed a hole in the terrain, and the face that R stands at, or -1.
TALLIES = 4
LOUDEST, WIDEST_IGNORED, OVER_HOLE, OWN_FACE = range(TALLIES)

ON_PIECE, IN_OBSTACLE = range(2)  # Out.blocked
