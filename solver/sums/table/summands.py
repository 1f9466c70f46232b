"""The summands of database/sums. Each is a product of binomials and factorials, summed over k = 0, 1, ...

A choice of the *slopes* is a `TableSummand`, which fixes the growth of the sum. The *offsets* are found afterwards.
A file has these keys:

- ``kind``: balanced (binomials alone), rational (also tried on constant coefficients) or confluent (with a factorial);
- ``term``: a product of powers of binomials and factorials, with arguments affine in n and k;
- ``while``: k runs while this form is not negative; its offsets must be those of the first factor;
- ``slopes``, ``size``: the range of each slope and exponent, and a bound on the sum of their absolute values;
- ``offsets``: the range of each offset; one belongs to one factor.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from math import gcd
from operator import itemgetter
from typing import Any, NamedTuple

from solver.algebra import QQ, Rational
from solver.algebra.affine import AffineForm
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.parsing.printed import read_printed
from solver.lazy import cached_property
from solver.sums.finite_sum import SumFactor
from solver.table.families.family import fault

KINDS = ("rational", "balanced", "confluent")

PlaneForm = AffineForm[int]  # c + a n + b k
_NO_END: PlaneForm = AffineForm((0, 0, 0))  # that of a factor which is not the first
SlopePair = tuple[int, int]  # its a and b
_Template = list[tuple[int, int, str]]  # for each term of a form: its place there, a number, and a parameter or ""


class Placing(NamedTuple):
    """A factor with its offsets. Those of the first factor decide where the range ends."""

    size: int
    factor: SumFactor
    end: PlaneForm


def _filled(template: _Template, values: Mapping[str, int]) -> PlaneForm:
    """A parameter that has no value is zero."""
    entries = [0, 0, 0]
    for place, number, name in template:
        entries[place] += number * values.get(name, 0) if name else number
    return AffineForm(entries)


class SummandFile:
    def __init__(self, file: str, data: Any) -> None:
        try:
            self.name, self.kind, self.size = data["name"], data["kind"], int(data["size"])
            self.slopes, self.offsets = (
                {name: range(low, high + 1) for name, (low, high) in data[key].items()} for key in ("slopes", "offsets")
            )
            self.end = self._template(read_printed(data["while"]))
            self.factors = [self._factor(factor) for factor in ex.factors(read_printed(data["term"]))]
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise fault(file, "summand", f"is not well formed: {error!r}") from None
        if data.get("format") != 1 or self.kind not in KINDS:
            raise fault(file, "summand", f"needs format 1, and a kind among {', '.join(KINDS)}")

    def _template(self, e: Expr) -> _Template:
        """Of a sum of terms, each an integer times at most one parameter and at most one of n and k."""
        template = []
        for term in ex.summands(e):
            number, symbols = ex.split_coefficient(term)
            names = [symbol.args[0] if symbol.head == "Symbol" else symbol.head for symbol in symbols]
            place = 1 if "n" in names else 2 if "k" in names else 0
            parameter = "*".join(name for name in names if name != " nk"[place])
            if number.q > 1 or parameter not in ("", *self.slopes, *(() if place else self.offsets)):
                raise ValueError(parameter)
            template.append((place, int(number.p), parameter))
        return template

    def _factor(self, e: Expr) -> tuple[str, list[_Template], _Template]:
        base, exponent = e.args if e.head == "Pow" else (e, ex.ONE)
        if base.head not in ("binomial", "factorial"):
            raise ValueError(base.head)
        return base.head, [self._template(arg) for arg in base.args], self._template(exponent)

    def factor(self, place: int, values: Mapping[str, int]) -> SumFactor:
        head, args, exponent = self.factors[place]
        return SumFactor(head, tuple([_filled(arg, values) for arg in args]), _filled(exponent, values).constant)

    def summands(self) -> Iterator[TableSummand]:
        """For all slopes whose absolute values add up to the size at most, and leave no factorial constant."""
        choices: list[tuple[int, ...]] = [()]
        for span in self.slopes.values():
            choices = [(*rest, v) for rest in choices for v in span if sum(map(abs, rest)) + abs(v) <= self.size]
        summands = (TableSummand(self, slopes) for slopes in choices)
        return (summand for summand in summands if all((a or b) and e for a, b, e in summand.factorials))


class TableSummand:
    """The term of a file with values for its slopes. The offsets of its ``factors`` and its ``end`` are zero."""

    def __init__(self, file: SummandFile, slopes: Iterable[int]) -> None:
        self.file, self.slopes = file, dict(zip(file.slopes, slopes, strict=True))
        self.factors = [file.factor(place, self.slopes) for place in range(len(file.factors))]
        self.factorials = [factorial for factor in self.factors for factorial in factor.factorials()]
        self.binomials = sum(factor.exponent for factor in self.factors)
        self.end = _filled(file.end, self.slopes)
        self.size = sum(map(abs, self.slopes.values())) + 3 * len(self.factors)  # how much there is to write

    @cached_property
    def step(self) -> int:
        """About how far n goes until the sum gains a term."""
        _, a, b = self.end
        return max(-b // a, 1)

    @cached_property
    def weights(self) -> dict[SlopePair, int]:
        """The net exponent of each direction in the ratios of the term, where it is not zero."""
        found = Counter[SlopePair]()
        for a, b, exponent in self.factorials:
            direction, multiple = direction_of(a, b)
            found[direction] += exponent * multiple
        return {direction: weight for direction, weight in found.items() if weight}

    @property
    def saddles(self) -> int:
        """The degree of the equation that makes the ratio in k one."""
        degrees = [weight * b for (_, b), weight in self.weights.items()]
        return max(sum(d for d in degrees if d > 0), -sum(d for d in degrees if d < 0))

    @property
    def least_order(self) -> int:
        """One saddle point may have the root 0, and in a symmetric term two may share their root."""
        is_plain = len(self.factors) > 1 and all(factor.exponent == 1 for factor in self.factors)
        return self.saddles - 1 if is_plain else self.saddles // 2

    @property
    def factorial_growth(self) -> Rational | None:
        """The power of n! in the largest term; None if the terms vanish but on one ray.

        At k = s n it is Σ e (a + b s), which is linear in s. So it is greatest where the terms begin or cease to
        vanish: at an end of the range, or where the argument of a factorial changes its sign.
        """
        last = Rational(self.end.slope(0), -self.end.slope(1))

        def has_terms(s: Rational) -> bool:
            """No argument is negative, except the top of a binomial whose bottom is not."""
            arguments = ([a + b * s for a, b, _ in factor.factorials()] for factor in self.factors)
            return all(min(args) >= 0 or (len(args) > 1 and args[0] <= 0 <= args[1]) for args in arguments)

        corners = {QQ.zero, last, *(Rational(-a, b) for a, b, _ in self.factorials if b)}
        powers = [
            sum(e * (a + b * s) for a, b, e in self.factorials) for s in corners if 0 <= s <= last and has_terms(s)
        ]
        return QQ(max(powers)) if len(powers) > 1 else None

    @cached_property
    def placings(self) -> list[tuple[Placing, ...]]:
        """For each factor, its choices of offsets, small ones first."""
        ends = [self.end, *[_NO_END] * (len(self.factors) - 1)]
        return [_placings(self.file, place, *pair) for place, pair in enumerate(zip(self.factors, ends, strict=True))]


@cache  # many summands share a factor, and the garbage collector walks every copy
def _placings(file: SummandFile, place: int, factor: SumFactor, end: PlaneForm) -> tuple[Placing, ...]:
    return tuple(
        Placing(
            size, SumFactor(factor.head, tuple(map(_moved, factor.args, moves)), factor.exponent), _moved(end, last)
        )
        for size, moves, last in _offsets(file, place)
    )


@cache
def _offsets(file: SummandFile, place: int) -> list[tuple[int, list[int], int]]:
    """The size of each choice for a factor, and what it adds to the arguments and to the end."""
    args, choices = file.factors[place][1], []
    names = sorted({name for arg in args for _, _, name in arg} & file.offsets.keys())
    for offsets in product(*(file.offsets[name] for name in names)):
        values = dict(zip(names, offsets, strict=True))
        *moves, last = (_filled(form, values).constant - _filled(form, {}).constant for form in (*args, file.end))
        choices.append((sum(map(abs, offsets)), moves, last))
    return sorted(choices, key=itemgetter(0))


@cache
def _moved(form: PlaneForm, offset: int) -> PlaneForm:
    return form + offset


def direction_of(a: int, b: int) -> tuple[SlopePair, int]:
    """Coprime slopes of which the first is positive, and the multiple of them that these are."""
    common = gcd(a, b) if (a, b) > (0, 0) else -gcd(a, b)
    return (a // common, b // common), common


def distinct_summands(files: Iterable[SummandFile]) -> list[TableSummand]:
    """The small ones first, and each once: with positive tops, where there is a choice."""

    def negative_tops(summand: TableSummand) -> int:
        return sum(factor.args[0].slopes < (0, 0) for factor in summand.factors)

    found: dict[tuple[object, ...], TableSummand] = {}
    for summand in sorted((s for file in files for s in file.summands()), key=lambda s: (negative_tops(s), s.size)):
        found.setdefault((*map(_up_to_sign, summand.factors), summand.end.slopes), summand)
    return sorted(found.values(), key=lambda summand: summand.size)


def _up_to_sign(factor: SumFactor) -> tuple[object, ...]:
    """binomial(t, b) and binomial(b - t - 1, b) differ only by a sign."""
    if len(factor.args) == 1:
        return factor
    top, bottom = factor.args
    return bottom.slopes, min(top.slopes, (bottom - top).slopes), factor.exponent
