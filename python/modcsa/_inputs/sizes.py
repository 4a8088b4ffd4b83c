"""Node sizes that are given as values, and not as a column's name."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, quote
from .columns import is_real
from .libraries import is_a


def size_values(sizes: Any, nodes: Sequence[Hashable] | None) -> NDArray[np.float64] | None:
    """The sizes in the input's order. `nodes` is None where only the engine knows that order."""
    if sizes is None or isinstance(sizes, str):
        return None
    if is_a(sizes, "pandas", "Series") and not sizes.index.is_unique:
        raise InputError(f"node_sizes has the node {quote(sizes.index[sizes.index.duplicated()][0])} more than once.")
    if isinstance(sizes, Mapping) or is_a(sizes, "pandas", "Series"):
        sizes = _in_order(dict(sizes.items()), nodes)
    if not isinstance(sizes, Iterable) or isinstance(sizes, (set, frozenset, bytes)):
        raise TypeError(f"node_sizes must name a node attribute, or be a list or dict with a size for each node, not {quote(sizes)}.")
    if type(sizes) is np.ndarray and sizes.ndim == 1 and sizes.dtype.kind in "iuf":
        return sizes.astype(np.float64)
    values = list(sizes)
    # networkx gives degrees and attributes as pairs.
    if values and all(isinstance(value, tuple) and len(value) == 2 for value in values):
        values = _in_order(dict(values), nodes)
    for value in values:
        if not is_real(value):
            raise InputError(f"node_sizes has {quote(value)}, which is not a real number.")
    return np.array(values, np.float64)


def _in_order(sizes: Mapping[Hashable, object], nodes: Sequence[Hashable] | None) -> list[object]:
    if nodes is None:
        raise TypeError("For this kind of graph, put the sizes in a table, pass it as nodes, and name its column as node_sizes.")
    for node in nodes:
        if node not in sizes:
            raise InputError(f"node_sizes has no size for the node {quote(node)}.")
    return [sizes[node] for node in nodes]
