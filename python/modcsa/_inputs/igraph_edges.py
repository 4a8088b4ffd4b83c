"""An igraph graph's edges as two arrays.

`get_edgelist` makes a tuple of every edge, which takes a fifth as long as a quick search. So where the layout of igraph's C
structure is known, its two vectors of ends are copied instead. igraph's own macros IGRAPH_FROM and IGRAPH_TO compile that
layout into every program that uses them, so it stays the same within a major version.
"""

from __future__ import annotations

import ctypes
import sys
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import array_at

_KNOWN_VERSIONS = ("0.10.", "1.")


class _Vector(ctypes.Structure):
    _fields_ = (("begin", ctypes.c_size_t), ("capacity_end", ctypes.c_size_t), ("end", ctypes.c_size_t))


class _Graph(ctypes.Structure):
    """The start of igraph_t, in a build with integers of 64 bits."""

    _fields_ = (("nodes", ctypes.c_int64), ("directed", ctypes.c_bool), ("sources", _Vector), ("targets", _Vector))


def ends_of(graph: Any) -> list[NDArray[np.int32]]:
    """The sources and the targets, as `get_edgelist` has them."""
    return copied_ends(graph) or listed_ends(graph)


def listed_ends(graph: Any) -> list[NDArray[np.int32]]:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    return [ends[0::2], ends[1::2]]


def copied_ends(graph: Any) -> list[NDArray[np.int32]] | None:
    """None unless the structure agrees with all that the graph says of itself."""
    version = getattr(sys.modules["igraph"], "__igraph_version__", "")
    edges = graph.ecount()
    if not version.startswith(_KNOWN_VERSIONS) or not hasattr(graph, "_raw_pointer") or edges == 0:
        return None
    stored = _Graph.from_address(graph._raw_pointer())
    # Of an undirected edge, igraph stores the higher node first, and lists the lower one first.
    vectors = (stored.sources, stored.targets) if stored.directed else (stored.targets, stored.sources)
    if (stored.nodes, stored.directed) != (graph.vcount(), graph.is_directed()):
        return None
    if any(vector.end - vector.begin != 8 * edges for vector in vectors):
        return None
    return [array_at(vector.begin, edges, np.dtype(np.int64)).astype(np.int32) for vector in vectors]
