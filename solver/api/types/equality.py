"""What `prove` returns."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver.api.types.remarks import on_parameters, parameter_names, stated
from solver.proofs.equality import Comparison, Side, compare


@dataclass(frozen=True, eq=False)
class EqualityCertificate:
    """Why two sides agree. The file holds the sides alone, as the proof needs no search and is simply done again."""

    _first: Side
    _second: Side
    _valid_from: int

    def check(self) -> bool:
        """Prove the equality again."""
        return compare(self._first, self._second).valid_from == self._valid_from

    def save(self, file: str | os.PathLike[str]) -> None:
        """Write the statement as JSON, which `solver.verify` reads."""
        from solver.proofs.stored.document import equality_document, save

        save(file, equality_document(self._first, self._second, self._valid_from))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Equality:
    """Whether two sequences are equal, or a sequence satisfies a recurrence. It is true only if that is proved.

    ``status`` is "equal", and the sides agree for every n >= ``valid_from``, which ``certificate`` proves; or
    "different", and ``index`` is the first n at which they do not; or "undecided", and ``reason`` gives the cause.
    """

    status: str
    valid_from: int | None = None
    index: int | None = None
    reason: str | None = None
    certificate: EqualityCertificate | None = None
    _parameters: Sequence[str] = ()

    @staticmethod
    def _of(first: Side, second: Side, found: Comparison) -> Equality:
        valid_from, index, reason = found
        status = "equal" if valid_from is not None else "undecided" if index is None else "different"
        return Equality(
            status=status,
            valid_from=valid_from,
            index=index,
            reason=reason,
            certificate=None if valid_from is None else EqualityCertificate(first, second, valid_from),
            _parameters=parameter_names(
                e for side in (first, second) for e in (*stated(side.source), *side.given.values())
            ),
        )

    def __bool__(self) -> bool:
        return self.status == "equal"

    def to_dict(self) -> dict[str, Any]:
        """The answer as plain data."""
        fields = {"status": self.status, "valid_from": self.valid_from, "index": self.index, "reason": self.reason}
        return fields | {"parameters": list(self._parameters)}

    def __str__(self) -> str:
        if self.status == "undecided":
            return f"undecided: {self.reason}"
        generic = "".join(f" ({note})" for note in on_parameters(self._parameters))
        return (f"equal from n = {self.valid_from} on" if self else f"different at n = {self.index}") + generic

    def __repr__(self) -> str:
        return f"<Equality: {self}>"
