"""Closed forms: sums of hypergeometric terms, each perhaps times a sum or a special function.

Each of those factors is an `Atom`: a sequence known by an equation of its own. An operator is
applied to a closed form by reducing the atoms' shifts through their equations, so ``L F = f`` is
decided by exact arithmetic. A piece over a larger field stands for the sum of its conjugates.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Protocol

from solver.algebra import Element, Field, Fraction, Scalar, subfields
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.writer import Writer
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.unrolled import Unrolled, Values
from solver.records import record


class Proof(Protocol):
    """Why a named sequence has the formula that is written for it."""

    @property
    def family(self) -> str: ...

    def describe(self) -> list[str]:
        """The proof in words and formulas."""

    def assumptions(self) -> list[Expr]:
        """What it assumes of symbolic parameters."""


@record(frozen=True, eq=False)
class Summation:
    """The sum of a piece over start <= k < x."""

    summand: Piece
    start: int

    @property
    def field(self) -> Field:
        return self.summand.term.field

    @cached_property
    def key(self) -> str:
        return f"Sum({self.summand.term}, {self.summand.atom_key}, {self.start})"

    @cached_property
    def values(self) -> Values:
        return Unrolled(
            Ore.binomial(Fraction.constant(self.field, 1)), self.start, [self.field.zero], self.summand.value
        )


@record(frozen=True, eq=False)
class Named:
    """A solution of ``operator y = right`` from ``start`` on, with a formula of its own.

    ``write(writer, term)`` gives the formula of the sequence times a term.
    """

    operator: Ore
    right: ClosedForm
    start: int
    values: Values
    write: Callable[[Writer, Term], Expr]
    proof: Proof

    @property
    def field(self) -> Field:
        return self.operator.field

    @property
    def key(self) -> str:
        return f"Named({id(self)})"


@record(frozen=True, eq=False)
class Opaque:
    """A sequence known by its values from ``start`` on, and by a formula or a closed form that is sealed in."""

    field: Field
    key: str
    start: int
    values: Values
    content: Callable[[Writer], Expr] | ClosedForm


Atom = Summation | Named | Opaque


@record(eq=False, slots=True)
class Piece:
    """term(x) atom(x + shift). A summation is never shifted, and a named atom by less than its order."""

    term: Term
    atom: Atom | None = None
    shift: int = 0

    @property
    def atom_key(self) -> str:
        return "" if self.atom is None else f"{self.atom.key}+{self.shift}"

    def times(self, factor: Term | Fraction | Scalar) -> Piece:
        """The product with a term, rational function or constant over this piece's field or a subfield."""
        if isinstance(factor, Term | Fraction):
            factor = factor.over(self.term.field)
        return Piece(self.term * factor, self.atom, self.shift)

    def over(self, field: Field) -> Piece:
        return replace(self, term=self.term.over(field))

    def sealed(self, field: Field) -> Piece:
        """The sum of the conjugates over a subfield as one atom, so that it can stand inside another such sum."""
        if self.term.field == field:
            return self
        return Piece(Term.constant(field), sealed_atom(ClosedForm(field, [self])))

    def value(self, n: int) -> Element:
        value = self.term.value(n)
        return value if self.atom is None else value * self.atom.values(n + self.shift)

    def start(self, first: int) -> int:
        """The least index, not below the first, from which the piece has a value."""
        return self.term.start(first if self.atom is None else max(first, self.atom.start - self.shift))

    def next(self) -> list[Piece]:
        """The piece at x + 1, as a sum over the same field."""
        term, atom = self.term.shift(1), self.atom
        if atom is None:
            return [Piece(term)]
        if isinstance(atom, Summation):
            return [Piece(term, atom), atom.summand.over(term.field).times(term)]
        if isinstance(atom, Opaque) or self.shift + 1 < atom.operator.order:
            return [Piece(term, atom, self.shift + 1)]
        *lower, lead = atom.operator.coefficients
        own = Piece(term).times(1 / lead).term
        forced = [piece.sealed(atom.field).over(term.field).times(own) for piece in atom.right.pieces]
        return [*(Piece(own, atom, i).times(-c) for i, c in enumerate(lower) if c), *forced]


