"""The one sequence that a recurrence and some of its values determine."""

from __future__ import annotations

from collections.abc import Mapping

from solver.algebra import Element, Field, Parameters
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr, ground, plain_constant
from solver.formulas.numeric import Comparer, sample_values
from solver.formulas.sequence import Unrolled
from solver.formulas.text import text
from solver.reading.recurrence import Recurrence


class Terms:
    """The terms from the first given index on. From ``regular`` on, each n gives the next one.

    A term that is neither given nor given by the recurrence is an unknown, carried along until a
    later value fixes it. So values may lie at any indices.
    """

    def __init__(self, recurrence: Recurrence, given: Mapping[int, Element]) -> None:
        self.recurrence, self.name = recurrence, recurrence.equation.name
        operator, field = recurrence.operator, recurrence.field
        order = operator.order
        if not given and order:
            raise InputError(f"too few initial values: there are none, and the recurrence has order {order}")
        self.first = min(given, default=recurrence.start or 0)
        self._start = self.first if recurrence.start is None else max(self.first, recurrence.start)
        singular = [n for n in (*recurrence.gaps, *field.integer_roots(operator[order].num)) if n >= self._start]
        lifted = self._start if recurrence.right_start is None else recurrence.right_start
        self.regular: int = max(self._start, lifted, *(n + 1 for n in singular))
        last = max(given, default=self.first - 1)
        if self._start + order - 1 > last:
            self._too_few(next(m for m in range(self.first, last + 2) if m not in given))
        if beyond := [n + order for n in singular if n + order > last]:
            self._too_few(min(beyond))
        self._values: list[Element] = []
        self._unknowns: dict[int, list[Element]] = {}  # how each term depends on an unknown one
        for m in range(self.first, max(last + 1, self.regular + order)):
            self._append(m, given.get(m))
        if self._unknowns:
            self._too_few(min(self._unknowns))
        right = recurrence.right.value if recurrence.right else None
        self._tail = Unrolled(operator, self.regular, self._values[self.regular - self.first :], right)

    def __call__(self, n: int) -> Element:
        if n < self.first:
            raise IndexError(f"the sequence starts at {self.first}, not {n}")
        return self._values[n - self.first] if n < self.regular else self._tail(n)

    def _too_few(self, index: int) -> None:
        order, n = self.recurrence.operator.order, index - self.recurrence.operator.order
        if n >= self._start:
            cause = f"the recurrence is singular at n = {n - self.recurrence.lowest}"
        elif self._start > self.first:
            cause = f"the recurrence starts at n = {self._start - self.recurrence.lowest}"
        else:
            cause = f"the recurrence has order {order}"
        raise InputError(f"too few initial values: {self.name}({index}) is not determined, because {cause}")

    def _append(self, m: int, given: Element | None) -> None:
        recurrence, field = self.recurrence, self.recurrence.field
        n = m - recurrence.operator.order
        right = recurrence.right_value(n) if n >= self._start else None
        lead = field.zero
        if right is not None:
            *lower, lead = (c.num(n) for c in recurrence.operator.coefficients)
            place = n - self.first

            def rest(values: list[Element], total: Element) -> Element:
                for c, value in zip(lower, values[place:], strict=True):
                    total = total - c * value
                return total

            constant, slopes = (
                rest(self._values, right),
                {u: rest(run, field.zero) for u, run in self._unknowns.items()},
            )
            if lead:
                self._values.append(constant / lead)
                for u, run in self._unknowns.items():
                    run.append(slopes[u] / lead)
                if given is not None and not self._impose(
                    self._values[-1] - given, slopes={u: s / lead for u, s in slopes.items()}
                ):
                    raise InputError(
                        f"contradictory initial values: {self.name}({m}) = {_shown(field, given)}, "
                        f"but the recurrence gives {_shown(field, self._values[-1])}"
                    )
                return
            if not self._impose(constant, slopes):
                raise InputError(
                    f"contradictory initial values: the terms up to {self.name}({m - 1}) do not satisfy the recurrence "
                    f"at n = {n - recurrence.lowest}, where the coefficient of {self.name}({m}) is zero"
                )
        for run in self._unknowns.values():
            run.append(field.zero)
        if given is None:
            self._unknowns[m] = [*([field.zero] * len(self._values)), field.one]
        self._values.append(field.zero if given is None else given)

    def _impose(self, constant: Element, slopes: Mapping[int, Element]) -> bool:
        """Require constant + Σ slope unknown = 0, by eliminating an unknown. False if it cannot hold."""
        chosen = max((u for u, slope in slopes.items() if slope), default=None)
        if chosen is None:
            return not constant or _vanishes(self.recurrence.field, constant)
        run = self._unknowns.pop(chosen)
        for target, weight in ((self._values, constant), *((self._unknowns[u], slopes[u]) for u in self._unknowns)):
            factor = weight / slopes[chosen]
            target[:] = [value - factor * step for value, step in zip(target, run, strict=True)]
        return True


def _vanishes(field: Field, value: Element) -> bool:
    """Whether a relation among constants that the field takes to be independent makes the value zero."""
    bottom = ground(field)
    if not isinstance(bottom, Parameters) or all(isinstance(e, ex.Expr) and e.head == "Symbol" for e in bottom.labels):
        return False
    e = constant_expr(field, value)
    return Comparer()(e, ex.ZERO, sample_values(e))


def _shown(field: Field, value: Element) -> str:
    written = text(plain_constant(field, value))
    return written if len(written) <= 60 else f"{written[:28]}...{written[-28:]}"
