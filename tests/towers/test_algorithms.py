"""The algorithms on bare towers: solutions are planted, and the whole space must come back."""

import random

import pytest

from solver.algebra import QQ, Extension, Parameters
from solver.algebra.lattices import multiplicative_relations
from solver.towers.elements.hypergeometric import hypergeometric_space, splitting_polynomial
from solver.towers.elements.orbits import degrees_of_preimage, distance, preimage, relation
from solver.towers.elements.rational import solve
from solver.towers.elements.tower import Tower

SUM, PRODUCT = False, True
SHAPES = {
    "harmonic": [(SUM, lambda x: 1 / (x + 1))],
    "factorial": [(PRODUCT, lambda x: x + 1)],
    "power": [(PRODUCT, lambda x: x**0 * 2)],
    "harmonic, factorial": [(SUM, lambda x: 1 / (x + 1)), (PRODUCT, lambda x, h: x + 1)],
    "power, its sum": [(PRODUCT, lambda x: x**0 * 2), (SUM, lambda x, p: p / (x + 1))],
    "harmonic, its product": [(SUM, lambda x: 1 / (x + 1)), (PRODUCT, lambda x, h: h + 1 / (x + 1))],
    "power, harmonic, nested sum": [
        (PRODUCT, lambda x: x**0 * 3),
        (SUM, lambda x, p: 1 / (x + 1)),
        (SUM, lambda x, p, h: h / (x + 1) ** 2),
    ],
    "factorial, its sum, its product": [
        (PRODUCT, lambda x: x + 1),
        (SUM, lambda x, p: p),
        (PRODUCT, lambda x, p, s: p),
    ],
}
ROOT_TWO = Extension(QQ, QQ.poly([-2, 0, 1]))


def build(shape, field=QQ):
    tower = Tower(field, 5)
    for is_product, step in SHAPES[shape]:
        tower.adjoin(is_product, step(*tower.ring.variables[: tower.top + 1]))
    return tower


def sparse(tower, rng, level=None):
    """A polynomial of two terms that holds the variable of this level."""
    variables = tower.ring.variables[: tower.top + 1]
    t = rng.choice(variables) if level is None else variables[level]
    return t * rng.choice([1, 2, t, variables[0]]) + rng.choice([1, -2, 3, variables[0] + 1, rng.choice(variables) * 3])


def annihilator(tower, ratios):
    """The least operator with hypergeometric solutions of these ratios."""
    operator = [tower.ring.one]
    for ratio in ratios:
        image = sum(tower.twisted(operator, ratio), tower.ring.zero)
        if image:
            step = ratio * tower.shift(image) / image
            pairs = zip([tower.ring.zero, *operator], [*operator, tower.ring.zero], strict=True)
            operator = [tower.shift(a) - step * b for a, b in pairs]
    return operator


def rank(tower, elements):
    columns = list(zip(*tower.ring.coordinates(elements), strict=True))
    return len(elements) - len(tower.constants.nullspace(columns, len(elements)))


def planted(tower, rng, order):
    ys = [sparse(tower, rng, (tower.top - i) % (tower.top + 1)) for i in range(order)]
    return [ys[0] / sparse(tower, rng) if order < 3 else 1 / ys[0], *ys[1:]]


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("shape", SHAPES)
def test_planted_rational_solutions_come_back(shape, order):
    tower, rng = build(shape), random.Random(f"{shape}{order}")
    ys = planted(tower, rng, order)
    operator = annihilator(tower, [tower.shift(y) / y for y in ys])
    found = [y for y, _ in solve(tower, tower.top, operator, [])]
    assert len(found) == rank(tower, found) == rank(tower, found + ys) == rank(tower, ys)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("shape", SHAPES)
