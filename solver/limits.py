"""Sizes past which input is refused or a search stops. docs/input.md lists them for users."""

TEXT_LENGTH = 1_000_000
TOKENS = 100_000
NESTING = 100
ORDER = 1_000
SHIFT = 10_000
DEGREE = 2_000
MONOMIALS = 100_000
POLYNOMIAL_BITS = 50_000_000
NUMBER_BITS = 2_000_000
INDEX = 100_000
DISTANCE = 10_000
SOLUTION_DEGREE = 20_000
SEARCH_ORDER = 200  # of an operator whose hypergeometric solutions are sought
FACTORED_ORDER = 64  # of one with other than constant coefficients that is factored
FACTORED_TERMS = 3_000  # of a polynomial with parameters that is factored
GAUGE_DEGREE = 500
COMBINATIONS = 200_000
DENSE_DEGREE = 500  # of the rival methods' dense linear systems, whose cost grows at least with its cube
HYPER_PAIRS = 20_000
EXCEPTIONS = 12  # first indices at which a recurrence without a range may fail
GUESS_TERMS = 250  # further terms only confirm a guess
GUESS_ORDER = 40
GUESS_DEGREE = 30
PERIOD = 100
CONSTANTS = 40
FIELD_DEGREE = 64
