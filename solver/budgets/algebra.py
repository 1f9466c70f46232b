"""Where the arithmetic changes its method, and how far modular and numerical guesses go.

All are judgements, not measured, unless a reason is given.
"""

# Integer roots come from factoring up to the first degree, and from roots modulo a prime up to the second. Beyond it,
# complete factoring is avoided wherever small roots will do.
FACTORED_DEGREE, LARGE_DEGREE = 16, 100
KEPT_BITS = 200  # of the coefficients of a polynomial up to the first degree whose factors are cached

COSTLY_GCD = 24  # coefficients of two polynomials, from which their gcd counts as work
MODULAR_WIDTH = 8  # from which a linear system over Q is first tried modulo a prime
DOUBLED_WIDTH = 4  # from which a linear system over Q(√d) is solved over Q, at twice the size
RESULTANT_DEGREE = 16  # of a number field, from which traces and norms are left to FLINT's polynomials
FIELD_OVERHEAD = 30  # of an operation in the field below an extension, counted in monomials
LARGE_DENOMINATOR = 150  # monomials, from which the factors of the last such are tried before factoring
BLOCK_STEPS = 32  # of a long product of matrices, which are multiplied out as polynomials if their degree allows
FIRST_TERMS = 6  # of a series whose needed length is not known; they are then doubled
POWER_EXPONENT = 5_342_931_457_063_200  # lcm(1, ..., 40); an end of a range in the table of sums has steps up to 17

# A residue is taken for a rational whose numerator times denominator has at most so many bits. The prime has 61. Of
# 100,000 random residues, 270 passed.
SMALL_RATIONAL_BITS = 48

GAUGE_SURPLUS = 3  # conditions on each coefficient of a gauge map, beyond as many as the target has solutions
MOST_PRIMES = 200  # in Chinese remaindering. They have 61 bits, so numerators and denominators reach 6,000 bits
RELATION_ATTEMPTS = 6  # for multiplicative relations, each with other values of the parameters and twice the bits

# A linear system with parameters and so many unknowns is first tried at a value of them. A judgement.
SPECIALIZED_WIDTH = 6
CONTENT_BITS = (
    3000  # at this size, a part of such a product has its common factor removed; measured on Motzkin's numbers
)

# The unknowns of a guessed relation from which a reduced basis is asked first whether there is one. At 100 unknowns
# that takes a quarter of the time of the linear system, and most guesses fail.
SCREENED_WIDTH = 40

# A recurrence is confirmed at so many places with one common denominator. More would lengthen every term by the factors
# of the others. On 357 fractions of order 12, anything from 8 to 32 took about as long.
CONFIRMED_AT_ONCE = 16
