"""Python's garbage collector, which is run less often while the solver works."""

from __future__ import annotations

import gc

# New objects between two collections. Most answers then need none, and nothing that they make grows old: each full
# collection walks all that is loaded. With Python's 700, that took 7% of the time above order 2.
YOUNG = 50_000


class rare_collections:  # noqa: N801 - it reads as a function, like `suppress`
    """The program's own setting is put back afterwards, and stays if it is rarer still."""

    __slots__ = ("_before",)

    def __enter__(self) -> None:
        self._before = gc.get_threshold()[0]
        if 0 < self._before < YOUNG:
            gc.set_threshold(YOUNG)

    def __exit__(self, *_: object) -> None:
        if 0 < self._before < YOUNG:
            gc.set_threshold(self._before)
