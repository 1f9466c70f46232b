"""Dataclasses for the solver's own use. Those of the standard library took a seventh of a first run to define.

Each of their methods is compiled from text. Here only `__init__` is, and it is mypy alone that holds a class frozen,
which also makes its objects three times as quick to build. Public types use the standard ones.
"""

from __future__ import annotations

import dataclasses
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dataclasses import dataclass as record
else:

    def record(cls=None, /, *, eq=True, frozen=False, repr=True, **options):
        if cls is None:
            return partial(record, eq=eq, frozen=frozen, repr=repr, **options)
        cls.__doc__ = cls.__doc__ or cls.__name__  # or one would be made from its signature
        own = {name for name, method in vars(cls).items() if method is not None}
        cls = dataclasses.dataclass(cls, eq=False, repr=False, **options)
        methods = {"__repr__": _spelled} if repr else {}
        if eq:
            key = _getter([field.name for field in dataclasses.fields(cls) if field.compare])
            methods["__eq__"] = lambda a, b: key(a) == key(b) if type(a) is type(b) else NotImplemented
            methods["__hash__"] = (lambda a: hash(key(a))) if frozen else None
        for name in methods.keys() - own:
            setattr(cls, name, methods[name])
        return cls

    def _getter(names):
        return attrgetter(*names) if len(names) > 1 else lambda a: tuple(getattr(a, name) for name in names)

    def _spelled(self):
        parts = (f"{field.name}={getattr(self, field.name)!r}" for field in dataclasses.fields(self) if field.repr)
        return f"{type(self).__qualname__}({', '.join(parts)})"


__all__ = ["record"]
