"""From a statement to a certificate that the checker has accepted."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from functools import partial
from itertools import product
from math import lcm
from typing import Any, NamedTuple

from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets.proofs import TELESCOPED_ORDER
from solver.check.claims import FORMAT, SETTINGS, VERSION, called, check, goal_of, prepare, stated_sequence, with_room
from solver.check.context import Context, Theory
from solver.check.facts import entries, fact
from solver.check.field import ONE
from solver.check.primitives import PRIMITIVES
from solver.check.qgammas import qhyper
from solver.check.reader import N, Node, number, put, read, shape
from solver.check.refusal import DEGREE, FalseError, RejectedError, ResidueError, TooLargeError, bounded
from solver.check.sequences import ByFormula, ByRecurrence, described, linear_coefficients, residual
from solver.check.sums import hypergeometric, in_factors
from solver.errors import LimitError
from solver.evidence.bases import bases_for
from solver.evidence.contiguous import trusted_series
from solver.evidence.spelling import SUM, Spelling, pruned

Document = dict[str, Any]
_PARTS = {"definition": "definition", "formula": "formula", "first": "difference"}  # of a proof, by its statement's
_CLASS = re.compile(r"Eq\(Mod\(n, ([2-9]|[1-9]\d)\)")  # a case that shows a period, for which the checker would ask


class _FirstValuesError(RejectedError):
    """Only the first values of some series are in doubt, so telescoping their recurrences would not help."""


class Outcome(NamedTuple):
    """A certificate that the checker accepted, or its objection. ``is_false`` if exact values contradict the claim."""

    certificate: Document | None
    objection: str | None = None
    is_false: bool = False
    is_too_large: bool = False

    @property
    def is_open(self) -> bool:
        """Whether other evidence may do."""
        return not (self.certificate or self.is_too_large)


def attempt(statement: Mapping[str, Any], known: Mapping[str, Any] | None = None, work: int | None = None) -> Outcome:
    """`certify`, within a budget of its own."""
    try:
        with budget(work or stops.EVIDENCE_WORK, apart=True):
            if "equations" not in statement and "system" not in statement:
                return Outcome(certify(statement, known, work))
            from solver.evidence.reductions import certify_equations

            return Outcome(certify_equations(statement))
    except (RejectedError, LimitError) as error:
        return Outcome(None, str(error), isinstance(error, FalseError), isinstance(error, TooLargeError))


def certify(statement: Mapping[str, Any], known: Mapping[str, Any] | None = None, work: int | None = None) -> Document:
    """Raises RejectedError if no proof is found, and its FalseError if exact values contradict the statement.

    ``known`` has the parts of the proof that come from elsewhere. The search for steps may take so much ``work``.
    """
    known, tried, failures = dict(known or {}), [], list[RejectedError]()
    keys = [key for key, part in _PARTS.items() if key in statement and part not in known]
    source, given = " ".join(statement[key] for key in (*keys, "second") if key in statement), known.pop("lemmas", [])
    for setting in _settings(statement, source, given, is_alone=keys == ["formula"]):
        is_futile = failures and type(failures[-1]) is _FirstValuesError and "imaginary" not in setting
        if setting not in tried and not is_futile:
            tried.append(setting)
            try:
                found = _certify(statement, setting | known, [_PARTS[k] for k in keys], work)
                return found | {"proof": pruned(found["proof"])}
            except FalseError:
                raise
            except RejectedError as error:
                failures.append(error)
    raise failures[0]


def _settings(statement: Mapping[str, Any], source: str, given: list[Any], is_alone: bool) -> Iterator[Document]:
    """The bases of q-functions; or lemmas for the sums that are slow to telescope, then for all, then for none.

    If a formula ``is_alone`` to be proved, a trusted recurrence of its series comes first.
    """
    if bases := bases_for(_formulas(statement)):
        yield from ({"base": base} for base in bases)
        return
    if is_alone and (calls := _open_sums(read(statement["formula"]))) and (trusted := trusted_series(calls)):
        yield {"lemmas": [*given, *trusted]}
    for every, is_usual in product((True, False) if _is_long(statement) else (False, True), (True, False)):
        lemmas = given
        if SUM.search(source):
            from solver.evidence.multisums import lemmas_for

            lemmas = lemmas_for(source, every, given, is_usual, statement if is_alone and is_usual else None)
        yield {"lemmas": lemmas} if lemmas else {}
    yield {"lemmas": given} if given else {}
    if names := sorted(set[str]().union(*map(_beside_i, _formulas(statement)))):
        yield {"imaginary": names} | ({"lemmas": given} if given else {})


def _is_long(statement: Mapping[str, Any]) -> bool:
    """Whether it has a recurrence of so high an order that every sum is slow to telescope."""
    if "recurrence" not in statement or "definition" in statement or not SUM.search(statement.get("formula", "")):
        return False
    shifts = linear_coefficients(described(statement["recurrence"]).equation.left)
    return max(shifts) - min(shifts) > TELESCOPED_ORDER


def _beside_i(e: Node) -> set[str]:
    """The parameters that are multiplied by I. Denominators are kept real, so with I they have twice the degree."""
    if e.head in ("Number", "Symbol", "Constant"):
        return set()
    has_i = e.head == "Mul" and any(arg.head == "Constant" and arg.args[0] == "I" for arg in e.args)
    own = {arg.args[0] for arg in e.args if has_i and arg.head == "Symbol"}
    return own.union(*map(_beside_i, e.args)) & e.names - N.names


def _formulas(statement: Mapping[str, Any]) -> list[Node]:
    """Those that a statement gives for sequences, and the right sides of its other descriptions."""
    sides = [described(statement[key]).equation.right for key in ("definition", "first", "second") if key in statement]
    return [*sides, read(statement["formula"])] if "formula" in statement else sides


def _needs_steps(e: Node, indices: frozenset[str]) -> bool:
    """Whether it holds a series, or a sum whose terms mix its index with an outer one, perhaps in a definition."""
    if e.is_polynomial or e.head == "Constant":
        return False
    if e.head == "Sum":
        body, (k, low, _) = e.args[0], e.args[1].args
        if not body.names & indices:
            return _needs_steps(body, indices | k.names)
        parts = None if low.names & indices else in_factors(body, k.args[0], {*indices})
        return not parts or any(_needs_steps(f, indices | k.names) for pair in parts for f in pair)
    if e.head in ("Add", "Mul", "Pow"):
        return any([_needs_steps(arg, indices) for arg in e.args if not arg.is_polynomial])  # noqa: C419
    if PRIMITIVES.get(e.head) in (hypergeometric, qhyper):
        return True
    if "definition" in entries().get(e.head, ()) and (own := fact(e.head)).formula is not None:
        moving = frozenset(name for name, arg in zip(own.arguments, e.args, strict=False) if arg.names & indices)
        if moving and _needs_steps(own.formula, moving):
            return True
    return any(_needs_steps(arg, indices) for arg in e.args)


def _open_sums(e: Node) -> list[Node]:
    """The outermost calls in n that need steps, with the series for a function that is defined by one."""
    if e.head in ("Add", "Mul", "Pow") and not e.is_polynomial:
        return [call for arg in e.args for call in _open_sums(arg)]
    if "n" not in e.names or not _needs_steps(e, N.names):
        return []
    if "Sum" not in entries().get(e.head, {}).get("definition", "Sum") and (own := fact(e.head)).formula:
        return _open_sums(put(own.formula, dict(zip(own.arguments, e.args, strict=False))))
    return [e]


def _certify(statement: Mapping[str, Any], known: Document, parts: list[str], work: int | None) -> Document:
    proof: Document = {**(known and deepcopy(known)), **{part: {} for part in parts}}
    certificate = {"format": FORMAT, "version": VERSION, "statement": statement, "facts": [], "proof": proof}
    if parts == ["formula"] and (moduli := _CLASS.findall(statement["formula"])):
        proof["formula"]["period"] = bounded(lcm(*map(int, moduli)), DEGREE, "a period")
    if not parts or "lemmas" in known or not any(_needs_steps(e, N.names) for e in _formulas(statement)):
        try:
            return _by_classes(certificate, parts)
        except FalseError:
            raise
        except RejectedError as error:
            if not parts:
                raise
            if parts == ["formula"] and "values_below" in proof["formula"]:
                return _with_constant_steps(certificate, error)
    if parts == ["formula"]:  # most steps hold as they are drafted, and the checker is the first to apply them
        drafted: list[Document] = []
        try:
            return _by_drafts(certificate, work, drafted)
        except RejectedError as error:
            if not drafted or isinstance(error, FalseError):
                raise
    return _with_steps(certificate, parts, work)


def _by_drafts(certificate: Document, work: int | None, drafted: list[Document]) -> Document:
    """A draft does not look at the ends of its ranges, so it is the checker that may ask for a period."""
    evidence = certificate["proof"]["formula"]
    while True:
        proof = deepcopy(certificate["proof"]) | {"formula": evidence}
        try:
            return _with_steps(certificate | {"proof": proof}, ["formula"], work, drafted)
        except ResidueError as error:
            if error.level or "values_below" in proof["formula"]:
                raise
            evidence = {"period": bounded(proof["formula"].get("period", 1) * error.period, DEGREE, "a period")}


def _with_constant_steps(certificate: Document, objection: RejectedError) -> Document:
    """The formula satisfies the recurrence, and only its first values are in doubt."""
    try:
        if steps := _found(certificate, "formula", _Goal.steps):
            certificate["proof"]["formula"]["constant_steps"] = steps
            return _by_classes(certificate, ["formula"])
    except (FalseError, TooLargeError):
        raise
    except RejectedError as error:
        objection = error
    is_trusted = any(lemma["rule"] == "contiguous" for lemma in certificate["proof"].get("lemmas", ()))
    raise _FirstValuesError(str(objection)) if is_trusted else objection


def _with_steps(
    certificate: Document, parts: list[str], work: int | None, drafted: list[Any] | None = None
) -> Document:
    statement, proof = certificate["statement"], certificate["proof"]
    for part in parts:
        if part == "formula" and "definition" in parts and len({*map(shape, _formulas(statement))}) == 1:
            proof[part] = deepcopy(proof["definition"])
            continue
        try:
            proof[part] = _found(certificate, part, partial(_Goal.evidence, drafted=drafted), work)
        except FalseError as error:  # in the ring, that may be the fault of the search
            raise RejectedError(str(error)) from None
    for part in parts:
        try:
            check(certificate, True, stops.EVIDENCE_WORK)
            return certificate
        except (FalseError, TooLargeError):
            raise
        except RejectedError:
            if "values_below" in proof[part] and (steps := _found(certificate, part, _Goal.steps)):
                proof[part]["constant_steps"] = steps
            elif part == parts[-1]:
                raise
    check(certificate, True, stops.EVIDENCE_WORK)
    return certificate


def _by_classes(certificate: Document, parts: list[str]) -> Document:
    """Most formulas need no evidence but their period, which the checker asks for."""
    while True:
        try:
            check(certificate, True, stops.EVIDENCE_WORK)
            return certificate
        except ResidueError as error:
            evidence = next((e for part in parts if "values_below" not in (e := certificate["proof"][part])), None)
            if error.level or evidence is None:
                raise
            evidence["period"] = bounded(evidence.get("period", 1) * error.period, DEGREE, "a period")


def _found(certificate: Document, part: str, search: Callable[[_Goal], Any], work: int | None = None) -> Any:
    def run(theory: Theory) -> Any:
        theory.ring.field.allowed = work or stops.EVIDENCE_WORK
        return search(_Goal(certificate, part, theory))

    return with_room(run)


class _Goal:
    """One part of a proof, in a theory of its own."""

    def __init__(self, certificate: Document, part: str, theory: Theory) -> None:
        self.statement, self.proof, self.part = certificate["statement"], certificate["proof"], part
        statement, self.theory = self.statement, theory
        settings = (self.proof.get(key, default) for key, default in SETTINGS.items())
        prepare(self.theory, statement, *settings)
        self.first, self.theory.empty_sums = statement["valid_from"], part != "formula"
        if part == "difference":
            self.formula = goal_of(self.theory, statement, self.proof)
            return
        formula = read(statement["formula"]) if part == "formula" else None
        if formula is None:
            _, formula, self.first = described(statement["definition"]).equation
        self.theory.functions["#"] = ByFormula(formula, self.first, {}, self.theory.empty_sums)
        self.formula = residual(stated_sequence(statement).equation, "#")

    def _spelling(self, period: int) -> Spelling:
        taken = self._parameters() | called(self.statement)
        return Spelling(self.theory, period, taken, self.proof.setdefault("let", {}))

    def _parameters(self) -> set[str]:
        keys = self.statement.keys() & {"recurrence", "definition", "first", "second"}
        sides = [described(self.statement[key]) for key in keys]
        nodes = [e for side in sides for e in (*side.equation[:2], *side.values.values())]
        nodes += map(read, (self.statement.get("formula", "0"), *self.statement.get("values", {}).values()))
        return set().union(*(e.names for e in nodes))

    def _tidy(self) -> None:
        if not self.proof["let"]:
            del self.proof["let"]

    def evidence(self, drafted: list[Any] | None) -> Document:
        from solver.evidence.goals import evidence_for

        found = evidence_for(self.formula, self._spelling, self.proof[self.part].get("period", 1), drafted)
        self._tidy()
        return found

    def steps(self) -> list[Document]:
        """Those for the values that are compared."""
        from solver.evidence.goals import constant_steps

        context, indices = Context(self.theory), range(self.first, self.proof[self.part]["values_below"])
        if self.part == "difference":
            gaps = (context.value(self.formula, {"n": ONE * n}) for n in indices)
        else:
            sequence = ByRecurrence(context, stated_sequence(self.statement))
            gaps = (context.value(Node("#", number(n)), {}) - sequence.term(n) for n in indices)
        found = constant_steps(context, self._spelling(1), gaps)
        self._tidy()
        return found
