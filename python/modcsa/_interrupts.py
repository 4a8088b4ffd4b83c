"""Ctrl-C ends a loop of searches as it would any other, and the best partition is still at hand."""

from __future__ import annotations

from typing import Any, NoReturn

_last: Any = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search."""

    result: Any = None
    """What the call would have returned, from the work done so far."""


def last_interrupted() -> Any:
    """What the last call that Ctrl-C stopped would have returned, or None. In a notebook, `result = modcsa.last_interrupted()`."""
    return _last


def interrupt(result: object, note: str = "", *, described: str | None = None) -> NoReturn:
    """`described` stands in the message for a result that is too long to show."""
    global _last
    _last = result
    error = Interrupted(f"{note}modcsa.last_interrupted() returns {described or f'the best so far: {result!r}'}")
    error.result = result
    raise error from None
