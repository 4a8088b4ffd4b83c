"""The one form that every graph takes on its way to the engine."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

from .._native import Message


@dataclass(frozen=True, eq=False)
class Source:
    """A graph as modcsa.h takes it, and what is needed to give the engine's answer in the user's own objects."""

    message: Message
    nodes: Sequence[Hashable] | None = None
    """The nodes in their order, where the input lists them. Otherwise they are found by their names."""
    columns: Sequence[tuple[str | None, Hashable]] = ()
    """A table's columns: what the engine calls each, if anything, and its label."""
    objects: Callable[[Message], list[Mapping[str, Hashable]]] = lambda reply: [{}, {}]
    """From the engine's reply, the user's objects by their names, for the left side and the right. Plain text and whole numbers may be absent."""
    layers: Callable[[Message], Sequence[Hashable]] = lambda reply: list(reply["partNames"])
    """From the engine's reply, the user's own layers."""

    @property
    def size(self) -> int:
        """The edges or entries of a graph or matrix in memory. Anything else may be of any size, and counts as very large."""
        if "edges" in self.message:
            return len(self.message["edges"]["sources"])
        return len(self.message["matrix"]["values"]) if "matrix" in self.message else sys.maxsize

    def without_message(self) -> Source:
        return Source({}, self.nodes, self.columns, self.objects, self.layers)

    def column_named(self, label: object) -> str:
        """A column as an option of the engine picks it: by its name, or without a header by its position from 1."""
        for position, (name, own) in enumerate(self.columns, 1):
            if (type(own) is type(label) and own == label) or str(own) == str(label):
                return str(position) if name is None else name
        return str(label)

    def label_of(self, column: str) -> object:
        """The reverse of `column_named`, for the engine's advice."""
        by_name = dict(self.columns)
        if column in by_name:
            return by_name[column]
        if not column.isdecimal():
            return column
        return self.columns[int(column) - 1][1] if 0 < int(column) <= len(self.columns) else int(column)
