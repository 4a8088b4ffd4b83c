"""Picks the conversion for whatever the user passed as a graph."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from .._errors import InputError
from .columns import of_texts
from .libraries import is_a, is_sparse, is_table
from .matrices import from_matrix
from .naming import Naming
from .objects import Names, NumberedEdges, from_edges, from_igraph, from_networkx, from_numbered
from .reading import Reading
from .source import Source
from .tables import from_table

_ACCEPTED = "a file's path, a networkx or igraph graph, a scipy or numpy matrix, a pandas table, an iterable of edges, or a list or dict of these as layers"


def source_of(graph: object, reading: Reading, naming: Naming) -> Source:
    layers = _layers_of(graph)
    if layers is None:
        return _one(graph, reading, naming, lambda nodes: naming.of_nodes(nodes, alone=True))
    keys = Naming()
    names = keys.of_nodes(list(layers), alone=True)
    sources = [_one(layer, reading, naming, naming.of_nodes) for layer in layers.values()]
    # A node that reads like another layer's, as "1" does like 1, needs a name of its own.
    for source in sources:
        if "names" in source.message.get("edges", {}) and source.nodes is not None:
            source.message["edges"]["names"] = of_texts(naming.of_nodes(source.nodes), list)
    parts = [{"name": name, **source.message} for name, source in zip(names, sources, strict=True)]
    # Layers may be labelled matrices, whose text must not be taken for numbers.
    labels = {name: label for source in sources for name, label in source.columns if name is not None}
    return Source(
        {"layers": parts, "keepsOrder": reading.ordered},
        columns=sources[0].columns,
        objects=lambda _: [labels, labels],
        layers=lambda reply: [keys.objects[name] for name in reply["partNames"]],
    )


def path_of(value: object) -> str | None:
    """A path that stays right if the working folder changes, or None for what is no path."""
    return os.path.abspath(os.path.expanduser(os.fsdecode(value))) if isinstance(value, (str, os.PathLike)) else None


def _one(graph: object, reading: Reading, naming: Naming, names: Names) -> Source:
    if is_a(graph, "igraph", "Graph"):
        return from_igraph(graph, reading, names)
    if reading.weight_is_values:
        raise TypeError("weight must name an edge attribute or a column, or be None. Only an igraph graph takes the values themselves.")
    if is_a(graph, "networkx", "Graph"):
        return from_networkx(graph, reading, names)
    if isinstance(graph, NumberedEdges):
        return from_numbered(graph, reading, names)
    if _is_matrix(graph):
        return from_matrix(graph, bipartite=reading.bipartite)
    if is_table(graph):
        return from_table(graph, naming, is_windowed=reading.given.get("window") is not None)
    if (path := path_of(graph)) is not None:
        return Source({"path": path})
    if isinstance(graph, bytes) or hasattr(graph, "readline"):
        raise TypeError("Pass the file's path, and not its content or an open file.")
    if is_a(graph, "anndata", "AnnData"):
        raise TypeError("For an AnnData, call modcsa.tl.cluster(adata), or pass adata.obsp['connectivities'].")
    if isinstance(graph, Mapping) and not type(graph).__module__.startswith("networkx"):
        if not all(isinstance(pair, tuple) and len(pair) == 2 and isinstance(value, (Real, Mapping)) for pair, value in graph.items()):
            raise TypeError("A dict must map layers to graphs, or pairs of nodes to weights. For each node's neighbours, pass networkx.Graph(graph).")
        return from_edges([(*pair, value if isinstance(value, Mapping) else {"weight": value}) for pair, value in graph.items()], reading, names)
    if isinstance(graph, Iterable):
        return from_edges(graph, reading, names)
    raise TypeError(f"The graph must be {_ACCEPTED}, not {type(graph).__name__}.")


def _is_matrix(graph: object) -> bool:
    return isinstance(graph, np.ndarray) or is_sparse(graph)


def is_whole_graph(graph: Any) -> bool:
    return is_a(graph, "networkx", "Graph") or is_a(graph, "igraph", "Graph") or is_table(graph) or (_is_matrix(graph) and len(graph.shape) == 2)


def _is_edge_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(edge, (tuple, list)) for edge in value[:1])


def _layers_of(graph: object) -> Mapping[Hashable, Any] | None:
    if isinstance(graph, dict) and not is_sparse(graph) and graph:
        return graph if all(is_whole_graph(layer) or _is_edge_list(layer) for layer in graph.values()) else None
    if not isinstance(graph, (list, tuple)) or not graph or not all(is_whole_graph(layer) or _is_edge_list(layer) for layer in graph):
        return None
    if all(isinstance(layer, list) and len(layer) == 2 for layer in graph):
        raise InputError("These lists could be layers of two edges each, or edges between tuples. Pass layers as a dict, and edges as tuples.")
    return dict(enumerate(graph))
