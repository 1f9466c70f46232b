"""A stream of text that can be looked into, and then read once by pieces or by lines."""

from __future__ import annotations

from collections.abc import Iterator

from solver.errors import InputError
from solver.reading.files import bounds


class Text:
    """``head`` is the start of the text, and ``line`` the number of the line that reading has reached."""

    def __init__(self, pieces: Iterator[str], name: str = "") -> None:
        self.name, self.head, self.line = name, "", 1
        self._rest = pieces
        self._failure: InputError | None = None
        try:
            for piece in pieces:
                self.head += piece
                filled = sum(bool(line.strip()) for line in self.head.split("\n"))
                if len(self.head) >= bounds.HEAD_LENGTH or filled > bounds.HEAD_LINES:
                    break
        except InputError as error:
            if not self.head:
                raise
            self._failure = error  # the items ahead of the damage are still good
        if sum(self.head.count(control) for control in "\0\1\2\3\4") > max(3, len(self.head) // 200):
            raise InputError("it is not text")

    def first_lines(self) -> list[str]:
        """The first lines that are neither blank nor comments, trimmed."""
        lines = (line.strip() for line in self.head.split("\n"))
        return [line for line in lines if line and not is_comment(line)][: bounds.HEAD_LINES]

    def pieces(self) -> Iterator[str]:
        yield self.head
        if self._failure:
            raise self._failure
        yield from self._rest

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines with their numbers. An overlong one is cut, to a length that is still over the limit."""
        parts: list[str] = []
        length = 0
        for piece in self.pieces():
            *ended, rest = piece.split("\n")
            for line in ended:
                if parts:
                    line, parts, length = "".join([*parts, line]), [], 0
                yield self.line, line
                self.line += 1
            if length <= bounds.ITEM_LENGTH:
                parts.append(rest)
            length += len(rest)
            if length > bounds.ABANDONED_LENGTH:
                raise InputError(bounds.ENDLESS)
        if length:
            yield self.line, "".join(parts)

    def filled_lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are neither blank nor comments, trimmed unless they are overlong."""
        for number, line in self.lines():
            if len(line) > bounds.ITEM_LENGTH or ((line := line.strip()) and not is_comment(line)):
                yield number, line


def is_comment(line: str) -> bool:
    return line.startswith(("#", "//", "```"))


def bounded(text: str) -> str:
    """The text of an item, if it is within the limit."""
    if len(text) > bounds.ITEM_LENGTH:
        raise InputError(bounds.TOO_LONG)
    return text
