"""The families of the q-table, the reading of their files, and their invariants as monomials in the parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from typing import Any, NamedTuple

from solver.algebra import QQ, Element, Field
from solver.algebra.lattices import power_product
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.text import text
from solver.operators import Ore
from solver.operators.automorphisms import QShift
from solver.records import record
from solver.table.families.directions import X
from solver.table.families.family import FamilyReader, fault
from solver.table.q.local_data import QLocalData

Q = ex.symbol("q")
_REQUIRED = ("format", "base", "name", "parameters", "recurrence", "solutions")
_OPTIONAL = ("title", "source", "rank", "symmetric", "let")
_PRIMES = (1009, 1013, 1019, 1021, 1031, 1033, 1039, 1049, 1051, 1061)  # generic values, whose monomials can be read


class Invariants(NamedTuple):
    """A monomial is its sign, then its powers of q, of the parameters and of the scale s in y(s x)."""

    gaps: list[int]
    quotients: list[list[int] | None]
    points: list[tuple[list[int], bool]]  # each has spread 1; and whether it is a zero of the leading coefficient


@record(frozen=True, eq=False)
class QFamily:
    """A base equation for y(n - 1), y(n) and y(n + 1), which its solutions satisfy from n = 1 on."""

    file: str
    name: str
    family: str
    title: str
    source: str
    rank: int
    parameters: tuple[Expr, ...]
    symmetric: Sequence[Sequence[int]]  # the places of parameters that may be exchanged
    recurrence: tuple[Expr, ...]
    solutions: tuple[Expr, ...]
    memo: dict[str, Any] = field(default_factory=dict)

    def scope(self, constants: Field, q: Element, values: Sequence[Element]) -> Scope:
        return Scope(constants, {Q: q, **dict(zip(self.parameters, values, strict=False))}, X)

    def operator(self, constants: Field, q: Element, values: Sequence[Element]) -> Ore:
        """That of y(s x), where the values are those of the parameters and then of s."""
        read, moved = self.scope(constants, q, values).rational, constants.x * (q * values[-1])
        return Ore(constants, [read(e).compose(moved) for e in self.recurrence], QShift(q))

    def generic(self) -> list[Element]:
        """Values of q, the parameters and s between which there is no multiplicative relation."""
        return [QQ(p) for p in _PRIMES[: len(self.parameters) + 2]]

    @property
    def invariants(self) -> Invariants:
        if "invariants" not in self.memo:
            self.memo["invariants"] = _derived(self)
        return Invariants(*self.memo["invariants"])

    def described(self) -> str:
        """Its invariants. They are stated modulo powers of q."""
        gaps, quotients, points = self.invariants

        def written(monomial: list[int] | None, gap: int = 0) -> str:
            sign, _, *powers = monomial or (-1, 0)
            return text(ex.mul(ex.number(sign), *map(ex.power, self.parameters, powers), ex.power(X, gap)))

        zero, infinity = (written(m, sign * max(gap, 0)) for m, gap, sign in zip(quotients, gaps, (-1, 1), strict=True))
        return f"Val = {{{', '.join(written(m) for m, _ in points)}}}, Gquo = {zero} at 0 and {infinity} at oo"


def monomial_value(monomial: Sequence[int], values: Sequence[Element]) -> Element:
    """At values of q, the parameters and s."""
    return power_product(values, monomial[1:], values[0] ** 0 * monomial[0])


def _derived(family: QFamily) -> Invariants:
    q, *values = family.generic()

    def monomial(value: Element) -> list[int]:
        above, below = (dict(part.factor()) for part in (QQ(value).p, QQ(value).q))
        found = [1 if QQ(value) > 0 else -1, *(above.get(QQ(p).p, 0) - below.get(QQ(p).p, 0) for p in (q, *values))]
        if monomial_value(found, [q, *values]) != value:
            raise fault(family.file, "recurrence", "its singular points and exponents must be monomials")
        return found

    try:
        operator = family.operator(QQ, q, values)
    except (NotExactError, ZeroDivisionError):
        raise fault(family.file, "recurrence", "must be rational in x, q and the parameters") from None
    if operator.order < 2 or not all(operator.coefficients):
        raise fault(family.file, "recurrence", "no coefficient may be zero")
    data = QLocalData(operator)
    if data.unsplit() or any(len(orbit.trailing + orbit.leading) > 1 for orbit in data.orbits):
        raise fault(
            family.file, "recurrence", "its singular points must be simple, and they and its exponents rational"
        )
    points = [(monomial(o.root * q ** (o.trailing + o.leading)[0]), bool(o.leading)) for o in data.orbits]
    points.sort(key=lambda point: (sum(map(abs, point[0][2:])), point))
    found = Invariants(data.gaps, [monomial(c) if c else None for c in data.quotients], points)
    rows = [[QQ(e) for e in m[2:-1]] for m in (*filter(None, found.quotients), *(m for m, _ in points))]
    if QQ.nullspace(rows, len(values) - 1):
        raise fault(family.file, "parameters", "the singular points and exponents do not determine them")
    return found


def is_q_family(content: Any) -> bool:
    return isinstance(content, dict) and "base" in content


def read_q_family(file: str, content: Any) -> QFamily:
    """The family that a file's data describe. A fault is reported with the file and the field."""
    reader = FamilyReader(file)
    data = reader.mapping("", content, _REQUIRED, _OPTIONAL)
    if data["format"] != 1 or data["base"] != "q":
        raise fault(file, "base", "this version reads only format 1, with the base q")
    if len(data["parameters"] if isinstance(data["parameters"], list) else ()) > len(_PRIMES) - 2:
        raise fault(file, "parameters", f"there may be at most {len(_PRIMES) - 2}")
    reader.names |= {"q", "n"}
    parameters = tuple(reader.declare(*entry) for entry in reader.entries(data, "parameters"))
    reader.define(data)
    groups = [reader.of_type(*entry, list) for entry in reader.entries(data, "symmetric")]
    if any(name not in data["parameters"] for group in groups for name in group):
        raise fault(file, "symmetric", "must list parameters")
    return QFamily(
        **reader.described(data),
        parameters=parameters,
        symmetric=[list(map(data["parameters"].index, group)) for group in groups],
        recurrence=tuple(reader.formula(*entry, "x") for entry in reader.entries(data, "recurrence", 3)),
        solutions=tuple(reader.formula(*entry, "x") for entry in reader.entries(data, "solutions")),
    )
