"""Where a search stops and leaves its question undecided. docs/reference/limits.md lists these for users.

All are judgements, meant to end a hopeless search within seconds. Those of work are in the units of algebra/work.py, of
about a microsecond.
"""

WORK = 3_000_000  # of one method, so that several may fail within the 10 seconds that `classify` gives an item
ANSATZ_WORK = 1_000_000  # of one ansatz, or the proof of a formula that only replaces another: an answer exists already
LOWERING_WORK = 1_500_000  # of seeking the least operator; no sequence that was then solved took a fifth of it
DEFINED_WORK = 6_000_000  # of the search for a formula where a definition is given, which can come back as it is
PROOF_WORK = 12_000_000  # the most, since a formula that is found is lost without its proof
UNCOUPLING_WORK = 30_000_000  # of a system's scalar equations, in equal shares; it is counted threefold
EVIDENCE_WORK = 3_000_000  # of the search for a certificate, without which an answer is only tested
NESTED_TEST_WORK = 300_000  # of testing a guessed nested sum that the checker refused; one that passed took 120,000
CASES_WORK = 20_000_000  # of that for an identity in several integers, which has no answer without it
PROBING_WORK = 300_000  # of comparing its sides at small points

# Solving. Each bounds a loop or a system whose cost grows at least in proportion to it.
DISTANCE = 10_000  # between singularities of one class; every step between them is taken
SOLUTION_DEGREE = 20_000  # of a polynomial solution
SEARCH_ORDER = 200  # of an operator whose hypergeometric solutions are sought
FACTORED_ORDER = 64  # of one with other than constant coefficients that is factored
FACTORED_TERMS = 3_000  # of a polynomial with parameters that is factored
GAUGE_DEGREE = 500
COMBINATIONS = 200_000  # of local types
PERIOD = 100  # each period up to this is tried in turn
DENSE_DEGREE = 500  # of the alternative methods' dense linear systems, whose cost grows at least with its cube
HYPER_PAIRS = 20_000  # of divisors, in Petkovšek's algorithm

# Guessing. The terms suffice for about as many unknowns, so the order and the degree are not both reached.
GUESS_TERMS = 400  # further terms only confirm a guess
GUESS_ORDER = 40
GUESS_DEGREE = 30

# Definitions and proofs.
CHECKED_TERMS = 25_000  # that a proof compares one by one; above the highest degree of a solution
MODULE_RANK = 400  # independent sequences in a formula whose recurrence is sought
TELESCOPED_RANK = 60  # sums that the shifts of one sum lead to
TELESCOPED_SIZE = 2_000  # unknowns in the linear system for a certificate
CASES = 1_500  # of a proof in several integers

# Series and growth.
CURVE_DEGREE = 24  # over the rational functions, of the algebraic functions in a generating function
FUNCTION_TERMS = 64  # products of radicals and transcendental functions in a generating function and its derivatives
RAMIFICATION = 60  # the highest root of x in a series that is proved; each is tried in turn
SERIES_TERMS = 10_000  # that are found by arithmetic on series, and not by a recurrence
EQUATION_BITS = 8_000_000  # of a row in the elimination that finds a differential equation
ASYMPTOTIC_INDEX = 25_000  # of the nearer of the far terms that give the constants of an expansion
ASYMPTOTIC_WORK = 8_000_000_000  # their index times their precision in bits
RELATED_SUMS = 400  # that one proof examines; a recurrence of order 20 with a period of 6 and three sums has fewer
