"""What the elements of a tower mean as sequences.

Each monomial has a formula in n. With a period m, an element stands for a sequence on the multiples of m alone:
n = m x, and σ moves n by m. A sequence on all n is then m elements, its *parts*: part j gives its value at n + j.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from solver.algebra import Element
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import Scope
from solver.formulas.text import distributed
from solver.formulas.writer import INDEX, Writer
from solver.towers.elements.tower import Tower


class Embedding:
    def __init__(self, scope: Scope, period: int, room: int) -> None:
        self.scope, self.period = scope, period
        self.tower = Tower(scope.field, room)
        self.ring = self.tower.ring
        self.writer = Writer().section(period, 0)
        self.formulas = [self.writer.linear(1, 0)]
        self._values: list[Callable[[int], Element]] = [lambda n: scope.field(n // period)]

    def adjoin(self, is_product: bool, step: Element, formula: Expr, value: Callable[[int], Element]) -> Element:
        t = self.tower.adjoin(is_product, step)
        self.formulas.append(formula)
        self._values.append(value)
        return t

    def value(self, f: Element, n: int) -> Element:
        """The exact value at a multiple of the period, as an element of level -1."""

        def image(level: int) -> Element:
            return self.tower.remembered(("value", level, n), lambda: self.ring(self._values[level](n)))

        return self.ring.substitute(f, image)


def fresh_symbol(*present: Expr) -> Expr:
    taken = {node.args[0] for e in present for node in ex.walk(e) if node.head == "Symbol"}
    return ex.symbol(next(c for i in count() for letter in "kjiml" if (c := f"{letter}{i or ''}") not in taken))


def at(e: Expr, index: Expr, variable: Expr = INDEX) -> Expr:
    """The expression with the index for its variable. Bound variables keep out of the way."""
    if e.head in ex.LEAVES or e.head == "CRootOf":
        return index if e == variable else e
    if e.head in ("Sum", "Product"):
        body, (bound, *ends) = e.args[0], e.args[1].args
        if bound != variable and bound.args[0] in ex.free_names(index):
            renamed = fresh_symbol(e, index, variable)
            body, bound = at(body, renamed, bound), renamed
        body = body if bound == variable else at(body, index, variable)
        return ex.call(e.head, body, ex.call("Tuple", bound, *(at(end, index, variable) for end in ends)))
    result = ex.rebuild(e.head, [at(arg, index, variable) for arg in e.args])
    spread = distributed(result)
    is_linear = all(len(rest) < 2 and all(f.head == "Symbol" for f in rest) for _, rest in _terms(spread))
    return ex.add(spread) if spread is not result and is_linear else result


def _terms(e: Expr) -> list[tuple[Element, tuple[Expr, ...]]]:
    return [ex.split_coefficient(term) for term in ex.summands(e)]


def moved(e: Expr, k: int) -> Expr:
    """The expression at n + k."""
    return at(e, ex.add(INDEX, ex.number(k))) if k else e


def rebound(e: Expr, taken: frozenset[str]) -> Expr:
    """The expression with its bound variables named k, j, ... from the outside in, avoiding the taken names."""
    if e.head in ex.LEAVES or e.head in ("CRootOf", "RootSum"):
        return e
    if e.head not in ("Sum", "Product"):
        return Expr(e.head, tuple(rebound(arg, taken) for arg in e.args))
    body, (bound, *ends) = e.args[0], e.args[1].args
    k = fresh_symbol(*map(ex.symbol, taken | ex.free_names(e)))
    return ex.call(e.head, rebound(at(body, k, bound), taken | {k.args[0]}), ex.call("Tuple", k, *ends))


def folded(head: str, body: Expr, first: int, last: Expr) -> Expr:
    """The Sum or Product of an expression in n."""
    k = fresh_symbol(body)
    return ex.call(head, at(body, k), ex.call("Tuple", k, ex.number(first), last))
