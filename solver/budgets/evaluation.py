"""Evaluating a formula: exactly, in balls, and with mpmath."""

# Values count as equal when they agree to so many bits, and to as many after the point. That is 30 digits, far beyond
# what a false formula matches by chance. A judgement, not measured.
AGREEMENT_BITS = 100

# The bits beyond those that rounding may use up. A judgement, not measured.
SPARE_BITS = 50

# The first precision: the least number of 64-bit words that holds the two figures above.
LEAST_BITS = 192

# The first precision past doubles in the last check of a printed formula, which follows an exact one. Either must agree
# to half as many bits. A judgement, not measured.
FLOAT_BITS = 64

# Laguerre's method for a root in doubles ends after so many steps, or with a step that is so small beside the root. It
# converges cubically, so the error is then that of rounding. If it fails, the check goes on at a higher precision.
LAGUERRE_STEPS, LAGUERRE_ERROR = 40, 1e-6

# Each attempt doubles the precision, so the last has 16 times that of the first. A judgement, not measured.
ATTEMPTS = 5

# A higher power of an algebraic number is left to inexact numbers. A judgement, not measured.
RESIDUE_EXPONENT = 200

# So is a power of more bits than this. A judgement, not measured.
RESIDUE_BITS = 200_000

# The work that one term of a sum is counted as. A judgement, not measured.
TERM_WORK = 30

# Lower powers of an inexact number are kept, as a polynomial in a root needs them all. A judgement, not measured.
TABULATED_POWERS = 200

# Up to this exponent a power is taken without first estimating its size. A judgement, not measured.
UNCHECKED_POWER = 32

# The same for the degree of a rational function over the rationals. A judgement, not measured.
UNCHECKED_DEGREE = 8

# Up to this degree a root of E is adjoined as algebraic, which prints best; a higher one is a generator. A judgement.
LOW_ROOT = 6
# Powers of one base are powers of one generator up to this exponent, past which factoring them is slow. A judgement.
COMMON_POWER = 400
# cos(π/q) is adjoined as an algebraic number up to this q, where its degree is at most 14. A judgement, not measured.
ALGEBRAIC_TURN = 30

# An inverse sine is recognised as pπ/q up to this q, and then proved to be so. A judgement, not measured.
RECOGNISED_TURN = 120

# A constant of more characters is also tried term by term, which may be shorter. A judgement, not measured.
LONG_CONSTANT = 80

# An exponential polynomial is proved by its first terms only while it has at most so many products of exponentials. A
# judgement, not measured.
EXPONENTIAL_PRODUCTS = 4_000

# And at most this degree: a higher polynomial is shifted sooner than it is evaluated at so many points. A judgement,
# not measured.
EXPONENTIAL_DEGREE = 24

# With q on the unit circle, a basic hypergeometric series is seen to end only within so many terms. A judgement, not
# measured.
Q_CIRCLE = 1_000

# Decimals beside an exact value.
SHOWN_DIGITS = 6  # enough for the cents of a payment in the thousands
SHORT_EXACT = 60  # characters of an exact value that is shown beside its decimals
