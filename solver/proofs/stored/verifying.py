"""Proving a saved certificate again, without any search."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from random import Random
from typing import Any

from solver.errors import CertificateError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import Scope
from solver.proofs.check import establish, passes_from
from solver.proofs.derivation import Derivation, Origin
from solver.proofs.induction import ProductDerivation, is_first_order
from solver.proofs.reduction import Reduction
from solver.proofs.stored.document import build, read_sequence, statement
from solver.proofs.stored.exact import from_tree, require, whole
from solver.proofs.stored.loading import FormDecoder
from solver.proofs.tower import TowerDerivation, TowerEquation
from solver.recurrences.equation import Equation
from solver.recurrences.problem import Found
from solver.table.index import Folders
from solver.towers.constants import with_roots

_PROBES, _REACH = 4, 25  # the indices at which the spelling of another build is compared


def proved_again(content: Mapping[str, Any], folders: Folders) -> tuple[Derivation, int]:
    (equation, given), proof, stated = read_sequence(content["sequence"]), content["proof"], content["statement"]
    constants = [(from_tree(entry["constant"]), entry["independent"]) for entry in proof.get("constants", ())]
    require(not any("n" in ex.free_names(e) for e, _ in constants), "a constant depends on the index")
    labels = [e for e, independent in constants if independent]

    def attempt(scope: Scope) -> tuple[Derivation, int]:
        origin = Origin(equation, given, scope)
        if proof["method"] == "closed forms":
            derivation = _from_forms(origin, labels, proof, folders)
        else:
            derivation = _from_formula(equation, given, proof, str(stated["family"]))
        derivation.origin = origin
        if (valid_from := establish(derivation)) is None:
            raise CertificateError("its proof does not hold")
        _compare(derivation, valid_from, content)
        return derivation, valid_from

    return with_constants(attempt, constants)


def _from_forms(origin: Origin, labels: list[Expr], proof: Any, folders: Folders) -> Derivation:
    reduction = Reduction(origin, folders)
    decoder = FormDecoder(origin.scope, labels, proof, reduction.setting)
    found = [Found(decoder.form(entry["form"]), whole(entry["from"], 2**63)) for entry in proof["forms"]]
    require(all(f.form.field == origin.scope.field for f in found), "a closed form lies over the wrong field")
    return reduction.written(found)


def _from_formula(equation: Equation, given: Mapping[int, Expr], proof: Any, family: str) -> Derivation:
    if proof["method"] == "induction":
        require(is_first_order(equation), "the recurrence is not of order 1")
        return ProductDerivation(equation, given)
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
