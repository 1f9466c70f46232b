"""The budgets of the table of families. Where no reason is given, the number is a judgement, not measured."""

# Reading and checking a family file.
TESTED_INDICES, TESTED_PARAMETERS = 40, 3  # at which a solution is tested, beside its proof

# The shifts of a direction. Its search is cut off at so many systems, right sides and solutions.
SYSTEMS, RIGHT_SIDES, SOLUTIONS = 60, 400, 24
# Above this total spread, or at it if no points coincide, there are far more systems, and the limits grow so much.
LARGE_SPREAD, LARGE_EFFORT = 6, 10

# The integer parts of the shifts.
CHOICES_BY_POINTS, CHOICES_BY_FACTORS = 200, 1000  # of right sides
POINTS_OF_A_CLASS = 2  # singular points that are tried, where a gauge map is needed anyway
SIDES_OF_A_FACTOR, KEPT_INSTANCES = 4, 8
FACTOR_SCORE = 60  # the points of a gamma factor share it; every count up to 6 divides it
POWER_SCORE = 9 * FACTOR_SCORE  # of the coefficient of t, which a term transformation must keep

# The choice among matches.
LATER_FAMILY = 8  # what a basis costs more for each family of lower rank
CONJUGATES = 4  # pairs at irrational parameters that are compared; the others mostly mirror them
CLASSICAL_SPREAD = 2  # that of Gauss's family; above it, a direction is likelier than a gauge map from another family
COMPARED_MATCHES = 3  # with a gauge map, or of one direction
REALIGNED = 2  # further instances of a match with a gauge map, each of which costs a linear system
FURTHER_CANDIDATES = 2  # of a direction, that are tried after one has given a formula
UNDEFINED_TERMS = 6  # indices at which a finite solution may still have no value

# The ladders that initial values name.
STRIDES = (1, 2)  # rungs to a step of the index
OPEN_DIRECTIONS = 26  # through a single value: all those of Gauss's series in which no parameter moves by more than 1

# The families with a right side.
WINDOWS = (0, -1, 1)  # the lowest shift of the function in a formula; the first wins a tie
FORCED_CHOICES = 4  # ways to take one function for each part of a right side
RATIONAL_TERMS = 4  # after the initial ones, from which a sequence is taken to be one of rationals
RECOGNISED_RATIO = 10**18  # the greatest denominator; bounds of 150 bits leave 30 to spare beyond its square

# The q-table.
Q_REACH = 64  # two constants count as one modulo q if they are at most so many powers apart
Q_STEPS = 8000  # of the search for one family's parameters; all of it takes about 6,000 for eight distinct points
Q_CANDIDATES = 8  # of one family, that differ by more than its symmetries
Q_TERM_INSTANCES, Q_GAUGE_INSTANCES = 30, 6  # of one candidate
Q_SMALL_DEGREE = 1  # of a gauge map, beside which no further instance is tried
Q_OTHER_BASE = 12  # the price of the base 1/q, where q is a letter or lies in the unit circle
Q_TESTED_INDICES = 12  # at which a solution is tested

# So many ladders are tried for initial values that name none: those of two or three of their functions.
STARTED_LADDERS = 8
