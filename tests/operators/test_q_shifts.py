"""What is written once for both automorphisms, on planted answers."""

from random import Random

import pytest
from helpers import SQRT2, SYMBOLIC, random_poly

from solver.algebra import QQ, Fraction, Rational
from solver.operators import Ore, closure, euclid
from solver.operators.automorphisms import SHIFT, QShift
from solver.operators.local.fixed_points import characteristic_polynomials, reflected
from solver.operators.local.singularities import singularities
from solver.operators.unrolled import Unrolled
from solver.solutions.classical.polynomial import polynomial_space
from solver.solutions.classical.rational import cleared, rational_space
from solver.solutions.gauge import gauge_equivalence, gauge_maps, gt_transformation

RINGS = {
    "shift": (QQ, SHIFT),
    "two": (QQ, QShift.of(QQ, 2)),
    "negative": (QQ, QShift.of(QQ, Rational(-2, 3))),
    "unit": (SQRT2, QShift.of(SQRT2, 1 + SQRT2.generator)),
    "symbol": (SYMBOLIC, QShift.of(SYMBOLIC, SYMBOLIC.generators[1])),
}
CASES = [(name, seed) for name, (field, _) in RINGS.items() for seed in range(8 if field is QQ else 2)]


class Draw:
    def __init__(self, name, seed):
        (self.field, self.sigma), self.random = RINGS[name], Random(seed)

    def poly(self, degree):
        """With a power of x now and then, which makes slopes at 0."""
        power = self.field.x ** self.random.choice([0, 0, 1])
        return random_poly(self.random, self.random.randint(0, degree), self.field) * power

    def operator(self, order, degree=1):
        return Ore.from_polys(self.field, [self.poly(degree) for _ in range(order + 1)], self.sigma)

    def fraction(self):
        """Its poles lie at 0 and in one orbit."""
        field, random = self.field, self.random
        prime = field.x + random.choice([1, 5]) if random.random() < 0.7 else field.x**2 + field.x + 3
        poles = [(self.sigma.prime(field, prime, random.randint(-1, 2)), -1) for _ in range(2)]
        return Fraction.product(field, [*poles, (field.x, random.randint(-2, 1)), (self.poly(1), 1)])

    def killing(self, y):
        return Ore.binomial(self.sigma.fraction(y, 1) / y, 1, self.sigma)


@pytest.fixture(params=CASES, ids=str)
def draw(request):
    return Draw(*request.param)


def applied(operator, y):
    return sum(c * operator.sigma.fraction(y, i) for i, c in enumerate(operator.coefficients))


def in_span(field, vector, vectors):
    """For lists of rational functions, over the constants."""
    columns = [[f(field(x) / 7) for f in v for x in range(101, 113)] for v in (*vectors, vector)]
    return any(v[-1] for v in field.nullspace(list(zip(*columns, strict=True)), len(columns)))


def test_tau_moves_x_to_q_x():
    sigma = RINGS["two"][1]
    tau, x = Ore.power(QQ, 1, sigma), Ore.from_polys(QQ, [QQ.x], sigma)
    assert tau * x == Ore.from_polys(QQ, [QQ.poly([]), 2 * QQ.x], sigma)
    assert tau != Ore.power(QQ, 1)
    with pytest.raises(ValueError, match="different automorphisms"):
        tau * Ore.power(QQ, 1)


@pytest.mark.parametrize("q", [0, 1, -1])
def test_q_must_have_infinite_order(q):
    with pytest.raises(ValueError, match="root of unity"):
        QShift.of(QQ, q)


def test_arithmetic_is_that_of_maps(draw):
    a, b, y = draw.operator(2), draw.operator(1), draw.fraction()
    assert applied(a * b, y) == applied(a, applied(b, y))
    quotient, remainder = divmod(a, b)
    assert (quotient * b + remainder, remainder.order < 1) == (a, True)
    assert (a * b).adjoint() == b.adjoint().shifted(2) * a.adjoint()


def test_a_planted_common_factor(draw):
    common, x = draw.operator(1), Fraction(draw.field, draw.field.x)
    a, b = (Ore.binomial(x + c, 1, draw.sigma) * common for c in (1, 2))
    assert euclid.gcrd(a, b) == common.monic()
    multiple = euclid.lclm(a, b)
    assert (multiple.order, bool(multiple % a), bool(multiple % b)) == (3, False, False)


