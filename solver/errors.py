"""The exceptions that every layer shares."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause."""


class LimitError(RuntimeError):
    """A computation stopped at one of the documented limits, so its question is undecided."""
