"""What a partition of a graph groups, as the user's own objects."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._inputs.columns import of_names
from ._inputs.graphs import path_of
from ._inputs.naming import Naming, number_of
from ._inputs.partitions import ABSENT, as_membership, is_stored, numbered
from ._inputs.source import Source
from ._inputs.tables import as_pandas, describe
from ._native import Message, texts_of

Kind = Literal["nodes", "sides", "states", "edges"]

COLUMNS = {"nodes": ["node"], "sides": ["node", "side"], "states": ["node", "layer"], "edges": ["source", "target"]}
"""The columns that say which member a table's row is about."""


@dataclass(frozen=True, eq=False)
class Members:
    """A graph's nodes, its states if it has layers, or its edges for partition density."""

    kind: Kind
    items: Sequence[Hashable]
    """In the input's order."""
    places: NDArray[np.int32]
    """Where each item is among the engine's labels."""
    naming: Naming = field(default_factory=Naming)
    layer_names: Mapping[Hashable, str] = field(default_factory=dict)

    def values_from(self, values: Any, key_in_rows: str) -> NDArray[np.float64]:
        """A number for each item. The engine gives an array, and a service gives them in the same order, by name or as rows."""
        if isinstance(values, Mapping):
            values = list(values.values())
        elif isinstance(values, list):
            values = [row[key_in_rows] for row in values]
        return np.asarray(values, dtype=np.float64)[self.places]

    def message_of(self, partition: Any, keyword: str, *, partial: bool = False) -> tuple[Message, list[Any] | None]:
        """A user's partition as the engine takes it, and the labels that its numbers stand for, if it has been numbered."""
        if is_stored(partition):
            return self._stored(partition, keyword), None
        is_ours = hasattr(partition, "labels") and are_same(getattr(partition, "nodes", None), self.items)
        membership = partition.labels if is_ours else as_membership(partition, keyword)
        if isinstance(membership, Mapping):
            codes, labels = numbered(membership.values(), keyword)
            columns = [*self._columns(list(membership)), {"name": "community", "values": np.where(codes == ABSENT, np.nan, codes)}]
            return {"name": keyword, "table": {"columns": columns}}, labels
        if len(membership) != len(self.items):
            raise InputError(f"{keyword} has {len(membership):,} labels, and needs {len(self.items):,}: one for each node, in the order of the graph.")
        codes, labels = numbered(membership, keyword)
        if partial and ABSENT in labels:
            codes[codes == labels.index(ABSENT)] = ABSENT
        placed = np.empty_like(codes)
        placed[self.places] = codes
        return {"name": keyword, "labels": placed}, labels

    def _stored(self, partition: Any, keyword: str) -> Message:
        if (path := path_of(partition)) is not None:
            return {"path": path}
        table = as_pandas(partition)
        ends = [column for column in ("node", "source", "target") if column in table.columns and self.naming.names]
        table = table.assign(**{column: self._names_of(table[column].tolist()) for column in ends})
        if self.layer_names and "layer" in table.columns:
            table = table.assign(layer=[self.layer_names.get(layer, layer) for layer in table["layer"]])
        return {"name": keyword, "table": describe(table, self.naming.find)[0]}

    def _names_of(self, nodes: list[Hashable]) -> Sequence[Hashable]:
        """Text and whole numbers are their own names, unless the graph's nodes had to be given others."""
        return [self.naming.find(node) for node in nodes] if self.naming.names else nodes

    def _columns(self, keys: list[Hashable]) -> list[Message]:
        """In a layered graph a key may be a node alone, which stands for all its states."""
        find = self.naming.find
        if self.kind == "nodes":
            return [{"name": "node", **of_names(self._names_of(keys), lambda nodes: [find(node) for node in nodes])}]
        pairs = [key if isinstance(key, tuple) and len(key) == 2 and key not in self.naming.names else (key, None) for key in keys]
        codes, seconds = numbered((second for _, second in pairs), "A key")
        second_names = [self.layer_names.get(second) or find(second) for second in seconds]
        first_column, second_column = COLUMNS[self.kind]
        return [
            {"name": first_column, **of_names([find(first) for first, _ in pairs], list)},
            {"name": second_column, "codes": codes, **of_names(second_names, list)},
        ]


def are_same(items: object, others: Sequence[Hashable]) -> bool:
    """Whether both list the same members in the same order, so that their labels can be matched by position."""
    return items is others or (isinstance(items, (list, range)) and isinstance(others, (list, range)) and items == others)


def members_of(reply: Message, source: Source, naming: Naming) -> Members:
    """From the engine's description of a graph that it has read."""
    nodes = source.nodes if source.nodes is not None else _nodes_named(reply, source, naming)
    if "edgePlaces" in reply:
        ends = zip(reply["sources"].tolist(), reply["targets"].tolist(), strict=True)
        return Members("edges", [(nodes[first], nodes[second]) for first, second in ends], reply["edgePlaces"], naming)
    if reply["kind"] == "layered":
        layers = source.layers(reply)
        states = list(zip(nodes, (layers[layer] for layer in reply["partOf"].tolist()), strict=True))
        return Members("states", states, reply["places"], naming, dict(zip(layers, reply["partNames"], strict=True)))
    if reply["kind"] == "two-mode" and source.nodes is None:
        return Members("sides", list(zip(nodes, reply["partOf"].tolist(), strict=True)), reply["places"], naming)
    return Members("nodes", nodes, reply["places"], naming)


def _nodes_named(reply: Message, source: Source, naming: Naming) -> list[Hashable]:
    names = texts_of(reply["names"])
    left, right = source.objects(reply)
    otherwise: Callable[[str], Hashable] = number_of if reply["hasNumbers"] else str
    if not (left or right or naming.objects):
        return list(map(otherwise, names))
    # A partition may name a node by its object, such as a date, which only the engine can spell.
    for objects in [left] if left is right else [right, left]:
        odd = {kind for kind in set(map(type, objects.values())) if kind is bool or not issubclass(kind, (str, int))}
        naming.names.update({node: name for name, node in objects.items() if type(node) in odd})
    if reply["kind"] == "two-mode":
        sides, known = reply["partOf"].tolist(), [{**naming.objects, **left}, {**naming.objects, **right}]
    else:
        sides, known = [0] * len(names), [{**naming.objects, **right, **left}]
    return [known[side][name] if name in known[side] else otherwise(name) for name, side in zip(names, sides, strict=True)]
