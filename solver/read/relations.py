"""SymPy's lists and matrices of equations as relations, and the caller's values for relations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any

from solver import limits
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.writer import INDEX
from solver.lazy import pattern
from solver.read.from_sympy import SympyReader, is_sympy
from solver.read.values import read_index, read_value
from solver.recurrences.equation import Equation
from solver.recurrences.relations import (
    Relation,
    Relations,
    StatedValue,
    find_variable,
    related,
    stated_values,
    term,
    terms_of,
    zero_of,
)
from solver.recurrences.wording import with_heads

if TYPE_CHECKING:
    from solver.read.sympy_definitions import WiderReader

_TERM = pattern(r"\s*([^\W\d]\w*?)\s*(?:_?[(\[{](.+)[)\]}]|_(\w+)|([0-9]+))\s*")
_WHOLE = pattern(r"\s*[+-]?[0-9]+\s*")


def finished_relations(relations: Relations) -> Relations:
    """The relations checked against the limits, and in the order of their text."""
    from solver.read.definitions import standard

    equations = tuple(Relation(standard(e), start, end and standard(end)) for e, start, end in relations.equations)
    return replace(relations, equations=equations, values=tuple(map(_finished_value, relations.values)))


def _finished_value(stated: StatedValue) -> StatedValue:
    from solver.read.definitions import standard

    name, at, value = stated
    return StatedValue(name, at if at == ex.INFINITY else standard(at), standard(value))


def is_matrix(value: Any) -> bool:
    return getattr(value, "is_Matrix", False) is True


def has_functions(value: Any) -> bool:
    """Whether it is a SymPy object with an undefined function, or an equation."""
    if not (is_sympy(value) or is_matrix(value)):
        return False
    import sympy

    return isinstance(value, sympy.Eq) or bool(value.atoms(sympy.core.function.AppliedUndef, sympy.Indexed))


def read_sympy_relations(given: Any, functions: Sequence[Any] = ()) -> Relations | Equation | None:
    """An equation, or an expression that is zero; a collection or a matrix of those; or the M of v(n+1) = M v(n).

    If the unknown ``functions`` are named, such as [x, y], any other is a given function. If they are not, one
    equation in two functions gives None. One linear recurrence with its values is an `Equation`.
    """
    from solver.read.sympy_definitions import WiderReader

    reader = WiderReader()
    is_listed = isinstance(given, Iterable) and not is_matrix(given)
    items = sorted(given, key=str) if isinstance(given, set | frozenset) else list(given) if is_listed else [given]
    vectors: dict[str, tuple[str, ...]] = {}
    chains = [sides for item in items for sides in _chains(item, reader, vectors)]
    heads = (node.head for sides in chains for side in sides for node in ex.walk(side))
    found = [head[1:] for head in dict.fromkeys(heads) if head[0] == ex.UNDEFINED]
    names = [*dict.fromkeys([*(part for parts in vectors.values() for part in parts), *found])]
    if missing := [function for function in functions if str(function) not in names]:
        raise InputError(f"no equation has a term of {missing[0]}")
    names = [*map(str, functions)] or names
    index = find_variable(chains, names)
    stated = [stated_values(sides, names, index) for sides in chains]
    equations = [Relation(zero_of(sides)) for sides, values in zip(chains, stated, strict=True) if values is None]
    if len(equations) == 1 and len(names) > 1 and not functions:
        return None
    relations = related(names, equations, [value for values in stated for value in values or ()], index)
    relations = replace(relations, vectors=vectors, symbols=reader.renamed(Equation({}, index=index)))
    return relations.as_equation() if relations.is_plain else finished_relations(relations)


def _chains(item: Any, reader: WiderReader, vectors: dict[str, tuple[str, ...]]) -> list[list[Expr]]:
    from solver.read.text.spellings.arrays import DOT, componentwise

    if not (is_sympy(item) or is_matrix(item)):
        raise InputError(f"equations must be all text or all SymPy objects, and one is a {type(item).__name__}")
    if getattr(item, "is_Boolean", False) and not item.is_Equality and not item.is_Symbol:
        raise InputError(
            f"an equation is {str(item)[:40]}; SymPy may have decided it, as it does for a term and a matrix, "
            "unless evaluate=False is given"
        )
    if getattr(item, "is_Relational", False) and not item.is_Equality:
        raise InputError("a recurrence must be an equation, not an inequality")
    sides = [_array(side, reader) for side in (item.args if getattr(item, "is_Equality", False) else [item])]
    matrix = sides[-1] if sides[-1].head == "Tuple" and sides[-1].args[0].head == "Tuple" else None
    if matrix is None:
        return componentwise(sides, {})
    name = sides[0].head[1:] if sides[0].head[0] == ex.UNDEFINED else "v"
    parts = vectors.setdefault(name, tuple(f"{name}{i + 1}" for i in range(len(matrix.args))))
    if len(sides) == 1:
        return componentwise([term(name, ex.add(INDEX, ex.ONE)), ex.call(DOT, matrix, term(name, INDEX))], vectors)
    if not all(_is_multiple(entry, name) for row in matrix.args for entry in row.args) or len(parts) != len(
        matrix.args[0].args
    ):
        raise InputError(f"a matrix recurrence must have the form {name}(n + 1) = M*{name}(n), with a square matrix M")
    heads = [{ex.UNDEFINED + name: ex.UNDEFINED + part} for part in parts]
    rows = [ex.add(*map(with_heads, row.args, heads)) for row in matrix.args]  # SymPy has multiplied each entry
    return componentwise([sides[0], ex.call("Tuple", *rows)], vectors)


def _is_multiple(entry: Expr, name: str) -> bool:
    return entry == ex.ZERO or all(len([*terms_of(part, [name])]) == 1 for part in ex.summands(entry))


def _array(value: Any, reader: SympyReader) -> Expr:
    """A matrix with one row or one column is a vector."""
    if not is_matrix(value):
        return reader(value)
    if not 0 < min(value.shape) <= max(value.shape) <= limits.SEQUENCES:
        raise InputError(f"a matrix must have from 1 to {limits.SEQUENCES} rows and columns, which is the limit")
    rows = [ex.call("Tuple", *(reader(value[i, j]) for j in range(value.cols))) for i in range(value.rows)]
    return ex.call("Tuple", *(rows if min(value.shape) > 1 else (entry for row in rows for entry in row.args)))


def has_symbolic_index(values: Any) -> bool:
    """Whether initial values have a key such as N or p(N), so that a linear recurrence needs `read_values` too."""

    def is_symbolic(key: Any) -> bool:
        if not isinstance(key, str):
            return bool(is_sympy(key) and (key.free_symbols or any(atom.is_infinite for atom in key.atoms())))
        found = _TERM.fullmatch(key)
        return re.search(r"[^\W\d]", (found[2] or found[3] or found[4]) if found else key) is not None

    return isinstance(values, Mapping) and any(map(is_symbolic, values))


def read_values(source: Relations | Equation, values: Any, offset: Any) -> Relations:
    """The relations with the caller's values among their own. It is `read_initial` for relations.

    A list gives the first sequence from the offset on. A mapping's keys are indices of the first sequence; terms, such
    as "x(0)" or SymPy's x(0); or names, each with a list, a mapping, or the one value at the offset.
    The value of a vector is a list.
    """
    relations = source if isinstance(source, Relations) else Relations.of(source)
    reader, first = SympyReader(), read_index(offset, "the offset")
    name = next((v for v, parts in relations.vectors.items() if relations.names[0] in parts), relations.names[0])
    found = _Values(relations, reader, first).of(name, values, True) if values is not None else iter(())
    if len(given := list(islice(found, limits.INDEX + 1))) > limits.INDEX:
        raise InputError(f"there are more than {limits.INDEX} initial values, which is the limit")
    symbols = {**reader.renamed(Equation({}, index=relations.index)), **relations.symbols}
    return replace(relations.with_values([*map(_finished_value, given)]), symbols=symbols)


def _is_list(value: Any) -> bool:
    return is_matrix(value) or (isinstance(value, Iterable) and not isinstance(value, str | bytes | set | frozenset))


class _Values:
    def __init__(self, relations: Relations, reader: SympyReader, first: int) -> None:
        self.vectors, self.reader, self.first = relations.vectors, reader, first
        self.names = (*relations.names, *relations.vectors)

    def of(self, name: str, values: Any, is_outer: bool = False) -> Iterator[StatedValue]:
        """Those of one sequence. The keys of the outer mapping may name others."""
        if isinstance(values, Mapping):
            for key, value in values.items():
                own, at = self._key(key, name, is_outer)
                yield from self.of(own, value) if at is None else self._at(own, at, value)
        elif not _is_list(values) and is_outer:
            raise InputError(f"initial values must be a list or a mapping, not {type(values).__name__}")
        else:
            listed = list(islice(values, limits.INDEX + 1)) if _is_list(values) else [values]
            listed = [listed] if name in self.vectors and listed and not _is_list(listed[0]) else listed
            for index, value in enumerate(listed, self.first):
                yield from self._at(name, ex.number(index), value)

    def _key(self, key: Any, name: str, is_outer: bool) -> tuple[str, Expr | None]:
        """The sequence that a key means, and its index unless it is only a name."""
        if type(key) is int:
            return name, ex.number(key)
        if is_outer and str(key) in self.names:
            return str(key), None
        if has_functions(key) and not isinstance(key, type) and (key.is_Function or key.is_Indexed):
            own, arguments = (key.base, key.indices) if key.is_Indexed else (key.func, key.args)
            name, key = str(own), arguments[0] if len(arguments) == 1 else arguments
        elif isinstance(key, str) and (found := _TERM.fullmatch(key)) and (found[2] or found[1] in self.names):
            name, key = found[1], found[2] or found[3] or found[4]
        elif is_outer and len(self.names) > 1 and not _WHOLE.fullmatch(str(key)):
            name = str(key)[:20]
        if name not in self.names:
            raise InputError(f"{name} is none of the sequences, which are {', '.join(self.names)}")
        if str(key) == "oo":
            return name, ex.INFINITY
        return name, read_value(key, f"the index {str(key)[:20]}", self.reader)

    def _at(self, name: str, at: Expr, value: Any) -> Iterator[StatedValue]:
        parts = self.vectors.get(name, [name])
        entries = list(islice(value, len(parts) + 1)) if name in self.vectors and _is_list(value) else [value]
        if len(entries) != len(parts):
            raise InputError(f"a value of {name} must be a list of {len(parts)} components")
        for part, entry in zip(parts, entries, strict=True):
            yield StatedValue(part, at, read_value(entry, f"a value of {part}", self.reader))
