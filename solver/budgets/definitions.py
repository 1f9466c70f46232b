"""From a formula or a sum to its recurrence."""

# Factorials whose offsets lie further apart get atoms of their own, as their quotient would have that degree.
# A judgement: it is beyond the offsets that people write, and polynomials of this degree are still quick.
GAMMA_SPAN = 128

# A single sum is telescoped while the slopes in its factorials add up to at most this; a steeper one goes by its
# generating function, since the degree of the certificate grows with that total. A judgement, not measured.
TELESCOPED_SLOPES = 12

# The upper limit of a nested sum that lies in another index is tried at so many distances from its natural one.
# A judgement: printed sums overshoot by a term or two.
LIMIT_DISTANCES = 4

# A certificate's degree may exceed that of the summands by this. One is what a difference takes off a polynomial.
CERTIFICATE_SLACK = 1

# The indices that are tried in order to name the first undefined term in an error. It affects the message alone.
NAMED_GAP = 128

# A formula without sums of at most this length is an answer already, so its recurrence is deferred past so much work.
# That is twice what the costliest such formula among the OEIS's takes. Arithmetic with parameters or irrational numbers
# is counted at a fifth of its cost or less; the value at the probed index, a prime, tells which is needed.
SHORT_FORMULA, PROBED_INDEX = 200, 37
QUICK_WORK, QUICK_IRRATIONAL_WORK = 200_000, 40_000
QUICK_SEARCH = 2  # times as much may go into the search for a shorter formula
GENERATED_SPAN = 2_000  # terms before the last singular index, up to which it then has a generating function
COMPARED_TERM_WORK = 200  # of each term before the last singular index, which the checker will compare too

# Up to this total order of its residue classes, the recurrence of a product is guessed in a fraction of a second.
GUESSED_PRODUCT_ORDER = 40
