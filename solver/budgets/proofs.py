"""Proving a formula, and deciding an identity."""

# The numerical check lies so far past the terms that were matched, and with more symbols than the second number it
# stays at them, as such a term has too many monomials. Judgements, not measured; the proof does not rest on them.
CHECK_DISTANCE, CHECK_SYMBOLS = 5, 5
# The printed text of a nested sum is evaluated at most so far from its start. At 24, six levels took a second.
NESTED_DISTANCE = 10

# The terms that are compared before any recurrence is sought: the 12 that may be exceptions, and a few beyond them.
PROBED = 16
# Of special functions only so many, as each is a larger polynomial in the first ones and the parameters.
PROBED_SPECIAL = 3

# The longest run of first terms that may differ. It bounds the work on sides that simply are different; a judgement.
LONGEST_RUN = 200

# The values that parameters take in turn in the search for a counterexample. They are small, so that sums stay short,
# and come in several orders, so that each of two parameters is once the greater.
COUNTEREXAMPLES = ((2, 3, 5, 7, 4), (3, 1, 2), (1, 4, 2, 3), (7, 5, 3, 2, 6))

# A sum is proved by telescoping if its recurrence has at most this order, and otherwise by its generating function
# where it has one. On 50 sums of higher order, that took 40% of the time.
TELESCOPED_ORDER = 2
# Up to this order, one step with the weights of the recurrence is sought first. Beyond it, the certificate of that step
# may be far larger than those of the sum's own recurrence at each shift, and no gain was measured.
ORDER_AT_ONCE = 6
# A summand is studied this far inside its range, past the shifts that any usual recurrence makes; and so many times
# further for each sum that may stand inside it.
FAR_INSIDE = 100
# A certificate's denominator bridges zeros and poles of a summand that lie at most this far apart. Beyond it, a
# recurrence of higher order is cheaper than a certificate of that degree: on a gap of 25, ten times.
FACTOR_GAP = 12
# An end that is not natural is moved inwards by these, until it meets no pole of a certificate or a summand.
MARGINS = (0, 1, 3, 8, 24)

# An identity is tried with the parameters of a series moved by up to this, for a point that is no pole, or at which
# its other series end. A judgement: the table's formulas begin within a few steps of such a point.
CONTIGUOUS_REACH = 12
# A polynomial of a certificate with more terms is not factored: that took longer than all else. A judgement.
FACTORED_LENGTH = 400

# The values of the parameters at which the first terms of a q-identity are compared, as they are too large in letters.
# The base takes the reciprocal of the first. The others lie past the terms, since a parameter may count like n.
Q_SAMPLES = (3, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)

# Identities in several integers. A recurrence in one of them has at most this order, and fails on at most so many
# layers along a boundary. Judgements: the identities of textbooks need the order 3, and 4 layers.
CASE_ORDER, BOUNDARY_LAYERS = 6, 40
# Their sides are first compared at so many of the smallest points, which reach 13 for two letters and 3 for four.
PROBED_POINTS = 200
