"""networkx's and igraph's graphs, and plain edges."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, quote, warn
from .._native import Message
from .columns import factorize, is_real, of_attribute, of_names
from .igraph_edges import ends_of
from .libraries import is_missing
from .reading import DEFAULT_WEIGHT, Reading
from .source import Source

Names = Callable[[Sequence[Hashable]], list[str]]
Attributes = dict[Hashable, Sequence[Any]]


def from_networkx(graph: Any, reading: Reading, names: Names) -> Source:
    positions = {node: position for position, node in enumerate(graph)}
    ends, data = _multigraph_edges(graph, positions) if graph.is_multigraph() else _simple_edges(graph, positions)
    of_edges = _by_key(data, 1, reading.weight_attributes)
    of_nodes = _by_key([data for _, data in graph.nodes(data=True)], None, list)
    return _graph(list(positions), ends, of_edges, of_nodes, graph.is_directed(), reading, names)


def _multigraph_edges(graph: Any, positions: Mapping[Hashable, int]) -> tuple[list[NDArray[np.int32]], list[Any]]:
    edges = list(graph.edges(data=True))
    return [np.array([positions[edge[end]] for edge in edges], np.int32) for end in (0, 1)], [edge[2] for edge in edges]


def _simple_edges(graph: Any, positions: Mapping[Hashable, int]) -> tuple[list[NDArray[np.int32]], list[Any]]:
    """The same from each node's neighbours, which takes no line of Python for an edge."""
    neighbours = dict(graph.adjacency())
    rows = [neighbours[node] for node in positions]
    sources = np.repeat(np.arange(len(rows), dtype=np.int32), np.fromiter(map(len, rows), np.intp, len(rows)))
    targets = np.fromiter(map(positions.__getitem__, chain.from_iterable(rows)), np.int32, len(sources))
    data = chain.from_iterable(row.values() for row in rows)
    if graph.is_directed():
        return [sources, targets], list(data)
    is_first = sources <= targets
    return [sources[is_first], targets[is_first]], list(compress(data, is_first.tobytes()))


def from_igraph(graph: Any, reading: Reading, names: Names) -> Source:
    nodes: Sequence[Hashable] = range(graph.vcount())
    of_nodes: Attributes = {key: graph.vs[key] for key in graph.vertex_attributes()}
    if (given := of_nodes.get("name")) is not None:
        if len(set(given)) == len(given) and (set(map(type, given)) <= {str, int} or not any(map(is_missing, given))):
            nodes = of_nodes.pop("name")
        else:
            warn("The vertices' names are missing or repeated, so the result calls them by their numbers.")
    if not reading.weight_is_values:
        of_edges: Attributes = {key: graph.es[key] for key in reading.weight_attributes(graph.edge_attributes())}
    elif len(reading.weight) == graph.ecount():
        of_edges = {DEFAULT_WEIGHT: reading.weight}
    else:
        raise InputError(f"weight has {len(reading.weight)} values, and the graph has {graph.ecount()} edges.")
    return _graph(nodes, ends_of(graph), of_edges, of_nodes, graph.is_directed(), reading, names)


def from_edges(edges: Iterable[Any], reading: Reading, names: Names) -> Source:
    """Each edge is (u, v), (u, v, weight) or (u, v, attributes)."""
    if type(edges).__module__.startswith("networkx") and "Multi" in type(edges).__name__:
        raise TypeError("A multigraph's edges may carry keys, which look like weights. Pass the graph itself.")
    if _could_be_matrix(edges):
        raise InputError("This list of lists could be edges or an adjacency matrix. Pass edges as tuples, and a matrix as numpy.array(...).")
    rows = list(edges)
    # Plain tuples need no loop in Python, which would take longer than a quick search.
    if set(map(type, rows)) != {tuple} or set(map(len, rows)) not in ({2}, {3}):
        rows = [_as_triple(edge, number) for number, edge in enumerate(rows)]
    ends, nodes = numbered_ends(rows)
    thirds = list(map(itemgetter(2), rows)) if rows and len(rows[0]) == 3 else [_NO_ATTRIBUTES] * len(rows)
    if thirds and not any(issubclass(kind, Mapping) for kind in set(map(type, thirds))):
        attributes: Attributes = {} if reading.weight is None else {None: thirds}
    else:
        attributes = _by_key([third if isinstance(third, Mapping) else {DEFAULT_WEIGHT: third} for third in thirds], 1, reading.weight_attributes)
    return Source({"edges": _edges(nodes, ends, attributes, reading, names)}, None if reading.bipartite else nodes)


@dataclass(frozen=True, eq=False)
class NumberedEdges:
    """Weighted edges that have been through `numbered_ends` already, which takes longer than a quick search."""

    nodes: list[Hashable]
    ends: list[NDArray[np.int32]]
    weights: NDArray[np.float64]


