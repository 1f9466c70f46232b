"""Why a certificate is rejected, and the limits of size and work."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

BYTES = 8_000_000  # of a file
WORDS = 400_000  # of a formula
WORK = 5_000_000  # steps of about a microsecond
BITS = 4_000_000  # of a number
DEGREE = 2_000  # of a polynomial; also the longest shift, order and period
MONOMIALS = 200_000  # of a polynomial
TERMS = 20_000  # of a sequence or a sum, that are computed one by one
LEVELS = 6  # indices at a time: n, and those of the sums around a part
VARIABLES = 18  # of a nested sum that a lemma takes as a whole
CONSTANTS = (4, 12, 60)  # room for parameters and irrational numbers; the smallest that suffices is the fastest
PRECISION = 512  # bits of a ball
_T = TypeVar("_T")


class RejectedError(Exception):
    """The claim is not proved. It may still be true."""


class FalseError(RejectedError):
    """Two exact values differ, or a formula has none."""


class TooLargeError(RejectedError):
    """A limit is passed."""


class FullFieldError(TooLargeError):
    """The field has no room for another constant."""


class NotZeroError(RejectedError):
    """Some terms of a sum are not seen to vanish."""


class SignError(RejectedError):
    """An affine form changes its sign inside a region."""

    def __init__(self, form: tuple[int, ...]) -> None:
        super().__init__("a formula changes its form inside a range")
        self.form = form


class ResidueError(RejectedError):
    """A formula depends on the residue class of the index of this level."""

    def __init__(self, level: int, period: int) -> None:
        super().__init__(f"a formula depends on an index modulo {period}")
        self.level, self.period = level, period


def require(condition: _T | None, failure: str) -> _T:
    if not condition:
        raise RejectedError(failure)
    return condition


@contextmanager
def undecided() -> Iterator[None]:
    """Away from the exact values of a claim, a FalseError may be the fault of the evidence."""
    try:
        yield
    except FalseError as error:
        raise RejectedError(str(error)) from None


def bounded(size: int, limit: int, what: str) -> int:
    if abs(size) > limit:
        raise TooLargeError(f"{what} is past the limit of {limit}")
    return size


def integer(value: Any) -> int:
    """An index in a certificate."""
    require(type(value) is int, "an index or a count is no integer")
    return bounded(value, 10**9, "an index")


def fields(data: Any, *required: str, **optional: Any) -> list[Any]:
    """The values of an object of a certificate, which has no other fields. The optional ones have defaults."""
    require(type(data) is dict, "a part that must be an object is none")
    for key in (*required, *data):
        if key not in data or not (key in required or key in optional):
            raise RejectedError(f"the field {key!r:.40} is {'not known there' if key in data else 'missing'}")
    return [*map(data.get, required), *map(data.get, optional, optional.values())]
