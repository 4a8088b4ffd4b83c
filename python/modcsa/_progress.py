"""Where a running search stands, and the line that shows it."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

_QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.25


@dataclass(frozen=True)
class Progress:
    """What a callback is told, up to twenty times a second."""

    score: float | None
    """The best score so far, or None before the first partition."""
    n_communities: int
    trials: int
    seconds: float
    upper_bound: float | None = None
    """While a proof is worked on, the score that no partition can exceed."""
    further_searches: tuple[int, int | None] | None = None
    """While further searches follow the first, as those of `significance` do: how many are done, and of how many."""

    def __str__(self) -> str:
        if self.score is None:
            return f"modcsa: {self.seconds:.0f} s, working on the first partition"
        work = f"{self.trials:,} trials" if self.upper_bound is None else f"none above {self.upper_bound:.6f}"
        if self.further_searches is not None:
            done, total = self.further_searches
            work = f"{done:,}{'' if total is None else f' of {total:,}'} further searches"
        return f"modcsa: {self.seconds:.0f} s, best {self.score:.6f} with {self.n_communities:,} communities, {work}"


@dataclass(frozen=True)
class BatchProgress:
    """What a callback of `find_each` is told, up to twenty times a second."""

    finished: int
    """The graphs that have a result, or have failed."""
    total: int | None
    """None for an iterator of graphs."""
    seconds: float

    def __str__(self) -> str:
        return f"modcsa: {self.seconds:.0f} s, {self.finished:,}{'' if self.total is None else f' of {self.total:,}'} graphs"


Callback = Callable[[Progress], object]


class Watcher:
    """Hands progress to the user's callback, and keeps one line of standard error up to date. Jupyter too redraws at a carriage return."""

    def __init__(self, callback: Callable[[Any], object] | None, show: bool | None) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function of one modcsa.Progress, not {type(callback).__name__}.")
        if callable(show):
            raise TypeError("progress is True, False or None. Pass a function as callback.")
        self._callback = callback
        self._show = sys.stderr is not None and (_is_watched() if show is None else show)
        self._next_draw = time.monotonic() + (0 if show else _QUIET_SECONDS)
        self._width = 0

    def __enter__(self) -> Watcher:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._write("\r" + " " * self._width + "\r")

    @property
    def listener(self) -> Callable[[Mapping[str, Any]], bool] | None:
        """`report`, unless nobody would hear of it."""
        return self.report if self._show or self._callback is not None else None

    def report(self, message: Mapping[str, Any]) -> bool:
        return self.tell(progress_from(message))

    def tell(self, progress: Progress | BatchProgress) -> bool:
        """Returns True if the callback asks to stop."""
        self.show(str(progress))
        if self._callback is None:
            return False
        # Only a truth value stops: a callback may well return what its last call did, such as the count from write().
        answer = self._callback(progress)
        return type(answer).__name__ in ("bool", "bool_") and bool(answer)

    def show(self, line: str) -> None:
        if self._show and time.monotonic() >= self._next_draw:
            self._next_draw = time.monotonic() + _REDRAW_SECONDS
            self._width = max(self._width, len(line))
            self._write("\r" + line.ljust(self._width))

    def _write(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except (OSError, ValueError):
            self._show, self._width = False, 0


def progress_from(message: Mapping[str, Any]) -> Progress:
    further = message.get("furtherSearches")
    counts = None if further is None else (further["done"], further["total"])
    return Progress(message["score"], message["communities"], message["trials"], message["seconds"], message.get("upperBound"), counts)


def _is_watched() -> bool:
    try:
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):
        return False
