"""Sets of indices as people write them: n >= 2, 1 <= n <= 5, i = 0..5, n = 0, 1, and n = 1, 2, 3, ...."""

from __future__ import annotations

from collections.abc import Sequence

from solver import limits
from solver.errors import InputError
from solver.formulas.parsing.parser import Parser
from solver.formulas.parsing.tokens import DOTS, RELATIONS, Token, closing, error_at, outside_brackets, split_at
from solver.read.text.clauses import ended
from solver.records import record

# The least member of a named set. Whether N holds 0 is a matter of taste, so it bounds nothing.
_SETS = {"Z": None, "N": None, "N0": 0, "N*": 1, "N+": 1, "Z+": 1, "N1": 1, "N>0": 1, "Z>0": 1, "Z>=0": 0, "Z>=1": 1}


@record(frozen=True)
class Range:
    """The indices from ``low`` to ``high``, where None is no bound; or else just those that are ``listed``."""

    token: Token  # where it is stated
    low: int | None = None
    high: int | None = None
    listed: Sequence[int] = ()


def bad_range(source: str, token: Token, index: str) -> InputError:
    return error_at(source, token.start, f"a range must have the form {index} >= k or {index} > k, with an integer k")


def read_range(source: str, tokens: list[Token], variable: str) -> Range:
    first, words = tokens[0], [token.text for token in tokens]
    if words == [variable]:
        return Range(first)
    if words[:2] == [variable, "in"] and len(words) > 2:
        named = "".join(w for w in words[2:] if w not in "_^{}()").translate({ord("ℕ"): "N", ord("ℤ"): "Z"})
        if named in _SETS:
            return Range(first, _SETS[named])
        if words[2] == "{" and closing(ended(tokens), 2) == len(tokens) - 1:
            return _listed(source, first, tokens[3:-1], variable)
    if words[:2] == [variable, "="]:
        return _listed(source, first, tokens[2:], variable)
    sides = split_at(tokens, *RELATIONS)
    relations = [token.text for _, token in outside_brackets(tokens) if token.text in RELATIONS]
    place = next((i for i, side in enumerate(sides) if [t.text for t in side] == [variable]), None)
    if place is None or not relations or len({r[0] for r in relations}) > 1 or max(place, len(relations) - place) > 1:
        raise bad_range(source, first, variable)
    bounds: dict[bool, int] = {}
    for i, relation in enumerate(relations):
        above = (relation[0] == "<") == (i == place)
        bound = _integer(source, first, sides[i + (i == place)], variable)
        bounds[above] = bound + (len(relation) == 1) * (-1 if above else 1)
    return Range(first, bounds.get(False), bounds.get(True))


def _integer(source: str, at: Token, tokens: list[Token], variable: str) -> int:
    if not tokens or any(token.kind == "name" for token in tokens):
        raise bad_range(source, at, variable)
    e = Parser(source, ended(tokens)).whole()
    if e.head != "Number" or e.args[1] != 1:
        raise bad_range(source, at, variable)
    if abs(e.args[0]) > limits.INDEX:
        raise InputError(f"a range reaches beyond ±{limits.INDEX}, which is the limit")
    return int(e.args[0])


def _listed(source: str, at: Token, tokens: list[Token], variable: str) -> Range:
    items: list[int | None] = []
    for item in split_at(tokens, ","):
        parts = split_at(item[2:] if [t.text for t in item[:2]] == [variable, "="] else item, *DOTS, "to")
        for i, part in enumerate(parts):
            items += [None] * bool(i) + ([_integer(source, at, part, variable)] if part or len(parts) == 1 else [])
    if items[-1] is not None:
        return Range(at, listed=filled(source, at, items))
    indices = filled(source, at, items[:-1])
    if indices != list(range(indices[0], indices[0] + len(indices))):
        raise bad_range(source, at, variable)
    return Range(at, indices[0])


def filled(source: str, at: Token, items: Sequence[int | None]) -> list[int]:
    """A list of indices with its dots, given as None, filled in by the step before them."""
    if items and None not in items:
        return [item for item in items if item is not None]
    unclear = error_at(source, at.start, "it is not clear which indices the dots stand for")
    indices: list[int] = []
    for item, following in zip(items, [*items[1:], None], strict=False):
        if item is not None:
            indices.append(item)
            continue
        if not indices or following is None:
            raise unclear
        step = indices[-1] - indices[-2] if len(indices) > 1 else 1 if following > indices[-1] else -1
        if (following - indices[-1]) * step <= 0 or (following - indices[-1]) % step:
            raise unclear
        indices += range(indices[-1] + step, following, step)
        if len(indices) > limits.INDEX:
            raise InputError(f"there are more than {limits.INDEX} initial values, which is the limit")
    if not indices:
        raise unclear
    return indices