def test_planted_right_sides_come_back(shape, order):
    tower, rng = build(shape), random.Random(f"right {shape}{order}")
    operator = [sparse(tower, rng) for _ in range(order + 1)]
    y, other = sparse(tower, rng, tower.top) / sparse(tower, rng), sparse(tower, rng)
    rights = [tower.apply(operator, y) + 3 * other, other]
    space = solve(tower, tower.top, operator, rights)
    assert all(tower.apply(operator, z) == tower.ring.combination(c, rights) for z, c in space)
    assert rank(tower, [y, *(z for z, _ in space)]) == rank(tower, [z for z, _ in space])


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("shape", SHAPES)
def test_planted_hypergeometric_solutions_come_back(shape, order):
    tower, rng = build(shape), random.Random(f"ratio {shape}{order}")
    x, t, v = tower.ring.variables[0], tower.ring.variables[tower.top], sparse(tower, rng)
    ratios = [t + rng.randint(1, 3), -tower.shift(v) / v, x + 2][:order]
    operator = annihilator(tower, ratios)
    found, _ = hypergeometric_space(tower, tower.top, operator, solve)
    assert sum(len(vs) for _, vs in found) == order
    for ratio in ratios:
        assert any(degrees_of_preimage(tower, ratio / u, tower.top) is not None for u, _ in found)


@pytest.mark.parametrize("field", [Parameters(["q"]), ROOT_TWO], ids=repr)
@pytest.mark.parametrize("shape", ["harmonic", "power", "harmonic, factorial"])
def test_other_constant_fields(shape, field):
    tower = build(shape, field)
    c = tower.ring(field.generator if field is ROOT_TWO else field.generators[0])
    x, t = tower.ring.variables[0], tower.ring.variables[tower.top]
    ys = [1 / (t + c), t * c + x]
    found = [y for y, _ in solve(tower, tower.top, annihilator(tower, [tower.shift(y) / y for y in ys]), [])]
    assert len(found) == rank(tower, found + ys) == 2


@pytest.mark.parametrize("degree", [3, 7, 12])
def test_a_degree_that_the_coefficients_do_not_show(degree):
    tower = build("harmonic")
    y = tower.ring.variables[1] ** degree
    ((found, _),) = solve(tower, 1, [-tower.shift(y), y], [])
    assert rank(tower, [found, y]) == 1


@pytest.mark.parametrize("shape", SHAPES)
def test_distances_and_quotients(shape):
    tower, rng = build(shape), random.Random(shape)
    ring, top = tower.ring, tower.top
    for k in (-4, 0, 1, 6):
        p = ring.variables[top] ** rng.randint(1, 2) + rng.choice([1, ring.variables[top - 1] + 2])
        assert distance(tower, p, ring.monic(tower.shift(p, k), top), top) == k
        assert distance(tower, p, ring.monic(tower.shift(p, k), top) * 1 + ring.one / 7, top) is None
        g = tower.shift(p, k) * ring.variables[1] ** 2 / sparse(tower, rng)
        ratio = tower.shift(g) / g
        assert ring.level(preimage(tower, ratio, degrees_of_preimage(tower, ratio, top)) / g) == -1
        assert relation(tower, -ratio, top)[0] == 2
        assert relation(tower, 5 * ratio, top) is None


def test_multiplicative_relations():
    def found(field, *values):
        return [max(e, [-k for k in e]) for e in multiplicative_relations(field, [field(v) for v in values])]

    assert found(QQ, 4, 8) == [[3, -2]]
    assert found(QQ, 2, -2) == [[2, -2]]
    assert found(QQ, 6, 10, 15) == []
    assert found(QQ, 2, 2**500) == [[500, -1]]
    field = Parameters(["p", "q"])
    p, q = field.generators
    assert found(field, p * q, p / q, p) == [[1, 1, -2]]
    assert found(field, p, p + 1, q) == []
    root = ROOT_TWO.generator
    assert found(ROOT_TWO, 1 + root, 1 - root) == [[2, 2]]
    assert found(ROOT_TWO, 3 + root, 3 - root) == []
    nested = Extension(ROOT_TWO, ROOT_TWO.poly([1, 0, 1]))
    assert found(nested, (1 + nested.generator) / root) == [[8]]
    assert found(nested, (3 + 4 * nested.generator) / 5) == []
    radical = Extension(field, field.poly([-q, 0, 1]))
    assert found(radical, radical.generator, q**3) == [[6, -1]]


def test_primes_that_larger_constants_split():
    tower = build("harmonic")
    x, h = tower.ring.variables[:2]
    assert splitting_polynomial(tower, h**2 - 2 * x**2).degree() == 2
    assert splitting_polynomial(tower, h**2 + x**2 + 1) is None
    assert splitting_polynomial(tower, h**2 - 2 * x) is None