def test_closure_properties_hold_on_sequences(draw):
    a, b, gauge = draw.operator(2), draw.operator(1), draw.operator(1)
    u, v = (Unrolled(op, op.regular_from(0), map(draw.field, [1, 3][: op.order])) for op in (a, b))
    for operator, values in [
        (closure.symmetric_product(a, b), lambda n: u(n) * v(n)),
        (a.twisted(-b[0] / b[1]), lambda n: u(n) * v(n)),
        (closure.image(a, gauge), lambda n: gauge.act(u, n)),
        (euclid.lclm(a, b), lambda n: u(n) + v(n)),
    ]:
        start = operator.defined_from(max(u.start, v.start))
        assert not any(operator.act(values, start + i) for i in range(2))


def test_singular_indices_are_logarithms():
    operator = Ore.from_polys(QQ, [QQ.x - 32, (QQ.x - 8) * (QQ.x - 100)], RINGS["two"][1])
    assert (operator.regular_from(0), operator.reversible_from(0)) == (4, 6)


def test_classes_are_orbits():
    x = QQ.x
    trailing = x * (x - 3) * (x - 12) * (x + 3) * (x**2 - 5)
    found = singularities(Ore.from_polys(QQ, [trailing, (x - 6) * (4 * x**2 - 5)], RINGS["two"][1]))
    assert sorted((s.prime.degree(), s.total, s.last - s.first) for s in found.values()) == [
        (1, 1, 0),
        (1, 1, 2),
        (2, 0, 0),
    ]


def test_slopes_of_the_q_airy_equation():
    operator = Ore.from_polys(QQ, [QQ.poly([1]), QQ.poly([-1]), QQ.x], RINGS["two"][1])
    assert characteristic_polynomials(operator) == {Rational(-1, 2): QQ.x + 1}
    assert set(characteristic_polynomials(reflected(operator))) == {0, 1}


def test_a_planted_polynomial(draw):
    y = Fraction(draw.field, draw.poly(4))
    operator = draw.operator(1) * draw.killing(y)
    found = polynomial_space(draw.field, *cleared(operator, []), draw.sigma)
    assert in_span(draw.field, [y], [[Fraction(draw.field, p)] for p, _ in found])


def test_a_planted_rational_solution(draw):
    y = draw.fraction()
    operator = draw.operator(1) * draw.killing(y)
    found = [z for z, _ in rational_space(operator)]
    assert not any(applied(operator, z) for z in found)
    assert in_span(draw.field, [y], [[z] for z in found])


def test_a_planted_particular_solution(draw):
    operator, y = draw.operator(2), draw.fraction()
    right = applied(operator, y)
    found = rational_space(operator, [right])
    assert all(applied(operator, z) == right * weight for z, (weight,) in found)
    assert in_span(draw.field, [y], [[z] for z, _ in found])


def test_a_planted_gauge_map(draw):
    order = draw.random.choice([2, 2, 3]) if draw.field is QQ else 2
    source = draw.operator(order)
    gauge = draw.operator(1).scaled(draw.fraction()) if draw.field is QQ else draw.operator(1, 0)
    target = closure.image(source, gauge)
    maps = gauge_maps(source, target)
    assert not any(target * g % source for g in maps)
    assert in_span(draw.field, [gauge[i] for i in range(order)], [[g[i] for i in range(order)] for g in maps])
    assert (gauge_equivalence(source, target) is not None) == (target.order == order)


@pytest.mark.parametrize("case", [case for case in CASES if RINGS[case[0]][0] is QQ], ids=str)
def test_a_planted_term_and_gauge_map(case):
    draw = Draw(*case)
    source = draw.operator(2)
    target = closure.image(source.twisted(draw.fraction()), draw.operator(1))
    assert gt_transformation(source, target).holds()


def test_no_map_joins_different_exponents():
    one, x, sigma = QQ.poly([1]), QQ.x, RINGS["two"][1]
    source, near, far = (Ore.from_polys(QQ, [c * x, -one, one], sigma) for c in (1, 4, 3))
    assert gauge_equivalence(source, far) is None
    assert gt_transformation(source, near).holds()
