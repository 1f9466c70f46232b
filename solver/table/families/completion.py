"""Val and Gquo for a family file that leaves them out."""

from __future__ import annotations

from typing import Any

from solver.formulas.constants import plain_constant
from solver.formulas.describe import gquo_expr
from solver.formulas.text import text
from solver.operators.local.quotient import gquo
from solver.operators.local.singularities import essential_singularities
from solver.table.families.family import fault, read_family
from solver.table.families.invariants import generic_operator


def completed(file: str, data: Any) -> Any:
    """The data of a file, with the invariants that it lacks computed from its operator."""
    if not isinstance(data, dict) or "operator" not in data or ("val" in data and "gquo" in data):
        return data
    operator, found = generic_operator(read_family(file, {"val": [], "gquo": 1, **data})), dict(data)
    if "val" not in data:
        singular = essential_singularities(operator)
        if any(s.prime.degree() > 1 for s in singular):
            raise fault(file, "operator", "its singular points must be linear in the shifts")
        found["val"] = [[text(plain_constant(s.field, -s.prime[0])), s.spread] for s in singular]
    if "gquo" not in data:
        found["gquo"] = text(gquo_expr(max(gquo(operator).elements(), key=lambda element: element.valuation)))
    return found
