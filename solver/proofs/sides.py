"""A side of an identity: what was given, and its terms over a field."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple, cast

from solver.algebra import Element
from solver.budgets.proofs import PROBED
from solver.definitions.derive import Derived, derive
from solver.definitions.identities import Formulas
from solver.errors import UnsolvedError
from solver.evidence.statements import explicit_text, sequence_fields, sequence_text
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import FUNCTIONS, having
from solver.formulas.lifting.scope import Scope
from solver.formulas.writer import INDEX
from solver.lazy import cached_property
from solver.recurrences.definition import SERIES, Definition, Explicit, Foreign, Generating, Implicit
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Unsupported, read_recurrence
from solver.recurrences.recurrence import exact_values
from solver.recurrences.symbolic import symbolic_terms
from solver.recurrences.terms import Terms, contradiction

_FIELDS = ("formula", "function", "equation", "right")


class Side(NamedTuple):
    """A definition, or a recurrence. One without any values is a claim about the other side."""

    source: Definition | Equation
    given: Mapping[int, Expr]
    offset: int = 0
    objection: str | None = None  # of the checker, to the step from the input to this source

    @property
    def is_claim(self) -> bool:
        source = self.source
        return isinstance(source, Equation) and len(source.coefficients) > 1 and not (self.given or source.initial)

    @property
    def parameters(self) -> set[str]:
        names = set().union(*map(ex.free_names, [*self.source.initial.values(), *self.given.values()]))
        for e in self._expressions().values():
            names |= ex.free_names(e) - {"n", *(("x", SERIES.args[0]) if self._has_series else ())}
        return names

    @property
    def has_q_functions(self) -> bool:
        return any(e.head in having("q_analogue") for e in self.parts())

    @property
    def q_letters(self) -> set[str]:
        """The parameters in the bases of its q-functions."""
        calls = (node for e in self._expressions().values() for node in ex.walk(e) if node.head in having("q_analogue"))
        return {name for call in calls for name in ex.free_names(call.args[FUNCTIONS[call.head].arguments.index("q")])}

    @property
    def _has_series(self) -> bool:
        return isinstance(self.source, Generating | Implicit)

    def _expressions(self) -> dict[str | int, Expr]:
        """Those of the source, by the name of their field or by the shift of their term."""
        source = self.source
        found: dict[Any, Expr] = {k: e for k, e in vars(source).items() if k in _FIELDS}
        return found | dict(source.coefficients) if isinstance(source, Equation) else found

    def replaced(self, values: Mapping[str, Expr]) -> Side:
        """The side with values for some of its parameters."""
        return self.substituted({ex.symbol(name): values[name] for name in self.parameters & values.keys()})

    def parts(self) -> list[Expr]:
        """All that its formulas and values hold."""
        present = (*self._expressions().values(), *self.source.initial.values(), *self.given.values())
        return [node for e in present for node in ex.walk(e)]

    def substituted(self, images: Mapping[Expr, Expr]) -> Side:
        def put(expressions: Mapping[Any, Expr]) -> dict[Any, Any]:
            return {key: ex.substitute(e, images) for key, e in expressions.items()}

        fields: dict[Any, Any] = put(self._expressions()) | {"initial": put(self.source.initial)}
        if isinstance(self.source, Equation):
            fields["coefficients"] = {k: fields.pop(k) for k in self.source.coefficients}
        return self._replace(source=replace(self.source, **fields), given=put(self.given))


class SideTerms:
    """One side, over a field. Its terms are expressions, so that they may hold special functions."""

    def __init__(self, side: Side, scope: Scope, formulas: Formulas) -> None:
        self.side, self.scope, source = side, scope, side.source
        self.formula = source.formula if isinstance(source, Explicit) else None
        self.stated = {**source.initial, **side.given}
        self.first = min(self.stated, default=side.offset if source.start is None else source.start)
        self.start = self.first if source.start is None else max(self.first, source.start)
        if isinstance(source, Foreign):
            raise UnsolvedError(source.cause)
        if self.formula is None:
            return
        for k, value in side.given.items():  # only the text may state an exception
            own = source.initial.get(k, self.formula if k >= self.start else value)
            if formulas.has_value(own, k):
                if not formulas.are_equal(own, value, k):
                    raise contradiction("a", k, value, ex.substitute(own, {INDEX: ex.number(k)}), "the definition")
                if own is self.formula:
                    del self.stated[k]
        self.start = max([self.start, *(k + 1 for k in self.stated)])

    @cached_property
    def equation(self) -> Equation:
        return self.side.source if isinstance(self.side.source, Equation) else self._derived.plainest

    @cached_property
    def _derived(self) -> Derived:
        return derive(cast(Definition, self.side.source), self.side.given, self.side.offset)

    @cached_property
    def terms(self) -> Terms:
        recurrence = read_recurrence(self.equation, self.scope)
        if isinstance(recurrence, Unsupported):
            raise UnsolvedError(f"the coefficient {recurrence.part} is no rational function")
        return Terms(recurrence, exact_values(self.equation, self.scope, self.side.given))

    def described(self, key: str, proof: dict[str, Any]) -> str:
        """The sequence, as a certificate states it under the key. What the proof needs for it is added to that."""
        source = self.side.source
        if isinstance(source, Equation):
            is_plain = not isinstance(read_recurrence(source, self.scope), Unsupported)
            fields = sequence_fields(source, self.side.given, self.terms.asserted_from if is_plain else None)
            return sequence_text(fields)
        from solver.evidence.coefficients import coefficient_lemmas, series_side

        if self.formula is None:
            words, proof[key] = series_side(cast(Generating | Implicit, source), self._derived)
            return words
        lemmas = coefficient_lemmas(self.formula)
        if "Integral" in ex.heads(self.formula):
            from solver.evidence.integrals.solving import integral_lemmas

            lemmas += integral_lemmas(self.formula, self.start)
        if lemmas := [lemma for lemma in lemmas if lemma not in proof.get("lemmas", [])]:
            proof["lemmas"] = [*proof.get("lemmas", []), *lemmas]
        return explicit_text(self.formula, self.start, self.stated)

    def term(self, n: int) -> Expr:
        if self.formula is not None:
            return self.stated.get(n, self.formula)
        source, field = self.side.source, self.scope.field
        if isinstance(source, Generating) and max(self.start, 0) <= n < self.first + PROBED and n not in self.stated:
            return constant_expr(field, self._series[n])  # it need not be D-finite
        if self._unrolled is not None:
            known, later = self._unrolled
            known += islice(later, max(n - self.first + 1 - len(known), 0))
            return known[n - self.first]
        return constant_expr(field, self.terms(n))

    @cached_property
    def _unrolled(self) -> tuple[list[Expr], Iterator[Expr]] | None:
        """The terms so far and the later ones, of a recurrence with numbers for coefficients that are not rational."""
        source = self.side.source
        if not isinstance(source, Equation) or self.side.parameters:
            return None
        start = self.first - min(source.coefficients) if source.start is None else source.start
        is_rational = not isinstance(read_recurrence(source, self.scope), Unsupported)
        return None if is_rational else ([], symbolic_terms(source, self.stated, self.first, start))

    @cached_property
    def _series(self) -> list[Element]:
        from solver.definitions.series.coefficients import series_terms

        return series_terms(cast(Generating, self.side.source), self.scope, {}, self.first + PROBED)
