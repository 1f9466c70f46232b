"""The arithmetic that follows from addition, multiplication and inversion."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from solver.algebra.fields.dense import DensePoly
from solver.algebra.fields.field import Additive, Field


class FieldElement(Additive):  # no ABC, whose isinstance is slow
    """An element of a field other than the rationals. Mixed operands meet in the larger field."""

    __slots__ = ()
    field: Field

    @abstractmethod
    def _add(self, other: Any) -> Any: ...

    @abstractmethod
    def _mul(self, other: Any) -> Any: ...

    @abstractmethod
    def _equals(self, other: Any) -> bool: ...

    @abstractmethod
    def inverse(self) -> Any:
        """The reciprocal; raises ZeroDivisionError for zero."""

    @abstractmethod
    def __neg__(self) -> Any: ...

    def _pair(self, other: Any) -> tuple[Any, Any]:
        if isinstance(other, FieldElement):
            if other.field is self.field:
                return self, other
            if other.field.depth > self.field.depth:
                return other.field(self), other
        return self, self.field(other)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, DensePoly):
            return NotImplemented
        a, b = self._pair(other)
        return a._add(b)

    __radd__ = __add__

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, DensePoly):
            return NotImplemented
        a, b = self._pair(other)
        return a._mul(b)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if other is None or isinstance(other, DensePoly):
            return NotImplemented
        a, b = self._pair(other)
        return bool(a._equals(b))

    def __truediv__(self, other: Any) -> Any:
        return self * (other.inverse() if isinstance(other, FieldElement) else self.field(other).inverse())

    def __rtruediv__(self, other: Any) -> Any:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Any:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        return half._mul(half)._mul(self) if exponent % 2 else half._mul(half)
