"""The text of a formula as MathML.

Formulas are written in Python's syntax, so `ast` gives their trees without running anything, and in the order in
which they were written. Whatever is not understood is left to the caller to show as text.
"""

from __future__ import annotations

import ast
import re
import warnings

from solver.bulk.report import notation
from solver.bulk.report.notation import TIMES, fenced, operator, row, tag

_LONGEST = 5000
_ALPHABET = re.compile(r"[\w ()*/+,'-]+")
_SUM, _PRODUCT, _FUNCTION, _ATOM = range(4)  # how tightly a piece holds together
_BIG = {"Sum": "∑", "Product": "∏"}

Piece = tuple[str, int]


def mathml(formula: str) -> str | None:
    """A ``math`` element, or None if the text is too long or no formula."""
    if len(formula) > _LONGEST or not _ALPHABET.fullmatch(formula):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(formula, mode="eval")
        return f'<math displaystyle="true">{_write(tree.body)}</math>'
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _write(node: ast.expr, tightness: int = _SUM) -> str:
    markup, own = _piece(node)
    return markup if own >= tightness else fenced(markup)


def _piece(node: ast.expr) -> Piece:
    match node:
        case ast.Constant(value=True):
            return tag("mtext", "otherwise"), _ATOM
        case ast.Constant(value=int(value)) if value is not False:
            return tag("mn", str(value)), _ATOM
        case ast.Name(id=name) | ast.Call(func=ast.Name(id="Symbol"), args=[ast.Constant(value=str(name))]):
            return notation.symbol(name), _ATOM
        case ast.Tuple(elts=parts):
            return fenced(_listed(parts)), _ATOM
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            return _sum(node), _SUM
        case ast.BinOp(op=ast.Mult() | ast.Div()) | ast.UnaryOp(op=ast.USub()):
            return _product(node)
        case ast.BinOp(left=base, op=ast.Pow(), right=exponent):
            return tag("msup", _write(base, _ATOM), _write(exponent)), _FUNCTION
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]):
            return _call(name, args)
    raise ValueError("not a formula")


def _listed(nodes: list[ast.expr]) -> str:
    return row(operator(",").join(map(_write, nodes)))


def _sum(node: ast.expr) -> str:
    parts = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        parts.append(operator("+" if isinstance(node.op, ast.Add) else "−") + _write(node.right, _PRODUCT))
        node = node.left
    return row(_write(node), *reversed(parts))


def _factors(node: ast.expr) -> list[ast.expr]:
    factors = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
        factors.append(node.right)
        node = node.left
    return [node, *reversed(factors)]


def _product(node: ast.expr) -> Piece:
    below: list[ast.expr] = []
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
        below, node = _factors(node.right), node.left
    above, sign = _factors(node), ""
    if isinstance(above[0], ast.UnaryOp) and isinstance(above[0].op, ast.USub):
        above[0], sign = above[0].operand, operator("−")
    if below:
        top, bottom = (_write(side[0]) if len(side) == 1 else _juxtaposed(side) for side in (above, below))
        body = tag("mfrac", top, bottom)
    else:
        body = _juxtaposed(above)
    return (row(sign, body), _SUM) if sign else (body, _PRODUCT)


def _juxtaposed(factors: list[ast.expr]) -> str:
    """A product. A dot keeps digits apart, and brackets end the reach of a big operator."""
    parts: list[str] = []
    for place, factor in enumerate(factors, 1):
        markup = _write(factor, _PRODUCT if place == len(factors) else _FUNCTION)
        if parts:
            parts.append(operator("⋅") if re.match(r"(<m(row|sup|frac)>)*<mn>", markup) else TIMES)
        parts.append(markup)
    return row(*parts)


def _call(name: str, args: list[ast.expr]) -> Piece:
    match name, args:
        case "sqrt", [x]:
            return tag("msqrt", _write(x)), _FUNCTION
        case "exp", [x]:
            return tag("msup", notation.symbol("E"), _write(x)), _FUNCTION
        case "factorial" | "factorial2", [x]:
            return row(_write(x, _ATOM), notation.postfix("!" if name == "factorial" else "!!")), _FUNCTION
        case "binomial", [top, bottom]:
            return fenced(f'<mfrac linethickness="0">{_write(top)}{_write(bottom)}</mfrac>'), _ATOM
        case "rf", [x, count]:
            return tag("msub", fenced(_write(x)), _write(count)), _FUNCTION
        case _, [x] if name in notation.BRACKETS:
            return fenced(_write(x), *notation.BRACKETS[name]), _ATOM
        case _, [left, right] if name in notation.RELATIONS:
            return row(_write(left), operator(notation.RELATIONS[name]), _write(right)), _SUM
        case "Not", [ast.Call(func=ast.Name(id="Contains"), args=[element, domain])]:
            return row(_write(element), operator("∉"), _write(domain)), _SUM
        case "Mod", [x, modulus]:
            return row(_write(x, _FUNCTION), notation.MOD, _write(modulus, _FUNCTION)), _SUM
        case "hyper", [ast.Tuple(elts=upper), ast.Tuple(elts=lower), z]:
            return notation.hypergeometric([*map(_write, upper)], [*map(_write, lower)], _write(z)), _FUNCTION
        case "Sum" | "Product", [term, ast.Tuple(elts=[index, first, last])]:
            start = row(_write(index), operator("="), _write(first))
            return row(tag("munderover", operator(_BIG[name]), start, _write(last)), _write(term, _PRODUCT)), _PRODUCT
        case "RootSum", [polynomial, ast.Call(func=ast.Name(id="Lambda"), args=[_, term])]:
            roots = row(_write(polynomial), operator("="), tag("mn", "0"))
            return row(tag("munder", operator("∑"), roots), _write(term, _PRODUCT)), _PRODUCT
        case "Piecewise", _:
            return notation.cases([_branch(branch) for branch in args]), _SUM
    return notation.function(name, [*map(_write, args)]), _FUNCTION


def _branch(node: ast.expr) -> tuple[str, str]:
    match node:
        case ast.Tuple(elts=[value, condition]):
            return _write(value), _write(condition)
    raise ValueError("not a branch")
