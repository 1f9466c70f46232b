"""Algorithms on operators: local data, solutions, factors and gauge maps. Judgements, unless a reason is given."""

# A sweep across a class of singularities counts polynomials of more bits as work, at so many bits to a unit. Over
# other fields than Q their size is slow to take, so one step in so many stands for the rest. Over Q the size is that at
# full precision, which overrates the sweep: an operator that it stops would take far longer in the later steps.
SWEEP_BITS, BITS_PER_UNIT, SWEEP_SAMPLE = 5000, 50, 16

# The primes of the p-curvature, which costs p matrix products each. The further ones serve for number fields, where
# only a prime with a root of the modulus can be used. The tests stop after so many in a row rule out nothing more.
CURVATURE_PRIMES, FURTHER_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37), (41, 43, 47, 53)
IDLE_PRIMES = 3
SCREENED_FIELD = 5  # the degree of a number field from which the p-curvature is asked about a solution over it

SCREENED_DEGREE = 60  # up to which a hypergeometric solution over a number field is first tried modulo a prime
SCREENED_ORDER = 9  # from which one over the rationals is too
SCREENED_UNKNOWNS = 30  # from which gauge maps are first sought modulo primes

# The terms in the two rounds that look for constant coefficients, and those of them that only confirm. So the rounds
# reach the orders 19 and 59, and the result is proved afterwards.
POWER_SUM_TERMS, POWER_SUM_SPARE = (24, 64), 5

WIDE_GAP = 40  # between poles, from which Gosper's equation is asked before they are walked together
SWOLLEN_DEGREE = 12  # a reduced sum whose degree is higher by this much is not written out to be compared

# The sums of binomials that are tried: placings of their singularities, and classes of their parameters modulo 1.
BINOMIAL_PLACINGS, BINOMIAL_CLASSES = 100, 130

# The limits of a multinomial sum are kept independent while it has at most so many summands at this index.
TYPICAL_INDEX, MOST_SUMMANDS = 40, 3_000

CONIC_BITS = 160  # of the largest composite number without small factors that is factored for a point on a conic
EXTERIOR_SIZE = 126  # of the largest exterior power; binomial(9, 4), so that all factors up to order 9 are found
QUADRIC_DEGREE, QUADRIC_MONOMIALS = 5, 130  # of the forms that are tried to show that quadrics meet in points

FORM_WINDOWS = 3  # points at which an invariant form's differences must vanish; the map is checked exactly later
NEAR_ROOTS = 12  # roots that lie further apart are not brought together when a base equation is simplified
