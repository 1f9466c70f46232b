"""The text of a recurrence: an equation, and perhaps its range."""

from __future__ import annotations

from itertools import pairwise

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.parser import Parser
from solver.formulas.tokens import Token, tokenize
from solver.formulas.vocabulary import function_name
from solver.reading.equation import Equation, linear_equation


def read_text(source: str) -> Equation:
    tokens = tokenize(source)
    calls = [
        (a.text, i)
        for i, (a, b) in enumerate(pairwise(tokens))
        if a.kind == "name" and b.text == "(" and not function_name(a.text)
    ]
    inside = {tokens[i + 2].text for name, i in calls if tokens[i + 2].text != name}
    calls = [(name, i) for name, i in calls if name not in inside]
    if not calls:
        raise InputError("the text has no term of a sequence, such as a(n)")
    name = calls[0][0]
    index = next((t.text for t in tokens[calls[0][1] + 1 :] if t.kind == "name"), "n")
    end = next((i for i, t in enumerate(tokens) if t.text == "for"), len(tokens) - 1)
    parser = Parser(source, [*tokens[:end], Token("end", "", tokens[end].start, tokens[end].start)], name, {index})
    left = parser.sum()
    e = ex.sub(left, parser.whole()) if parser.take("=") else left
    if parser.next.kind != "end":
        raise parser.unexpected("an operator or the end")
    start = None
    if tokens[end].kind != "end":
        parser = Parser(source, tokens[end + 1 :])
        relation = parser.take(index) and parser.take(">=", ">")
        if not relation:
            raise parser.unexpected(f"a range such as {index} >= 1")
        bound = parser.whole()
        if bound.head != "Number" or bound.args[1] != 1:
            raise InputError("the range must start at a whole number")
        start = bound.args[0] + (relation == ">")
    return linear_equation(e, name, start=start)
