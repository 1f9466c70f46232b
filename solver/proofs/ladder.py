"""A formula in the special functions that the initial values name."""

from __future__ import annotations

from collections.abc import Sequence

from solver.formulas.describe import describe_transformation
from solver.formulas.expr import Expr
from solver.formulas.text import text
from solver.formulas.writing.tidy import tidy_sum
from solver.lazy import cached_property
from solver.proofs.derivation import Origin
from solver.proofs.formula import FormulaDerivation
from solver.solutions.gauge import GTMap
from solver.table.climbing import Image
from solver.table.index import FamilyTable
from solver.table.matching.match import Matcher
from solver.table.proof import TableProof


class LadderDerivation(FormulaDerivation):
    """A sum of images of ladders, and of a formula for what else the values hold."""

    method = "ladder"

    def __init__(self, origin: Origin, images: Sequence[Image], rest: Expr, start: int, table: FamilyTable) -> None:
        self.images, self._table = images, table
        formula = tidy_sum([*(image.formula for image in images), rest])
        family = self._matcher.family_of(images[0].function) if self._matcher else None
        super().__init__(origin, formula, max(start, *(image.start for image in images)), family or "special")

    @cached_property
    def _matcher(self) -> Matcher | None:
        base = self.transformation().source
        return Matcher(self._table, base) if base.order == 2 and base[1] else None

    def transformation(self) -> GTMap:
        return self.images[0].transformation

    def parameters(self) -> dict[str, Expr]:
        """Those at which a family of the table has the base equation."""
        for match in next(self._matcher.pair_matches(), []) if self._matcher else ():
            return TableProof(match.instance.family, match.instance, match.transformation).parameters()
        return {}

    def describe(self) -> list[str]:
        equation, proof = super().describe()
        lines = [equation]
        for image in self.images:
            found = image.transformation
            lines.append(f"match: {text(image.function)}, from the initial values")
            lines += describe_transformation(found.source, found.ratio, found.gauge)
        return [*lines, proof]
