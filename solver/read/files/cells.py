"""Terms and indices as files spell them, made into integers or the text of expressions."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from typing import Any

from solver import limits
from solver.errors import InputError
from solver.lazy import pattern
from solver.read.files import bounds
from solver.read.files.decoding import restored

_SHORT = 640  # digits that int() converts under any setting of the interpreter
_PLAIN = str.maketrans("−–０１２３４５６７８９", "--0123456789")
_INTEGER = pattern(r"[+-]?[0-9]+")
_DECIMAL = pattern(r"[+-]?([0-9]*+)(?:[.,]([0-9]*+))?(?:[eE]([+-]?[0-9]++))?")
# Groups are atomic and never possessive: before 3.11.5, Python keeps what a failed repetition of those has read.
_GROUPED = pattern(r"[+-]?[0-9]++(?>(?:[,\s'’_.][0-9]++)+)")
_NOT_NUMBER = pattern(r"[+-]?\.?(?:nan|inf|infinity)|true|false|null|none|n/a|#.*", re.IGNORECASE)
_NUMBER = r"[+−-]?(?:[0-9]++(?>\.[0-9]++|\.(?!\.)|)|\.[0-9]++)(?>[eE][+-]?[0-9]++|/[0-9]++|)"
_NUMBERS = pattern(rf"[\[({{]?[\s,]*+{_NUMBER}(?>(?:[\s,;]++{_NUMBER})*)[\s,;]*+(?:\.\.\.|…|\.)?\s*+[\])}}]?")
_ARGUMENT = pattern(r"[^\W\d_]+\s*_?[(\[{]?\s*([+−-]?[0-9]+)\s*[)\]}]?")


def shown(text: str, width: int = 40) -> str:
    """Text for a message: short, and without control characters."""
    return repr(text if len(text) <= width else f"{text[: width - 16]}...{text[-12:]}")


def is_numbers(text: str) -> bool:
    """Whether the text is only a list of numbers, or one number."""
    return bool(_NUMBERS.fullmatch(text))


_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def term(value: Any) -> int | str:
    """An integer or the text of an expression. Long integers that came as text stay text."""
    if type(value) is int:
        return value
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        p, q = int(value.numerator), int(value.denominator)
        return p if q == 1 else f"{digits(p)}/{digits(q)}"
    if isinstance(value, float | Decimal) or is_symbolic(value):
        return _from_text(str(value))
    raise InputError("a term is empty" if value is None else f"a term must be a number or text, not {kind(value)}")


def has_long_integer(text: str) -> bool:
    """Whether `term` might leave one of its integers as text."""
    return len(text) >= _SHORT and b"0" * _SHORT in text.encode(errors="replace").translate(_AS_ZEROS)


def digits(number: int) -> str:
    """What str() gives, without its limit on length."""
    return str(Decimal(number))


def is_symbolic(value: Any) -> bool:
    return hasattr(value, "free_symbols")


def kind(value: Any) -> str:
    return "null" if value is None else "a mapping" if isinstance(value, Mapping) else f"a {type(value).__name__}"


def _from_text(text: str) -> int | str:
    if not text.isascii():
        text = restored(text, "a term", len(text)).translate(_PLAIN)
    text = text.strip().removeprefix("'")  # how a spreadsheet is told to keep the digits
    if _INTEGER.fullmatch(text):
        return int(text) if len(text) <= _SHORT else text.removeprefix("+")
    if not text:
        raise InputError("a term is empty")
    if (decimal := _DECIMAL.fullmatch(text)) and _is_rounded(*decimal.groups("")):
        raise InputError(
            f"the term {shown(text)} has been rounded, as by a spreadsheet; "
            "give all its digits, with the cells formatted as text"
        )
    if _GROUPED.fullmatch(text) and not (decimal and "," not in text):
        raise InputError(f"the term {shown(text)} is ambiguous; use a decimal point, and no marks between thousands")
    if _NOT_NUMBER.fullmatch(text):
        raise InputError(f"the term {shown(text)} is not a number")
    return text


def _is_rounded(whole: str, fraction: str, exponent: str) -> bool:
    """Whether digits before the point are left out, or the number is a float too large to hold them all."""
    if not whole + fraction or exponent.startswith("-"):
        return False
    if exponent:
        return len(exponent) > 9 or int(exponent) > min(len(fraction), 14)
    return len(whole) > 15 and fraction == "0" and (len(whole) > 16 or int(whole) >= 2**53)


def index(value: Any, what: str) -> int:
    """An integer, also when it is written 3.0."""
    try:
        read = term(value)
        if isinstance(read, str) and re.fullmatch(r"[+-]?[0-9]{1,20}(\.[0-9]{0,20})?([eE]\+?0?[0-9])?", read):
            read = int(exact) if (exact := Decimal(read)) == int(exact) else read
    except InputError:
        read = value if isinstance(value, str) else kind(value)
    if isinstance(read, str):
        raise InputError(f"{what} must be an integer, not {shown(read)}")
    if abs(read) > limits.INDEX:
        raise InputError(f"{what} is beyond ±{limits.INDEX}, which is the limit")
    return read


def argument(key: str) -> str | None:
    """The 3 of a(3), a[3], a_3 or a3."""
    found = _ARGUMENT.fullmatch(key.strip())
    return found[1] if found else None


def values(given: Any, recurrence: str | None = None) -> list[int | str] | dict[Any, Any]:
    """Terms from a list, a mapping from index to value, or the text of either. Those of a system keep their names."""
    if type(given) is list and len(given) <= bounds.ITEM_PARTS and set(map(type, given)) == {int}:
        return list(given)
    if isinstance(given, str):
        items = split(given)
        if items and all(re.search("[=:]", item) for item in items):
            pairs = (re.split(":=|[=:]", item, maxsplit=1) for item in items)
            return _keyed([(_unquoted(key), _unquoted(value)) for key, value in pairs], recurrence)
        return [term(_unquoted(item)) for item in items]
    if isinstance(given, Mapping):
        return _keyed(limited(given.items()), recurrence)
    if isinstance(given, bytes | bytearray | set | frozenset):
        raise InputError(f"the terms must be a list, not {kind(given)}")
    return [term(value) for value in limited(given)] if isinstance(given, Iterable) else [term(given)]


def _keyed(pairs: list[tuple[Any, Any]], recurrence: str | None) -> dict[Any, Any]:
    keys = [key.strip() if isinstance(key, str) else str(key) for key, _ in pairs if not isinstance(key, int)]
    if not (_name_sequences(keys, recurrence) or (recurrence and any(_is_listed(value) for _, value in pairs))):
        return indexed(pairs)
    found: dict[Any, Any] = {}
    for key, value in pairs:
        own = str(key).strip() if isinstance(key, str) or is_symbolic(key) else index(key, "an index")
        read = values(value) if _is_listed(value) else term(value)
        if found.setdefault(own, read) != read:
            raise InputError(f"{shown(str(own))} is given twice, with different values")
    return found


def _is_listed(value: Any) -> bool:
    return value.lstrip().startswith("[") if isinstance(value, str) else isinstance(value, list | tuple | Mapping)


def _name_sequences(keys: list[str], recurrence: str | None) -> bool:
    """Whether keys say more than an integer index each: a symbolic one, or which of several sequences is meant."""
    names = {found[0] for key in keys if (found := re.match(r"[^\W\d_]+(?:_?[0-9]+(?=[(\[]))?", key))}
    symbolic = [key for key in keys if not argument(key) and re.search(r"[^\W\d_]", key) and not is_numbers(key)]
    if recurrence is None:
        return len(names) > 1 or any(re.fullmatch(r"\w+[(\[].+[)\]]", key) for key in symbolic)
    indexed = dict.fromkeys(re.findall(r"(?<![\\A-Za-z])([^\W\d_]+(?:_?[0-9]+)?)[(\[_]", recurrence[: 10 * _SHORT]))
    return bool(symbolic) or (len(names) > 1 and not names.isdisjoint(indexed)) or not names.isdisjoint([*indexed][1:])


def indexed(pairs: Iterable[tuple[Any, Any]]) -> dict[int, int | str]:
    found: dict[int, int | str] = {}
    for key, value in pairs:
        named = argument(str(key)) if isinstance(key, str) or is_symbolic(key) else None
        at, read = index(named or key, "an index"), term(value)
        if found.setdefault(at, read) != read:
            raise InputError(f"the term at {at} is given twice, with different values")
    return dict(sorted(found.items()))


def limited(items: Iterable[Any]) -> list[Any]:
    taken = list(islice(items, bounds.ITEM_PARTS + 1))
    if len(taken) > bounds.ITEM_PARTS:
        raise InputError(bounds.TOO_MANY)
    return taken


def split(text: str) -> list[str]:
    """The items of a list with semicolons, else commas, else spaces between them."""
    text = text.strip().removeprefix("'")
    if text[:1] + text[-1:] in ("[]", "{}") or (text[:1] + text[-1:] == "()" and is_numbers(text)):
        text = text[1:-1].strip()
    text = text.removesuffix("...").removesuffix("…").strip().strip(",;").strip()
    if not text:
        return []
    if ";" not in text and "," not in text:
        if is_numbers(text):
            return limited(text.split(maxsplit=bounds.ITEM_PARTS))
        if re.search(r"[\w)][ \t]++[\w(]", text):
            raise InputError(f"{shown(text)} may be one term or several; put commas between terms and * in products")
        return outside_brackets(text, "\n")
    if ";" not in text and re.search(r",[ \t]", text) and (found := re.search(r"[0-9],[0-9]{3}(?![0-9])", text)):
        near = text[max(0, found.start() - 3) : found.end()]
        raise InputError(f"the comma in {shown(near)} may part two terms or mark thousands; space all commas alike")
    return outside_brackets(text, ";" if ";" in text else ",")


def outside_brackets(text: str, separator: str) -> list[str]:
    groups: list[list[str]] = []
    depth = 0
    for part in limited(text.split(separator, bounds.ITEM_PARTS)):
        if depth <= 0:
            groups.append([])
        groups[-1].append(part)
        depth += sum(map(part.count, "([{")) - sum(map(part.count, ")]}"))
    return [separator.join(group) for group in groups]


def _unquoted(text: str) -> str:
    return text.strip().strip("\"'")
