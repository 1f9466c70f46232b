"""A ΠΣ*-field K(x)(t_1)...(t_e) and its shift σ.

σ x = x + 1. A Σ*-monomial has σ t = t + step and a Π-monomial σ t = step t, for a step of a lower level. Whoever
adjoins a monomial must have shown, by Karr's criteria, that it brings no new constant.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from solver import limits
from solver.algebra import Element, Field
from solver.algebra.multivariate import Multivariate
from solver.errors import LimitError
from solver.records import record

_Remembered = TypeVar("_Remembered")
TowerOperator = Sequence[Element]  # its coefficients, from σ^0 up
ParameterizedSpace = list[
    tuple[Element, list[Element]]
]  # a basis of the pairs (y, c) with L y = Σ c_i f_i and constant c_i
Solver = Callable[["Tower", int, TowerOperator, Sequence[Element]], ParameterizedSpace]


class NoRoomError(Exception):
    """The tower has no variable left for another monomial."""


@record(frozen=True, eq=False)
class TowerMonomial:
    is_product: bool
    step: Element


class Tower:
    """It only grows, so its elements and all that is remembered about its levels stay true."""

    def __init__(self, constants: Field, room: int) -> None:
        self.constants, self.room = constants, room
        self.ring = Multivariate(constants, room + 1)  # σ fixes the last variable, which stands for an unknown degree
        self.monomials = [TowerMonomial(False, self.ring.one)]
        self._memo: dict[Any, Any] = {}

    @property
    def top(self) -> int:
        return len(self.monomials) - 1

    def adjoin(self, is_product: bool, step: Element) -> Element:
        if len(self.monomials) == self.room:
            raise NoRoomError
        self.monomials.append(TowerMonomial(is_product, step))
        return self.ring.variables[self.top]

    def remembered(self, key: Any, work: Callable[[], _Remembered]) -> _Remembered:
        if key not in self._memo:
            self._memo[key] = work()
        result: _Remembered = self._memo[key]
        return result

    def is_special(self, p: Element, level: int) -> bool:
        """Whether a monic prime is a Π-monomial, the only kind that divides its own shifts."""
        return self.monomials[level].is_product and bool(p == self.ring.variables[level])

    def shift(self, f: Element, k: int = 1) -> Element:
        """σ^k f."""
        return self.ring.substitute(f, lambda level: self.shifted_variable(level, k)) if k and f else f

    def shifted_variable(self, level: int, k: int) -> Element:
        return self.remembered(("shift", level, k), lambda: self._shifted_variable(level, k))

    def _shifted_variable(self, level: int, k: int) -> Element:
        t = self.ring.variables[level]
        if level == self.room or k == 0:
            return t
        if level == 0:
            return t + k
        if abs(k) > limits.ORDER:
            raise LimitError(f"two factors of a tower lie more than {limits.ORDER} shifts apart")
        if abs(k) > 1:
            return self.shift(self.shifted_variable(level, k // 2), k - k // 2)
        monomial = self.monomials[level]
        step = monomial.step if k == 1 else self.shift(monomial.step, -1)
        return t * step**k if monomial.is_product else t + step * k

    def apply(self, coefficients: TowerOperator, y: Element) -> Element:
        return sum((a * self.shift(y, i) for i, a in enumerate(coefficients) if a), self.ring.zero)

    def twisted(self, coefficients: TowerOperator, ratio: Element) -> list[Element]:
        """The operator of the v for which h v is a solution, where σ h = ratio h."""
        result, product = [coefficients[0]], self.ring.one
        for i, a in enumerate(coefficients[1:]):
            product = product * self.shift(ratio, i)
            result.append(a * product)
        return result

    def quotient(self, coefficients: TowerOperator, ratio: Element) -> list[Element]:
        """The Q of L = Q (σ - ratio)."""
        result = [coefficients[-1]]
        for i in range(len(coefficients) - 2, 0, -1):
            result.insert(0, coefficients[i] + result[0] * self.shift(ratio, i))
        return result


def trimmed(coefficients: TowerOperator) -> tuple[int, list[Element]]:
    """The s and M of L = M σ^s, where neither end of M is zero."""
    present = [i for i, a in enumerate(coefficients) if a]
    return present[0], list(coefficients[present[0] : present[-1] + 1])


def operator_key(coefficients: TowerOperator) -> str:
    """A key that an operator shares with its multiples."""
    return str([a / coefficients[-1] for a in coefficients[:-1]])
