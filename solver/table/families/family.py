"""Families of base equations, and the reading of their files. A file is data: nothing in it is executed."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from functools import partial
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.formulas.parsing.parser import parse
from solver.formulas.text import text
from solver.formulas.vocabulary import CONSTANTS
from solver.lazy import cached_property
from solver.records import record
from solver.table.families.directions import Conditions as Conditions
from solver.table.families.directions import Direction
from solver.table.families.directions import X as X
from solver.table.families.series import SERIES

FORMAT = 1
T = ex.symbol("t")
TESTS = ("integer", "not_integer", "natural", "not_natural", "zero", "nonzero", "positive", "not_positive")
_REQUIRED = ("format", "name", "operator", "val", "gquo")
_DESCRIPTIVE = ("family", "title", "source", "rank")
_OPTIONAL = (*_DESCRIPTIVE, "shifts", "argument", "let", "pairs", "finite", "recovery")
_STEEPEST = 6
FORCED = "right side"  # the recovery of the families that have one


class Pair(NamedTuple):
    """Two solutions whose Casoratian y1(x) y2(x+1) - y1(x+1) y2(x) is known and not zero."""

    solutions: tuple[Expr, Expr]
    casoratian: Expr
    when: Conditions


class Finite(NamedTuple):
    """A solution whose values at the integers are rational in the parameters."""

    solution: Expr
    when: Conditions


class Forced(NamedTuple):
    """A right side, and a function that the operator takes to it.

    The parameters are recovered from the ``summand`` at order 1, and from the ``homogeneous`` family at order 2.
    """

    right: Expr
    solution: Expr
    when: Conditions
    summand: Expr | None
    homogeneous: str | None


@record(frozen=True, eq=False)
class Family:
    """A base equation of order 2, or one with a right side. Its shifts matter only modulo 1; its argument exactly."""

    file: str
    name: str
    family: str
    title: str
    source: str
    rank: int
    recovery: str
    shifts: tuple[Expr, ...]
    argument: Expr | None
    operator: Sequence[Expr]
    val: tuple[tuple[Expr, int], ...]
    gquo: Expr
    pairs: Sequence[Pair]
    finite: Sequence[Finite]
    direction: Direction | None = None  # if there is one, it gives Gquo, and the operator unless that is stated
    forced: Forced | None = None  # if there is one, the order may be 1, and no invariants are kept
    memo: dict[str, Any] = field(default_factory=dict)

    @property
    def parameters(self) -> tuple[Expr, ...]:
        return self.shifts if self.argument is None else (*self.shifts, self.argument)

    def fault(self, place: str, message: str) -> InputError:
        return fault(self.file, place, message)


def fault(file: str, place: str, message: str) -> InputError:
    """The error for one field of a family's file."""
    return InputError(f"{file}: {place}: {message}")


def spelled(name: str) -> str:
    """The name of a family as people read it: 2F0 for the stored 2f0."""
    return re.sub(r"^([0-9])f(?=[0-9]\b)", r"\1F", name)


def load_yaml(file: str, content: bytes) -> Any:
    """The data of a file, by the safe loader."""
    import yaml

    try:
        return yaml.safe_load(content)
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise InputError(f"{file}: not valid YAML: {error}") from None


