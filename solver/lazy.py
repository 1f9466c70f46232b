"""Attributes and regular expressions that are computed on first use."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from functools import cached_property as cached_property
    from re import compile as pattern
else:

    class pattern:  # noqa: N801
        """`re.compile`, once a method is asked for. Most patterns of the readers are for input that is rare."""

        def __init__(self, *arguments):
            self._arguments = arguments

        def __getattr__(self, name):
            setattr(self, name, found := getattr(re.compile(*self._arguments), name))
            return found

    class cached_property:  # noqa: N801
        """That of `functools` takes a lock in Python 3.11, and slows the other attributes by asking for a __dict__."""

        def __init__(self, compute):
            self.func, self.__doc__ = compute, compute.__doc__

        def __set_name__(self, owner, name):
            self._name = name

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            object.__setattr__(instance, self._name, value := self.func(instance))  # the class may be frozen
            return value


__all__ = ["cached_property", "pattern"]