def from_numbered(edges: NumberedEdges, reading: Reading, names: Names) -> Source:
    message = {**_edges(edges.nodes, edges.ends, {}, reading, names), "attributes": [{"name": None, "values": edges.weights}]}
    return Source({"edges": message}, edges.nodes)


def numbered_ends(edges: Sequence[tuple[Any, ...]]) -> tuple[list[NDArray[np.int32]], list[Hashable]]:
    """The sources and the targets, as positions among the nodes, and those in the order of their first appearance."""
    ends: list[Any] = [None] * (2 * len(edges))
    ends[0::2], ends[1::2] = map(itemgetter(0), edges), map(itemgetter(1), edges)
    try:
        codes, nodes = factorize(ends)
    except TypeError:
        raise TypeError(f"A node must be hashable, and an end of the edge {quote(next(filter(_has_unhashable_end, edges)))} is not.") from None
    if len(missing := np.flatnonzero(codes < 0)):
        raise InputError(f"An edge has {quote(ends[missing[0]])} at one end, which cannot be a node.")
    return [codes[0::2], codes[1::2]], nodes


def _has_unhashable_end(edge: tuple[Any, ...]) -> bool:
    try:
        hash(edge[:2])
    except TypeError:
        return True
    return False


def _as_triple(edge: Any, number: int) -> tuple[Any, Any, Any]:
    if not isinstance(edge, (tuple, list, np.ndarray, frozenset, set)) or not 2 <= len(edge) <= (2 if isinstance(edge, (set, frozenset)) else 3):
        raise TypeError(f"An edge is (u, v), (u, v, weight) or (u, v, attributes), and item {number} is {quote(edge)}.")
    source, target, *third = edge.tolist() if isinstance(edge, np.ndarray) else edge
    return source, target, third[0] if third else _NO_ATTRIBUTES


_NO_ATTRIBUTES: Mapping[Hashable, object] = {}


def _graph(
    nodes: Sequence[Hashable], ends: list[NDArray[np.int32]], of_edges: Attributes, of_nodes: Attributes, directed: bool, reading: Reading, names: Names
) -> Source:
    if reading.directed and not directed:
        raise InputError("directed=True was given for an undirected graph, whose edges have no source. Convert it with its own library first.")
    columns = {key: of_attribute(values) for key, values in of_nodes.items() if isinstance(key, str)}
    attributes = [{"name": key, **column} for key, column in columns.items() if column is not None]
    return Source({"edges": {**_edges(nodes, ends, of_edges, reading, names), "isGraph": True, "directed": directed, "nodeAttributes": attributes}}, nodes)


def _edges(nodes: Sequence[Hashable], ends: list[NDArray[np.int32]], attributes: Attributes, reading: Reading, names: Names) -> Message:
    columns = []
    for key, values in attributes.items():
        if (weights := _reals(values)) is not None:
            columns.append({"name": None if key is None else str(key), "values": weights})
        elif key in (None, DEFAULT_WEIGHT) or not reading.weight_is_default:
            edge = next(edge for edge, value in enumerate(values) if not is_real(value))
            source, target = (quote(nodes[end[edge]]) for end in ends)
            raise InputError(f"The weight of the edge from {source} to {target} is {quote(values[edge])}, which is not a real number.")
    named = {} if isinstance(nodes, range) else {"names": of_names(nodes, names)}
    return {"nodes": len(nodes), **named, "sources": ends[0], "targets": ends[1], "attributes": columns}


def _by_key(items: Sequence[Mapping[Hashable, object]], absent: object, choose: Callable[[Iterable[Hashable]], list[Hashable]]) -> Attributes:
    keys = choose(dict.fromkeys(chain.from_iterable(filter(None, items))))
    return {key: [item.get(key, absent) for item in items] for key in keys}


def _reals(values: Sequence[Any]) -> NDArray[np.float64] | None:
    """None unless all are real numbers. Text is not, though numpy would parse it."""
    if len(values) and not is_real(values[0]):
        return None
    with contextlib.suppress(ValueError):
        if (array := np.asarray(values)).dtype.kind in "biuf" and array.ndim == 1:
            return array.astype(np.float64, copy=False)
    if not all(map(is_real, values)):
        return None
    largest = float(np.finfo(np.float64).max)
    return np.array([np.inf if abs(value) > largest else value for value in values], np.float64)


def _could_be_matrix(rows: object) -> bool:
    if not isinstance(rows, list) or len(rows) < 2 or not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return False
    if not all(isinstance(entry, Real) for row in rows for entry in row):
        return False
    return len(rows) > 3 or {row[index] for index, row in enumerate(rows)} in ({0}, {1})
