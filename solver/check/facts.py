"""The functions and identities that are trusted. `facts.yaml` lists them, with the meaning of its fields."""

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

from flint import acb, fmpq

from .context import Call, Context, Function, Names, Recurrent, Theory
from .field import ONE, ZERO, Value, places
from .primitives import PRIMITIVES, arbitrary
from .reader import Node, read
from .refusal import TERMS, FalseError, fields, require
from .regions import Form

_ARITHMETIC = frozenset({"Add", "Mul", "Pow", "Constant"})
CONTIGUOUS = "contiguous.yaml"  # the series whose recurrences are trusted
_LISTS = ("recurrence", "in_order", "initial", "divisors", "no_poles", "off_cut")
_STRUCTURES = frozenset({"Eq", "Ne", "Lt", "Le", "Gt", "Ge", "And", "Or", "Tuple", "Lambda", "CRootOf"})
_STRUCTURES |= {"Coefficient", "Reversion", "Integral", "Derivative", "ContinuedFractionK"}


@cache
def entries(file: str = "facts.yaml") -> dict[str, dict[str, Any]]:
    """A copy in JSON, which is quicker to load, is used if it states the file's checksum."""
    text = (path := Path(__file__).with_name(file)).read_text(encoding="utf-8")
    with suppress(OSError, ValueError):
        checksum, copy = json.loads(path.with_suffix(".json").read_bytes())
        if checksum == crc32(text.encode()):
            return dict(copy)
    import yaml

    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def is_builtin(name: str) -> bool:
    return name in PRIMITIVES or name in _STRUCTURES or name in entries()


def builtin(theory: Theory, name: str) -> Function:
    """The meaning of a head. A name that is not listed is an arbitrary function."""
    require(name != "a", "a sequence stands in its own formula, or in no linear recurrence")
    if not is_builtin(name):
        return arbitrary
    require(name not in _STRUCTURES, f"no lemma gives a value to this {name}")
    theory.facts.update({name} - _ARITHMETIC)
    return PRIMITIVES.get(name) or fact(name)


class Fact:
    def __init__(self, name: str, entry: dict[str, Any]) -> None:
        self.name, self.least, self.ball, self.is_odd = name, *map(entry.get, ("least", "ball", "odd"))
        arguments = [argument.partition("=") for argument in entry["arguments"].split(", ") if argument]
        self.arguments = [argument for argument, _, _ in arguments]
        self.defaults = [fmpq(int(value)) for _, _, value in arguments if value]
        self.formula = read(text) if (text := entry.get("definition") or entry.get("identity")) else None
        formulas = (read(entry[key]) if key in entry else None for key in ("fractional", "raised", "order_zero"))
        self.fractional, self.raised, self.order_zero = formulas
        lists = ([*map(read, entry.get(key, ()))] for key in _LISTS)
        self.recurrence, self.in_order, self.initial, self.divisors, self.no_poles, self.off_cut = lists
        self.right, self.start = read(entry.get("right", "0")), fmpq(entry.get("start", self.least or 0))
        self.is_discrete = self.least is not None or "integer" in entry or (self.initial and "start" not in entry)

    def __call__(self, context: Context, e: Node, names: Names) -> Value:
        return self.at(context, [context.value(arg, names) for arg in e.args])

    def at(self, context: Context, values: Sequence[Value]) -> Value:
        missing = len(self.arguments) - len(values)
        require(0 <= missing <= len(self.defaults), f"{self.name} has the wrong number of arguments")
        own = dict(zip(self.arguments, [*values, *self.defaults[len(self.defaults) - missing :]], strict=True))
        self.require_conditions(context, own)
        if self.fractional is not None and context.integer_form(values[0]) is None:
            return context.value(self.fractional, own)
        if self.is_discrete:
            form = context.whole(values[0], f"the first argument of {self.name}")
            if self.least is not None and not context.decided((form[0] - self.least, *form[1:])):
                raise FalseError(f"the first argument of {self.name} is below {self.least}")
        if self.formula is not None:
            return context.value(self.formula, own)
        if self.ball is not None:
            (z,), field = values, context.field
            require(self.name == "arg" or abs(field.ball(z)) < TERMS, f"the argument of {self.name} is too large")
            if self.is_odd and (not z or field.parts(z)[0].leading_coefficient() < 0):
                return -self.at(context, [-z]) if z else ZERO
            return field.generator((self.name, str(z)), lambda: acb(getattr(field.ball(z), str(self.ball))()), z)
        if self.order_zero is not None and not own["a"]:
            return context.value(self.order_zero, own)
        is_reduced = not self.in_order or not any(_place(context, own["a"])[1])
        return self._by_recurrence(context, own, "m" if is_reduced else "a")

    def require_conditions(self, context: Context, own: Names) -> None:
        field = context.field
        for divisor in self.divisors:
            context.inverse(context.value(divisor, own))
        for offset, form in (_place(context, context.value(e, own)) for e in self.no_poles):
            require(offset or context.decided((form[0] - 1, *form[1:])), f"{self.name} has a pole")
        for x in (context.value(e, own) for e in self.off_cut):
            is_off = places(x) <= field.numbers and (field.ball(x).real > 0 or not field.ball(x).imag.contains(0))
            require(is_off, f"{self.name} does not hold on a branch cut")

    def _by_recurrence(self, context: Context, own: dict[str, Value], index: str) -> Value:
        """In terms of its first values, if the index is a constant from which the recurrence leads to them."""
        others = [own[name] for name in self.arguments if name != index]
        offset, form = _place(context, own[index])
        coefficients = self.recurrence if index == "m" else self.in_order

        def row(m: Value) -> tuple[list[Value], Value]:
            self.require_conditions(context, at := own | {index: m + offset})  # a coefficient 0 cancels no pole
            return [context.value(c, at) for c in coefficients], context.value(self.right, at)

        key = (self.name, index, str(offset), *map(str, others))
        sequence = Recurrent(key, len(coefficients) - 1, row, self.least)
        if not any(form[1:]):
            if key not in context.known:
                context.known[key] = self._first_values(context, own | {index: offset}, index)
            if context.known[key]:
                return sequence.continued(context, context.known[key], form)
            context.anchors[key, form[1:]] = context.ring.known.setdefault((key, "anchor"), form[0])  # in every region
        call = Node(self.name, *[Node("Symbol", name) for name in self.arguments])
        used = places(offset).union(*map(places, others))
        return sequence.at(context, form, used, lambda m: (Call(call, own | {index: m + offset}), None))

    def _first_values(self, context: Context, own: dict[str, Value], index: str) -> dict[int, Value]:
        """Those that are stated for the class of this index, by their distance from it."""
        if self.raised is not None and index == "a":
            return {0: self.at(context, [*own.values()]), 1: context.value(self.raised, own)}
        if (self.in_order and own["a"]) or (first := context.integer_form(self.start - own["m"])) is None:
            return {}
        return {m: context.value(e, own) for m, e in enumerate(self.initial, first[0])}


