"""The worked examples of the literature, with misprints corrected: each must give a space of the known dimension.

Sources: Weixlbaumer (2001), Saad, Abramov, Bronstein and Petkovsek (1995), and Cha (2011).
"""

import pytest
import sympy
from helpers import assert_close, rank, value_at

import solver

# name, class, coefficients from a(n) up, right side, dimension, whether a particular solution of the class exists
EXAMPLES = [
    ("Weixlbaumer 3.2.18", "hypergeometric", ["3*(n-1)*(n+1)", "-n^2-3*n+7", "n-2"], "0", 2, False),
    ("Weixlbaumer 4.7.1", "polynomial", ["7-8*n", "4*(n-16)", "4*n+33"], "0", 1, False),
    ("Weixlbaumer 4.7.2", "polynomial", ["n^2", "-n^2", "n+1"], "n-1", 0, True),
    ("Weixlbaumer 4.7.3", "polynomial", ["-n", "-2", "n+1"], "c3*n^3+c2*n^2+c1*n+c0", 0, True),
    ("Weixlbaumer 4.7.4", "polynomial", ["-n-7", "n"], "0", 1, False),
    ("Weixlbaumer 4.7.5", "polynomial", ["-1", "3", "-3", "1"], "n^2", 3, True),
    ("Weixlbaumer 4.7.6", "polynomial", ["-(n-1)*(n^4+n^3+n^2+n+1)", "3*n^5", "-3*n^5", "n^5"], "n^2+1", 0, True),
    ("Weixlbaumer 4.7.7a", "polynomial", ["(n-1)*(n+1)", "3-2*n^2", "n^2-3", "1"], "n^2", 2, True),
    ("Weixlbaumer 4.7.7b", "polynomial", ["(n-1)*(n+1)", "3-2*n^2", "n^2-3", "1"], "n^2+1", 2, False),
    ("Weixlbaumer 5.1-gcd", "rational", ["n", "-2*(n+1)", "n+2"], "0", 2, False),
    ("Weixlbaumer 5.3.1", "rational", ["-(n+3)*(2*n-1)", "(n+1)*(2*n+1)"], "0", 1, False),
    ("Weixlbaumer 5.3.2", "rational", ["7-8*n", "4*(n-16)", "4*n+33"], "0", 1, False),
    ("Weixlbaumer 5.3.3", "rational", ["(n-1)*(n+1)", "-n", "n+3", "n+4"], "(n+2)/(n+1)", 0, True),
    (
        "Weixlbaumer 5.3.4",
        "rational",
        ["-(n-1)*(n+1)*(2*n-1)", "n*(n+2)*(2*n-3)", "-(n+1)*(n+3)*(2*n+3)", "(n+2)*(n+4)*(2*n+1)"],
        "0",
        1,
        False,
    ),
    ("Weixlbaumer 5.3.5", "rational", ["n*(n+2)", "-n^2-6*n-7", "n+4"], "0", 1, False),
    (
        "Weixlbaumer 5.3.6",
        "rational",
        ["(n-100)*(n+100)/((n-98)*(n+102))", "-2*(n-99)*(n+101)/((n-98)*(n+102))", "1"],
        "0",
        2,
        False,
    ),
    (
        "Weixlbaumer 5.3.7",
        "rational",
        [
            "(n^2-3)*(n^2+2)*(n^4-24*n^3-133*n^2-216*n-117)",
            "-2*(n^2+2*n-2)*(n^2+2*n+3)*(n^4-26*n^3-97*n^2-82*n-18)",
            "(n^2+4*n+1)*(n^2+4*n+6)*(n^4-28*n^3-55*n^2-26*n-9)",
        ],
        "0",
        2,
        False,
    ),
    (
        "Weixlbaumer 5.3.8",
        "rational",
        ["1", "1", "1"],
        "1/((n-100)*(n+100))+1/((n-99)*(n+101))+1/((n-98)*(n+102))",
        0,
        True,
    ),
    ("Weixlbaumer 5.3.9", "rational", ["-n*(n+5)*(n+10)", "n^3+15*n^2+3", "1"], "4-50*n", 0, True),
    ("Weixlbaumer 5.3.10", "rational", ["-n", "n+100"], "0", 1, False),
    ("Weixlbaumer 6.2.2", "hypergeometric", ["-(n^2+1)/(2*(n-3))", "1"], "0", 1, False),
    (
        "Weixlbaumer 6.2.5",
        "hypergeometric",
        ["-140*n^5", "-n^2*(20*n^4-175*n^2-28)", "n*(25*n^4-31*n^2-35)", "-5*n^4-5*n^2+7", "n"],
        "0",
        0,
        False,
    ),
    ("Weixlbaumer 6.2.16", "hypergeometric", ["2-n^2", "2*n+1", "(n+1)*(n+2)*(n+3)"], "0", 0, False),
    ("Weixlbaumer 6.2.25", "hypergeometric", ["-n*(n+1)", "1"], "0", 1, False),
    ("Weixlbaumer 6.3.1a", "hypergeometric", ["2*n*(n+1)", "-n^2-3*n+2", "n-1"], "0", 2, False),
    ("Weixlbaumer 6.3.1b", "hypergeometric", ["n^2-2", "-2*n-1", "1"], "0", 2, False),
    ("Weixlbaumer 6.3.2", "hypergeometric", ["3*n*(2*n+5)", "-2*(n+1)*(4*n+9)", "(n+2)*(2*n+3)"], "0", 2, False),
    ("Weixlbaumer 6.3.3", "hypergeometric", ["n-1", "-n", "3"], "0", 1, False),
    (
        "Weixlbaumer 6.3.4",
        "hypergeometric",
        [
            "-(3*n-1)*(3*n+1)",
            "3*(n+1)*(3*n+2)*(3*n+4)",
            "-3*(n+1)*(n+2)*(3*n+5)*(3*n+7)",
            "(n+1)*(n+2)*(n+3)*(3*n+8)*(3*n+10)",
        ],
        "0",
        3,
        False,
    ),
    (
        "Weixlbaumer 6.3.5",
        "hypergeometric",
        ["-(n+1)*(n+2)*(n+3)*(n+4)*(n+5)*(n+6)*(n+7)*(n+8)*(n+9)*(n+10)", "1"],
        "0",
        1,
        False,
    ),
    (
        "Weixlbaumer 6.3.6",
        "hypergeometric",
        [
            "18*(n+1)^2*(n+2)*(2*n+3)*(140*n^3+1151*n^2+3114*n+2781)",
            "-(n+2)*(23660*n^6+302879*n^5+1581604*n^4+4314577*n^3+6487290*n^2+5099454*n+1638144)",
            "2*(7280*n^7+118652*n^6+818938*n^5+3100155*n^4+6943860*n^3+9190153*n^2+6645516*n+2023326)",
            "-4*(n+3)^2*(2*n+7)^2*(140*n^3+731*n^2+1232*n+678)",
        ],
        "0",
        0,
        False,
    ),
    ("Weixlbaumer 6.4.14", "hypergeometric", ["-1", "-8", "2"], "4*binomial(2*n,n+2)-5*binomial(2*n,n)", 2, True),
    ("Weixlbaumer 6.4.15", "hypergeometric", ["1", "-2", "1"], "2^n+1", 2, True),
    (
        "Weixlbaumer 6.4.16a",
        "hypergeometric",
        ["-(n+1)*(n+3)", "-n^2-3*n-1", "n+2"],
        "(-2)^n*(n+2)*(n+3)^2+2*I^n*(n^2+(4-I)*n+3-2*I)+n^2+3*n",
        2,
        False,
    ),
    (
        "Weixlbaumer 6.4.16b",
        "hypergeometric",
        ["-(n+1)*(n+3)", "-n^2-3*n-1", "n+2"],
        "(-2)^n*(n+2)*(n+3)^2+2*I^n*(n^2+(4-I)*n+3-2*I)+n^2+3*n+1",
        2,
        True,
    ),
    ("Weixlbaumer 7.1.3", "dalembertian", ["n+1", "-2*n-3", "n+2"], "0", 2, False),
    ("Weixlbaumer 7.2.1", "dalembertian", ["n-1", "-n", "3"], "0", 2, False),
    ("Weixlbaumer 7.2.2", "dalembertian", ["-n-1", "-n-1", "1"], "0", 2, False),
    (
        "Weixlbaumer 7.2.3",
        "dalembertian",
        [
            "2*(n+1)^3*(n+2)^2*(n+3)^2*(n+4)^2*(n+5)",
            "-(n+2)^2*(n+3)^2*(n+4)^2*(n+5)*(5*n^2+6*n+2)",
            "n*(n+3)^2*(n+4)^2*(n+5)*(4*n^2+6*n+1)",
            "-n*(n+1)*(n+4)^2*(n+5)*(n^2-4*n-17)",
            "-n*(n+1)*(n+2)*(n+5)*(5*n+19)",
            "n*(n+1)*(n+2)*(n+3)",
        ],
        "0",
        2,
        False,
    ),
    ("Saad 2.1", "hypergeometric", ["-1", "-8", "2"], "4*binomial(2*n,n+2)-5*binomial(2*n,n)", 2, True),
    (
        "Saad 3.1",
        "rational",
        ["-(n-1)*(n+1)*(2*n-1)", "n*(n+2)*(2*n-3)", "-(n+1)*(n+3)*(2*n+3)", "(n+2)*(n+4)*(2*n+1)"],
        "0",
        1,
        False,
    ),
    ("ABP bernoulli-20", "polynomial", ["-1", "1"], "20*n^19", 1, True),
    ("Cha 2.1.1-legendre", "special", ["n+1", "-z*(2*n+3)", "n+2"], "0", 2, False),
    ("Cha 2.1.1-bessel", "special", ["z", "-2*(n+1)", "z"], "0", 2, False),
    ("Cha 2.3.12", "special", ["-n-1", "2*(2*n+3)/3", "-(n+2)/3"], "0", 2, False),
    ("Cha 3.2.6", "dalembertian", ["n", "-2*n-1", "n+1"], "0", 2, False),
    (
        "Cha 3.2.18",
        "hypergeometric",
        ["-n*(n+1)^2*(n+2)", "-(n+1)*(n+2)*(n^2+n-1)", "(n+2)*(2*n^2+7*n+7)", "-n^2-5*n-9", "1"],
        "0",
        0,
        False,
    ),
    ("Cha 3.2.18-N", "special", ["n*(n+1)", "-2*n-3", "1"], "0", 2, False),
    ("Cha 3.2.19", "special", ["-2*mu+2*n+2*nu+1", "2*(-2*n-2*nu+z-2)", "2*mu+2*n+2*nu+3"], "0", 2, False),
    ("Cha 4.1", "liouvillian", ["-n*(n+1)", "-1", "1"], "0", 2, False),
    ("Cha 4.4", "liouvillian", ["-16*n*(n+1)*(2*n+5)", "-4*(2*n^2+8*n+9)", "(n+3)*(n+4)*(2*n+3)"], "0", 2, False),
    ("Cha 5.1.1", "special", ["-(n+1)*(n+2)", "-(n+1)*(n+2)", "1"], "0", 2, False),
    ("Cha 5.1.2", "special", ["12*(n+1)", "-4*(2*n+5)", "n+4"], "0", 2, False),
]
PARAMETERS = {name: sympy.Rational(i + 2, 7) for i, name in enumerate(["z", "nu", "mu", "c0", "c1", "c2", "c3"])}


@pytest.mark.parametrize(
    ("name", "kind", "coefficients", "right", "dimension", "particular"), EXAMPLES, ids=[e[0] for e in EXAMPLES]
)
def test_example(name, kind, coefficients, right, dimension, particular):
    function = solver.solve if kind == "special" else getattr(solver, f"{kind}_solutions")
    found = function(" + ".join(f"({c})*a(n+{i})" for i, c in enumerate(coefficients)) + f" = {right}")
    record, k = found.to_dict(), found.valid_from + 3
    assert len(found.basis) == rank(record["basis"], k, **PARAMETERS) == dimension
    assert (found.particular is not None) == particular
    for formula, wanted in [
        *((y, "0") for y in record["basis"]),
        *([(record["particular"], right)] if particular else []),
    ]:
        parts = [
            value_at(c, k, **PARAMETERS) * value_at(formula, k + i, **PARAMETERS) for i, c in enumerate(coefficients)
        ]
        assert_close((sum(parts) - value_at(wanted, k, **PARAMETERS)) / max(1, *map(abs, parts)), 0)