class FamilyReader:
    def __init__(self, file: str) -> None:
        self.file = file
        self.names: set[str] = set()
        self.definitions: dict[Expr, Expr] = {}

    def of_type(self, place: str, value: Any, kind: type, count: int | None = None) -> Any:
        words = {dict: "a mapping", list: "a list", str: "text", int: "an integer"}
        if not isinstance(value, kind) or isinstance(value, bool):
            raise fault(self.file, place, f"must be {words[kind]}")
        if isinstance(value, int) and abs(value) > 10**6:
            raise fault(self.file, place, "must be at most a million")
        if count is not None and isinstance(value, list) and len(value) != count:
            raise fault(self.file, place, f"must have {count} entries, not {len(value)}")
        return value

    def mapping(
        self, place: str, value: Any, required: tuple[str, ...], optional: tuple[str, ...]
    ) -> Mapping[str, Any]:
        data: Mapping[str, Any] = self.of_type(place or "the file", value, dict)
        prefix, fields = f"{place}." if place else "", required + optional
        for key in data:
            if key not in fields:
                raise fault(self.file, f"{prefix}{key}", f"unknown field; the fields are {', '.join(fields)}")
        for key in required:
            if key not in data:
                raise fault(self.file, prefix + key, "missing")
        return data

    def declare(self, place: str, name: Any) -> Expr:
        self.of_type(place, name, str)
        if not (name.isascii() and name.isalnum() and name[0].isalpha()) or name in {"x", "t", *self.names, *CONSTANTS}:
            raise fault(self.file, place, f"{name!r} cannot be a name here")
        self.names.add(name)
        return ex.symbol(name)

    def formula(self, place: str, value: Any, variables: str = "") -> Expr:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise fault(self.file, place, "must be a formula; write fractions as 1/2")
        try:
            e = ex.substitute(parse(str(value), {*self.names, "x", "t"}), self.definitions)
        except InputError as error:
            raise fault(self.file, place, str(error)) from None
        if unknown := ex.free_names(e) - self.names - set(variables):
            raise fault(self.file, place, f"{min(unknown)} is not a parameter, and cannot occur here")
        return e

    def conditions(self, place: str, entry: Mapping[str, Any]) -> Conditions:
        place = f"{place}.when" if place else "when"
        tests = self.mapping(place, entry.get("when", {}), (), TESTS)
        return tuple(
            (test, self.formula(f"{place}.{test}", value))
            for test, values in tests.items()
            for value in self.of_type(f"{place}.{test}", values, list)
        )

    def pair(self, place: str, value: Any) -> Pair:
        entry = self.mapping(place, value, ("solutions", "casoratian"), ("when",))
        listed = self.of_type(f"{place}.solutions", entry["solutions"], list, 2)
        first, second = (self.formula(f"{place}.solutions[{i}]", y, "x") for i, y in enumerate(listed))
        casoratian = self.formula(f"{place}.casoratian", entry["casoratian"], "x")
        return Pair((first, second), casoratian, self.conditions(place, entry))

    def finite(self, place: str, value: Any) -> Finite:
        entry = self.mapping(place, value, ("solution",), ("when", "casoratian"))
        return Finite(self.formula(f"{place}.solution", entry["solution"], "x"), self.conditions(place, entry))

    def second_solution(self, place: str, entry: Mapping[str, Any]) -> Pair:
        """By reduction of order, from a finite solution that has no zeros from x = 0 on, and a Casoratian."""
        y = self.finite(place, entry).solution
        casoratian = self.formula(f"{place}.casoratian", entry["casoratian"], "x")
        j = ex.symbol("_j")
        summand = ex.substitute(ex.div(casoratian, ex.mul(y, ex.substitute(y, {X: ex.add(X, ex.ONE)}))), {X: j})
        total = ex.call("Sum", summand, ex.call("Tuple", j, ex.ZERO, ex.add(X, ex.MINUS_ONE)))
        return Pair((y, ex.mul(y, total)), casoratian, self.conditions(place, entry))

    def described(self, data: Mapping[str, Any]) -> dict[str, Any]:
        name = self.of_type("name", data["name"], str)
        texts = {
            key: self.of_type(key, data.get(key, "" if key == "source" else name), str) for key in _DESCRIPTIVE[:3]
        }
        return {"file": self.file, "name": name, "rank": self.of_type("rank", data.get("rank", 0), int), **texts}

    def define(self, data: Mapping[str, Any]) -> None:
        for key, value in self.of_type("let", data.get("let", {}), dict).items():
            definition = self.formula(f"let.{key}", value, "x")
            self.definitions[self.declare(f"let.{key}", key)] = definition

    def point(self, place: str, value: Any) -> tuple[Expr, int]:
        point, spread = self.of_type(place, value, list, 2)
        if self.of_type(place, spread, int) < 1:
            raise fault(self.file, place, "a spread must be positive")
        return self.formula(place, point), spread

    def entries(self, data: Mapping[str, Any], key: str, count: int | None = None) -> list[tuple[str, Any]]:
        return [(f"{key}[{i}]", value) for i, value in enumerate(self.of_type(key, data.get(key, []), list, count))]


class _Unread(Sequence[Any]):
    """Formulas that are read on first use. Most families that a search looks up never match."""

    def __init__(self, readers: Sequence[Callable[[], Any]]) -> None:
        self._readers = readers

    @cached_property
    def _all(self) -> list[Any]:
        return [read() for read in self._readers]

    def __len__(self) -> int:
        return len(self._readers)

    def __getitem__(self, i: Any) -> Any:
        return self._all[i]