def _place(context: Context, index: Value) -> tuple[Value, Form]:
    """An index as the representative of its class, which is 0 for the integers, plus a form."""
    (_, *slopes), constant = context.affine(index)
    d, k = context.field.fractional(constant)
    return (ZERO, (k + 1, *slopes)) if d == 1 else (d, (k, *slopes))


@cache
def fact(name: str) -> Fact:
    return Fact(name, entries()[name])


@cache
def contiguous(name: str) -> tuple[Node, Fact]:
    return read(entries(CONTIGUOUS)[name]["call"]), Fact(name, entries(CONTIGUOUS)[name])


def listed(e: Node) -> tuple[Node, ...]:
    return e.args if e.head == "Tuple" else (e,)


def contiguous_lemma(theory: Theory, lemma: Any, _: object) -> None:
    """A call that has the arguments of a listed series, with these letters after m, obeys its recurrence in m.

    The order within a list of parameters does not matter. At a constant m it is summed, as any other.
    """
    _, name, texts = fields(lemma, "rule", "name", "at")
    call, series = contiguous(name)
    letters = {x: Context(theory).value(read(text), {}) for x, text in zip(series.arguments[1:], texts, strict=True)}
    place, first = next((i, x) for i, arg in enumerate(call.args) for x in listed(arg) if "m" in x.names)
    slope = Context(theory).value(first, {"m": ONE})
    theory.facts.update((name, call.head))

    def value(context: Context, e: Node, names: Names) -> Value | None:
        def arguments(f: Node, at: Names) -> list[tuple[bool, list[str]]]:
            return [(arg.head == "Tuple", sorted(str(context.value(x, at)) for x in listed(arg))) for arg in f.args]

        for m in filter(context.field.moves, (context.value(x, names) * (1 / slope) for x in listed(e.args[place]))):
            is_it = arguments(e, names) == arguments(call, {"m": m, **letters})
            if is_it and (series.least is None or context.holds(context.field.form(m))):
                return series.at(context, [m, *letters.values()])
        return None

    theory.define(call.head, value)
