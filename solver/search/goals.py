"""What a search is after: the closed form of one sequence, or all the solutions of an operator.

Both can be handed down to the factors and summands of their operator, and put together from the answers. So a
method is written once, for a `Goal`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

from solver.formulas.closed import ClosedForm
from solver.operators import Ore
from solver.operators.euclid import lclm
from solver.records import record
from solver.recurrences.problem import Found, Problem
from solver.search.verdicts import RuledOut, Undecided
from solver.solutions.factoring.decomposition import shares


class Solvable(ABC):
    """An operator whose solutions are known, or some of them."""

    @abstractmethod
    def express(self, problem: Problem) -> Found | None:
        """The closed form of a sequence that this operator takes to the problem's right side."""

    def basis(self) -> list[ClosedForm]:
        """A basis of the solutions; empty if none is known."""
        return []

    def particular(self, right: ClosedForm) -> ClosedForm | None:
        """One solution with a right side."""
        return None


class OneSequence(Problem):
    """The answer is a `Found`: a closed form that is fitted to the sequence's values."""

    @staticmethod
    def of(problem: Problem) -> OneSequence:
        return OneSequence(problem.operator, problem.right, problem.values, problem.start)

    @property
    def rights(self) -> Sequence[ClosedForm]:
        return [self.right]

    def solved_by(self, known: Solvable) -> Found | Undecided:
        return known.express(self) or Undecided()

    def divided(self) -> Found:
        """The answer at order 0."""
        form = self.right.times(1 / self.operator[0])
        return Found(form, form.start(self.regular))

    def given_up(self, undecided: Undecided) -> Undecided:
        return undecided

    def less(self, parts: Sequence[ClosedForm], rests: Sequence[ClosedForm]) -> OneSequence:
        """The goal that is left when the parts solve each right side but for its rest."""
        (part,), (rest,) = parts, rests
        return OneSequence(self.operator, rest, lambda n: self.values(n) - part.value(n), part.start(self.regular))

    def plus(self, parts: Sequence[ClosedForm], found: Found) -> Found:
        return Found(found.form + parts[0], found.start)

    def image(self, factor: Ore) -> OneSequence:
        """The goal of the image under a right factor; its operator is the left factor."""
        left = self.operator.cofactor(factor)
        start = left.defined_from(factor.defined_from(self.start))
        return OneSequence(left, self.right, partial(factor.act, self.values), start)

    def preimage(self, factor: Ore, image: Found) -> OneSequence:
        """The goal of the right factor, with the image's answer on the right."""
        return OneSequence(factor, image.form, self.values, image.start)

    def joined(self, image: Found, preimage: Found) -> Found | Undecided:
        return preimage

    def summed(self, parts: Sequence[Ore], solve: Callable[[OneSequence], Found | Undecided]) -> Found | Undecided:
        """The answer from those for the summands of the operator."""
        start, sequences = shares(self.operator, parts, self.values, self.anchor)
        found = []
        for part, values in zip(parts, sequences, strict=True):
            if isinstance(share := solve(OneSequence(part, self.right, values, start)), Undecided):
                return share
            found.append(share)
        return Found(sum((f.form for f in found), self.right), max(f.start for f in found))


class Forms(NamedTuple):
    """Independent solutions, a particular one for each right side that has one, and why these are not all."""

    basis: Sequence[ClosedForm]
    particulars: Sequence[ClosedForm | None]
    undecided: Undecided | None = None


@record(frozen=True, eq=False)
class AllSolutions:
    """The answer is `Forms`, which may give only some of the solutions. The methods are those of `OneSequence`."""

    operator: Ore
    rights: Sequence[ClosedForm]

    def solved_by(self, known: Solvable) -> Forms | Undecided:
        basis = known.basis()
        return Forms(basis, [right and known.particular(right) for right in self.rights]) if basis else Undecided()

    def homogeneous(self, basis: Sequence[ClosedForm]) -> Forms:
        """The answer that has this basis, and no solution with a right side."""
        return Forms(basis, [None if right else right for right in self.rights])

    def divided(self) -> Forms:
        return Forms([], [right.times(1 / self.operator[0]) for right in self.rights])

    def given_up(self, undecided: Undecided) -> Forms:
        return self.homogeneous([])._replace(undecided=undecided)

    def less(self, parts: Sequence[ClosedForm], rests: Sequence[ClosedForm]) -> AllSolutions:
        return AllSolutions(self.operator, rests)

    def plus(self, parts: Sequence[ClosedForm], found: Forms) -> Forms:
        pairs = zip(parts, found.particulars, strict=True)
        return found._replace(particulars=[None if rest is None else part + rest for part, rest in pairs])

    def image(self, factor: Ore) -> AllSolutions:
        return AllSolutions(self.operator // factor, self.rights)

    def preimage(self, factor: Ore, image: Forms) -> AllSolutions:
        return AllSolutions(factor, [*image.basis, *(form or ClosedForm(factor.field) for form in image.particulars)])

    def joined(self, image: Forms, preimage: Forms) -> Forms | Undecided:
        if preimage.undecided is not None:
            return Undecided()
        count = len(image.basis)
        pairs = zip(image.particulars, preimage.particulars[count:], strict=True)
        basis = [*preimage.basis, *filter(None, preimage.particulars[:count])]
        return Forms(basis, [None if left is None else form for left, form in pairs], image.undecided)

    def summed(self, parts: Sequence[Ore], solve: Callable[[AllSolutions], Forms]) -> Forms | Undecided:
        spaces = [solve(AllSolutions(part, [])) for part in parts]
        solved = [part for part, space in zip(parts, spaces, strict=True) if space.undecided is None]
        if not solved or any(space.basis and space.undecided for space in spaces):
            return Undecided()
        undecided = next((space.undecided for space in spaces if space.undecided), None)
        undecided = undecided and undecided._replace(remaining=self.operator // reduce(lclm, solved))
        return Forms([form for space in spaces for form in space.basis], self.rights, undecided)


Goal = OneSequence | AllSolutions
Verdict = Found | Forms | RuledOut | Undecided
