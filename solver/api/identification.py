"""From a recurrence and initial values to a proved closed form."""

from __future__ import annotations

import os
import time
from dataclasses import replace
from functools import partial
from typing import Any

from solver.api.routes import identify_source
from solver.api.timed import relations_within, source_within
from solver.api.types.result import Result
from solver.errors import InputError
from solver.formulas.assumptions import Assumptions
from solver.formulas.expr import free_names
from solver.lazy import pattern
from solver.read.assumed import assuming, read_with
from solver.read.from_sympy import is_sympy
from solver.read.relations import has_symbolic_index, read_values
from solver.read.text.named import not_constant
from solver.read.text.questions import without_questions
from solver.read.values import read_initial
from solver.recurrences.definition import Definition, Explicit
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations
from solver.table.index import Folders, folder_list, open_table

# What a constant has in its text, and what only a sequence has. Other inputs load nothing of the reading of constants.
_LIMIT = pattern(
    r"(?i)oo\b|inf|∞|sum|prod|[Σ∑Π∏∫]|hyper|F_?\{?[0-9]|lim|int|cfrac|K_|fraction"
    r"|\.\.\. ?\){2}|dots|[-+*] ?(?:\.\.\.|…|⋯)"
)
_SEQUENCE = pattern(r"(?i)^\W*(?:\w+ ?(?:(?:[(\[]|_\{)n_?[)\]}]|_n) *:?=|(?:[eo]\.?)?g\.?f\b)")
_PHRASE = pattern(" (?i:of|with) ")
_ASKS_LIMIT = pattern(r"(?i)[,;.]\s*(?:(?:find|compute|what is) )?(?:the |its )?\$*\\?lim(?:it)?(?![a-z])[^=]*$")


def identify(
    op: Any,
    initial_values: Any = None,
    offset: int = 0,
    *,
    families: Folders = None,
    timeout: float | None = None,
    assume: Any = None,
    index: Any = None,
    oeis: str | os.PathLike[str] | None = None,
) -> Result:
    """Find and prove a closed form of the sequence that a recurrence and initial values, or a definition, give.

    ``op`` is text, a SymPy equation or expression, a list of coefficients from a(n) up, or an `Operator`. A
    definition is a formula, a sum or a generating function; it needs no values, and those that are given are checked.
    An infinite sum or another constant gets the answer of `limit`.
    If it is None, the recurrence is guessed from the values, and the result is a conjecture.
    ``initial_values`` is a list that starts at index ``offset``, or a mapping from index to value.
    ``families`` is a folder of family files to use beside the built-in ones, or several folders.
    ``timeout`` is a hard limit in seconds, apart from starting a worker process and loading the table.
    ``assume`` states what is known of the parameters, as text or SymPy conditions, and ``index`` names the index of a
    bare expression.
    ``oeis`` is a local copy of the OEIS. The text may then cite its entries, and the terms are looked up in it.
    Bad input raises `InputError`.

    >>> print(identify("(n+2)*a(n+1) = (4*n+2)*a(n)", [1]))
    binomial(2*n, n)/(n + 1)
    """
    if isinstance(op, str) and (posed := without_questions(op))[1]:
        rest = posed[0] if posed[0].strip() else None
        result = identify(
            rest, initial_values, offset, families=families, timeout=timeout, assume=assume, index=index, oeis=oeis
        )
        others = [f"the question for {name}({k})" for name, k in posed[1] if name not in result._named]
        return replace(result, _asked=[one for one in posed[1] if one.sequence in result._named], _unused=others)
    started = time.monotonic()
    if timeout is not None:
        from solver.workers.deadline import check_timeout

        check_timeout(timeout)
    if oeis is not None or _is_phrase(op):
        from solver.api.references import identify_citing

        work = partial(identify, families=families)
        return identify_citing(work, op, initial_values, offset, oeis, timeout, assume=assume, index=index)
    is_alone = initial_values is None and index is None
    if is_alone and isinstance(op, str) and (question := _ASKS_LIMIT.search(op)):
        from solver.api.constants import with_limit

        sequence = partial(identify, op[: question.start()], None, offset, families=families, assume=assume)
        if (both := with_limit(op, sequence, timeout)) is not None:
            return both
    try:
        source, said = (None, []) if op is None else read_with(not_constant(op), offset, assume, index)
    except InputError:
        if is_alone and (constant := _constant(op, timeout, assume, True)):
            return constant
        from solver.api.growth import from_loose_text

        if not isinstance(op, str) or (growth := from_loose_text(op, initial_values, offset, assume)) is None:
            raise
        return growth
    if is_alone and _may_be_constant(source) and (constant := _constant(op, timeout, assume, False)):
        return constant
    if isinstance(source, Relations) or (isinstance(source, Equation) and has_symbolic_index(initial_values)):
        relations = read_values(source, initial_values, offset)
        [relations], _ = assuming([relations], (), said, relations.symbols)
        return _under(relations_within(relations, families, timeout), relations.assumed)
    given, symbols = read_initial(source if isinstance(source, Equation) else Equation({}), initial_values, offset)
    symbols = {**symbols, **(source.symbols if source else {})}
    if source is not None:
        [source], given = assuming([source], given, said, symbols)
    elif assume is not None or index is not None:
        raise InputError("terms alone have no letters to choose an index from, or to assume anything of")
    reading = time.monotonic() - started
    if families is not None:
        families = folder_list(families)
        open_table(families)
    if timeout is None:
        result = identify_source(source, given, offset, symbols, families)
    else:
        result = source_within(float(timeout), reading, source, given, offset, symbols, families)
        if result.status == "timeout":
            return result
    result = result if source is None else _under(result, source.assumed)
    result = result if families is None else replace(result, _families=families)
    return result if isinstance(op, str) else _if_guessed(result, op)


def _may_be_constant(source: object) -> bool:
    if isinstance(source, Explicit):
        return source.index.args[0] != "n" or "n" not in free_names(source.formula)
    return isinstance(source, Definition)


def _constant(op: Any, timeout: float | None, assume: Any, is_unread: bool) -> Result | None:
    if not (isinstance(op, str) or is_sympy(op)) or not _LIMIT.search(words := str(op)) or _SEQUENCE.search(words):
        return None
    from solver.api.constants import as_constant

    found = as_constant(op, timeout, is_unread)
    return found and replace(found, _unused=[*found._unused, *[f"the assumption {assume}"] * (assume is not None)])


def _is_phrase(op: Any) -> bool:
    if not (isinstance(op, str) and _PHRASE.search(op)):
        return False
    from solver.read.text.phrases import read_phrase

    return read_phrase(op) is not None


def _under(result: Result, assumed: Assumptions) -> Result:
    if not any(assumed):
        return result
    from solver.api.assuming import under

    return under(result, assumed)


def _if_guessed(result: Result, guessed: Any) -> Result:
    from solver.api.types.guess import Guess

    if not isinstance(guessed, Guess):
        return result
    if result.certificate is not None:
        result.certificate._confirmed_by = guessed.confirmed_by
    return replace(
        result,
        evidence=result.evidence and "conjecture",
        conjecture=True,
        confirmed_by=guessed.confirmed_by,
        recurrence=str(guessed),
    )