def read_family(file: str, content: Any, is_sound: bool = False) -> Family:
    """The family that a file's data describe. Unless they are known to be sound, a fault is reported with its field."""
    reader = FamilyReader(file)
    if isinstance(content, dict) and content.get("format", FORMAT) != FORMAT:
        raise fault(file, "format", f"this version reads format {FORMAT} only")
    if isinstance(content, dict) and ("function" in content or "direction" in content):
        return _direction_family(reader, content)
    if isinstance(content, dict) and "right" in content:
        return _forced_family(reader, content)
    data = reader.mapping("", content, _REQUIRED, _OPTIONAL)
    shifts = tuple(reader.declare(*entry) for entry in reader.entries(data, "shifts"))
    argument = reader.declare("argument", data["argument"]) if "argument" in data else None
    reader.define(data)
    if data.get("recovery", "invariants") not in ("invariants", "binomial"):
        raise fault(file, "recovery", "must be 'invariants' or 'binomial'")
    collected = _Unread if is_sound else lambda readers: tuple(read() for read in readers)
    finite = collected([partial(reader.finite, *entry) for entry in reader.entries(data, "finite")])
    second = [partial(reader.second_solution, *e) for e in reader.entries(data, "finite") if "casoratian" in e[1]]
    pairs = collected([*(partial(reader.pair, *entry) for entry in reader.entries(data, "pairs")), *second])
    if not (pairs or finite):
        raise fault(file, "pairs", "needs a pair of solutions, or a finite solution")
    return Family(
        **reader.described(data),
        recovery=data.get("recovery", "invariants"),
        shifts=shifts,
        argument=argument,
        operator=collected([partial(reader.formula, *entry, "x") for entry in reader.entries(data, "operator", 3)]),
        val=tuple(reader.point(*entry) for entry in reader.entries(data, "val")),
        gquo=reader.formula("gquo", data["gquo"], "t"),
        pairs=pairs,
        finite=finite,
    )


def _forced_family(reader: FamilyReader, content: Any) -> Family:
    optional = (*_DESCRIPTIVE, "parameters", "let", "when", "summand", "homogeneous")
    data = reader.mapping("", content, ("format", "name", "operator", "right", "solution"), optional)
    parameters = tuple(reader.declare(*entry) for entry in reader.entries(data, "parameters"))
    reader.define(data)
    operator = tuple(reader.formula(*entry, "x") for entry in reader.entries(data, "operator"))
    if len(operator) not in (2, 3):
        raise fault(reader.file, "operator", f"must have 2 or 3 entries, not {len(operator)}")
    if (other := "homogeneous" if len(operator) == 2 else "summand") in data:
        raise fault(reader.file, other, f"has no meaning at order {len(operator) - 1}")
    right, solution = (reader.formula(key, data[key], "x") for key in ("right", "solution"))
    if solution.head not in having("special") or "x" not in ex.free_names(solution):
        raise fault(reader.file, "solution", "must be one special function, with x in an argument")
    summand = reader.formula("summand", data["summand"], "x") if "summand" in data else None
    homogeneous = reader.of_type("homogeneous", data["homogeneous"], str) if "homogeneous" in data else None
    return Family(
        **reader.described(data),
        recovery=FORCED,
        shifts=parameters,
        argument=None,
        operator=operator,
        val=(),
        gquo=ex.ZERO,
        pairs=(),
        finite=(),
        forced=Forced(right, solution, reader.conditions("", data), summand, homogeneous),
    )


def _direction_family(reader: FamilyReader, content: Any) -> Family:
    data = reader.mapping("", content, ("format", "name", "function", "direction"), (*_DESCRIPTIVE, "let", "operator"))
    function = SERIES.get(reader.of_type("function", data["function"], str))
    if function is None:
        raise fault(reader.file, "function", f"must be one of {', '.join(SERIES)}")
    count = len(function.upper) + len(function.lower)
    slopes = [reader.of_type(place, value, int) for place, value in reader.entries(data, "direction", count)]
    direction = Direction(function, tuple(slopes[: sum(name.isalpha() for name in (*function.upper, *function.lower))]))
    if not any(slopes) or max(map(abs, slopes)) > _STEEPEST:
        raise fault(reader.file, "direction", f"must be integers within ±{_STEEPEST}, not all zero")
    if slopes != [slope for side in direction.side_slopes for slope in side]:
        raise fault(reader.file, "direction", "must keep the series balanced")
    reader.names |= {"z"} & {function.argument} | {name.args[0] for name in direction.shifts}
    reader.define(data)
    stated = reader.entries(data, "operator", 3) if "operator" in data else []
    return Family(
        **reader.described({"family": data["function"], "title": text(direction.series), **data}),
        recovery="direction",
        shifts=direction.shifts,
        argument=ex.symbol("z") if function.argument == "z" else None,
        operator=tuple(reader.formula(*entry, "x") for entry in stated),
        val=direction.val(),
        gquo=ex.ZERO,
        pairs=tuple(Pair(*pair) for pair in direction.pairs()),
        finite=tuple(Finite(*entry) for entry in direction.finite()),
        direction=direction,
    )
