"""Reading formulas and nested sums as hypergeometric terms."""

# A factor that is known only by its values is tried for one at so many indices, and at up to the second number more
# if it holds a large offset. A gap among the last few, the third number, is taken to come again. Judgements.
SCANNED, SCANNED_FURTHER, RECURRING_GAP = 40, 1000, 12

# The terms to which a product of sums may expand. A judgement: each of them is solved for on its own.
EXPANDED_TERMS = 2_000

# The limits of a nested sum that are natural only for large n must be so from here on. The terms before are summed
# one by one. A judgement, not measured.
NATURAL_FROM = 12

# Coordinates for a nested sum are sought where its index lies so far past the constants in its binomials, and its
# other limits as far beyond. A judgement.
LARGE_INDEX = 32

# Fourier and Motzkin's elimination gives up, and proves nothing, beyond so many inequalities, as one step can take m
# of them to m²/4. A judgement, not measured.
INEQUALITIES = 500

# The values of a nested sum that are summed term by term to confirm its generating function. With 6, each index takes
# several values; a judgement.
CONFIRMED_SUMS = 6
