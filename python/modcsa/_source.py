"""Where a batch takes its graphs from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic, TypeVar

T = TypeVar("T")


class Source(Generic[T]):
    """A user's iterator, which may raise. The error is kept for later, so that the graphs before it are still searched."""

    def __init__(self, items: Iterator[T]) -> None:
        self.error: Exception | None = None
        self.has_ended = False
        self._items = items

    def take(self) -> T | None:
        """The next item, or None at the end."""
        try:
            return None if self.has_ended else next(self._items)
        except StopIteration:
            pass
        except Exception as error:
            self.error = error
        self.has_ended = True
        return None