def sealed_atom(form: ClosedForm) -> Opaque:
    """A closed form as one atom."""
    key = ", ".join(f"{piece.term}, {piece.atom_key}" for piece in form.pieces)
    return Opaque(form.field, f"Sealed({key})", form.start(0), form.value, form)


class ClosedForm:
    """A sum of pieces, no two of which have the same kind of term and the same atom."""

    def __init__(self, field: Field, pieces: Iterable[Piece] = ()) -> None:
        self.field = field
        parts = [part for given in pieces for part in self._unsealed(self._descend(given))]
        if len(parts) > 1:
            merged: dict[tuple[object, str, str], Piece] = {}
            for piece in parts:
                key = (piece.term.field.signature, piece.term.kind, piece.atom_key)
                merged[key] = replace(piece, term=merged[key].term.plus(piece.term)) if key in merged else piece
            parts = list(merged.values())
        self.pieces = tuple([piece for piece in parts if piece.term])

    @staticmethod
    def of(field: Field, terms: Iterable[Term]) -> ClosedForm:
        return ClosedForm(field, map(Piece, terms))

    @staticmethod
    def of_distinct(field: Field, pieces: Iterable[Piece]) -> ClosedForm:
        """Of pieces that differ in kind, and whose terms need their fields."""
        form = ClosedForm(field)
        form.pieces = tuple([piece for piece in pieces if piece.term])
        return form

    def _descend(self, piece: Piece) -> Piece:
        """Carry out the sum over conjugates where only the rational function has any."""
        term = piece.term
        if term.field == self.field or (piece.atom is not None and piece.atom.field != self.field):
            return piece
        kernel = term.kernel_over(self.field)
        if kernel is None:
            return piece
        rational = term.rebased(kernel.over(term.field).gammas).rational
        return replace(piece, term=kernel * subfields.trace_fraction(rational, self.field))

    def _unsealed(self, piece: Piece) -> Iterable[Piece]:
        atom = piece.atom
        if (
            not isinstance(atom, Opaque)
            or not isinstance(atom.content, ClosedForm)
            or not piece.term.field == atom.field == self.field
        ):
            return (piece,)
        return atom.content.apply(Ore.power(self.field, piece.shift)).times(piece.term).pieces

    def __bool__(self) -> bool:
        return bool(self.pieces)

    def __repr__(self) -> str:
        return f"ClosedForm{self.pieces}"

    def __add__(self, other: ClosedForm) -> ClosedForm:
        return ClosedForm(self.field, self.pieces + other.pieces) if self and other else self or other

    def __sub__(self, other: ClosedForm) -> ClosedForm:
        return self + other.times(-1)

    def times(self, factor: Term | Fraction | Scalar) -> ClosedForm:
        return ClosedForm(self.field, [piece.times(factor) for piece in self.pieces])

    def apply(self, operator: Ore) -> ClosedForm:
        """The operator applied to this form."""
        image = [Piece(piece.term.image(operator)) for piece in self.pieces if piece.atom is None]
        current = ClosedForm(self.field, [piece for piece in self.pieces if piece.atom is not None])
        for i, c in enumerate(operator.coefficients if current else ()):
            if i:
                current = ClosedForm(self.field, [part for piece in current.pieces for part in piece.next()])
            if c:
                image += [piece.times(c) for piece in current.pieces]
        return ClosedForm(self.field, image)

    def value(self, n: int) -> Element:
        return sum((subfields.trace(p.term.field, self.field, p.value(n)) for p in self.pieces), self.field.zero)

    def start(self, first: int) -> int:
        """The least index, not below the first, from which every piece has a value."""
        return max([piece.start(first) for piece in self.pieces]) if self.pieces else first

    def atoms(self) -> Iterator[Atom]:
        """Every atom, the nested ones too."""
        pending = list(self.pieces)
        while pending:
            atom = pending.pop(0).atom
            if atom is not None:
                yield atom
                if isinstance(atom, Summation):
                    pending.append(atom.summand)
                elif isinstance(inside := atom.content if isinstance(atom, Opaque) else atom.right, ClosedForm):
                    pending += inside.pieces
