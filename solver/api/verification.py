"""Proving a saved certificate again, without any search."""

from __future__ import annotations

import os
from collections.abc import Mapping
from copy import copy
from functools import partial
from random import Random
from typing import Any

from solver.api.types.certificate import Certificate, establish, passes_from
from solver.api.types.result import Result
from solver.errors import CertificateError, InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.proofs.derivation import ClosedDerivation, Derivation, Origin
from solver.proofs.induction import ProductDerivation, is_first_order
from solver.proofs.sections import SectionDerivation
from solver.proofs.stored.document import build, load, read_sequence, statement
from solver.proofs.stored.exact import from_tree, require, whole
from solver.proofs.stored.loading import FormDecoder, MissingFamilyError
from solver.proofs.tower import TowerDerivation, TowerEquation
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic, read_recurrence
from solver.recurrences.problem import Found, Problem, Setting
from solver.recurrences.recurrence import UnsupportedError, exact_values
from solver.recurrences.terms import Terms
from solver.table.index import Folders, folder_list, open_table
from solver.towers.constants import with_roots

# What the algebra raises for data that no proof has.
_MALFORMED = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    NotExactError,
    RuntimeError,
    StopIteration,
    TypeError,
    UnsolvedError,
    UnsupportedError,
    ValueError,
)
_PROBES, _REACH = 4, 25  # the indices at which the spelling of another build is compared


def verify(file: str | os.PathLike[str], *, families: Folders = None) -> Result:
    """Prove the statement of a saved certificate again, and return it as a `Result`.

    Nothing is searched for. The formula is written anew from the proof, and must be the stated one.
    ``families`` gives the family files that the proof needs beside the built-in ones.
    Raises `CertificateError` if the certificate was changed or proves something else.
    """
    folders = None if families is None else folder_list(families)
    open_table(folders)
    content = load(file)
    try:
        derivation, valid_from = _proved(content, folders)
        confirmed_by = None if content["confirmed_by"] is None else whole(content["confirmed_by"], 2**63)
    except (CertificateError, MissingFamilyError):
        raise
    except (InputError, LimitError) as error:
        raise CertificateError(str(error)) from None
    except _MALFORMED as error:
        raise CertificateError(f"its proof is malformed ({type(error).__name__}: {error!s:.80})") from None
    equation, given, _ = derivation.origin
    return Result(
        status="solved",
        family=derivation.family,
        valid_from=valid_from,
        certificate=Certificate(partial(_derivation, content, folders), valid_from, {}, derivation, confirmed_by),
        conjecture=confirmed_by is not None,
        confirmed_by=confirmed_by,
        recurrence=str(equation),
        _expr=derivation.formula,
        _conditions=derivation.conditions(),
        _equation=equation,
        _given=given,
    )


def _derivation(content: Mapping[str, Any], folders: Folders) -> Derivation:
    return _proved(content, folders)[0]


def _proved(content: Mapping[str, Any], folders: Folders) -> tuple[Derivation, int]:
    (equation, given), proof, stated = read_sequence(content["sequence"]), content["proof"], content["statement"]
    constants = [(from_tree(entry["constant"]), entry["independent"]) for entry in proof.get("constants", ())]
    require(not any("n" in ex.free_names(e) for e, _ in constants), "a constant depends on the index")
    labels = [e for e, independent in constants if independent]

    def attempt(scope: Scope) -> tuple[Derivation, int]:
        derivation: Derivation
        if proof["method"] == "closed forms":
            derivation = _from_forms(Origin(equation, given, scope), labels, proof, folders)
        else:
            derivation = _from_formula(equation, given, proof, str(stated["family"]))
        derivation.origin = Origin(equation, given, scope)
        if (valid_from := establish(derivation)) is None:
            raise CertificateError("its proof does not hold")
        _compare(derivation, valid_from, content)
        return derivation, valid_from

    return with_constants(attempt, constants)


def _from_forms(origin: Origin, labels: list[Expr], proof: Any, folders: Folders) -> Derivation:
    equation, given, scope = origin
    values = exact_values(equation, scope, given)
    recurrence = read_recurrence(equation, scope)
    terms = Terms(recurrence, values)
    setting = Setting(equation.writer(min(values, default=0), *given.values()), folders)
    decoder, entries = FormDecoder(scope, labels, proof, setting), iter(proof["forms"])

    def stored(_setting: Setting, _problem: Problem) -> Found:
        entry = next(entries)
        found = Found(decoder.form(entry["form"]), whole(entry["from"], 2**63))
        require(found.form.field == scope.field, "a closed form lies over the wrong field")
        return found

    if isinstance(recurrence, Periodic):
        return SectionDerivation(setting, recurrence, terms, stored)
    return ClosedDerivation(setting, Problem(recurrence.operator, recurrence.right, terms, terms.regular), stored)


def _from_formula(equation: Equation, given: Mapping[int, Expr], proof: Any, family: str) -> Derivation:
    if proof["method"] == "induction":
        require(is_first_order(equation), "the recurrence is not of order 1")
        return ProductDerivation(equation.writer(0, *given.values()), equation, given)
    require(proof["method"] == "tower", "the method of its proof is unknown")
    formula, start = from_tree(proof["formula"]), whole(proof["from"])
    return with_roots(lambda scope: TowerDerivation(TowerEquation.read(equation, scope), given, formula, start, family))


def _compare(derivation: Derivation, valid_from: int, content: Mapping[str, Any]) -> None:
    """Another build may have spelled the formula differently; that spelling can only be compared with terms."""
    ours, stated = statement(derivation, valid_from), content["statement"]
    if content["build"] == build():
        differing = [key for key in ours if ours[key] != stated[key]]
        require(not differing, f"its proof does not give the stated {' and '.join(differing)}")
    elif ours != stated:
        other, first = copy(derivation), whole(stated["valid_from"], 2**63)
        other.formula = from_tree(content["proof"]["formula"])
        further = Random(content["sha256"]).sample(range(other.start, other.start + _REACH), _PROBES)
        require(passes_from(other, first, further), "the stated formula does not give the terms")
