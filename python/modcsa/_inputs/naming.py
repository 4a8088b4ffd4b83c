"""The engine knows a node by its name, as a file has it. This names Python's objects, and finds them again."""

from __future__ import annotations

import datetime
from collections.abc import Hashable, Sequence
from decimal import Decimal

import numpy as np


def text_of(node: object) -> str | None:
    """What a file would call the node, or None for an object that has no such name."""
    if isinstance(node, (float, np.floating)) and float(node).is_integer():
        return str(int(node))
    if isinstance(node, datetime.date):
        return node.isoformat()
    if isinstance(node, (int, float, Decimal, np.integer, np.floating, np.bool_)):
        return str(node)
    if isinstance(node, tuple):
        parts = [repr(str(part)) if isinstance(part, str) else text_of(part) for part in node]
        return None if None in parts else f"({', '.join(map(str, parts))})"
    return str(node) if isinstance(node, str) and packed([node]) is not None else None


def packed(texts: Sequence[str]) -> bytes | None:
    """UTF-8 with a zero after each text, or None if one is empty, holds a zero, or is not valid Unicode."""
    try:
        content = "\0".join([*texts, ""]).encode()
    except UnicodeEncodeError:
        return None
    return content if content.count(b"\0") == len(texts) and "" not in texts else None


def number_of(name: str) -> Hashable:
    """The number that a name spells, or else the name."""
    try:
        return int(name)
    except ValueError:
        try:
            return float(name)
        except ValueError:
            return name


class Naming:
    """The names of one graph's objects. One without a name of its own gets a number, since its text may hold an address."""

    def __init__(self) -> None:
        self.names: dict[Hashable, str] = {}
        self.objects: dict[str, Hashable] = {}

    def of_cell(self, value: Hashable) -> str:
        """In a table, as in a file, values that read alike are one."""
        return self.names.get(value) or self._add(value, text_of(value))

    def of_nodes(self, nodes: Sequence[Hashable], *, alone: bool = False) -> list[str]:
        """Different nodes get different names. `alone` says that the graph has no others, so that all can keep their order by being numbered."""
        texts = [text_of(node) for node in nodes]
        if alone and (None in texts or len(set(texts)) < len(texts)):
            texts = [None] * len(nodes)
        pairs = zip(nodes, texts, strict=True)
        return [self.names.get(node) or self._add(node, None if text in self.objects else text) for node, text in pairs]

    def find(self, node: Hashable) -> str:
        """The name under which to look for a node that the graph may lack."""
        return self.names.get(node) or text_of(node) or ascii(node)

    def _add(self, node: Hashable, name: str | None) -> str:
        number = len(self.objects)
        while name is None:
            name = None if f"#{number}" in self.objects else f"#{number}"
            number += 1
        self.names[node] = name
        self.objects.setdefault(name, node)
        return name
