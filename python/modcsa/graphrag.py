"""Nested communities in the form that GraphRAG takes from graspologic-native."""

from __future__ import annotations

import contextlib
import gc
import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping
from numbers import Real
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._errors import InputError, quote
from ._inputs.libraries import is_a
from ._inputs.objects import NumberedEdges, numbered_ends
from ._inputs.partitions import ABSENT
from ._keywords import HierarchyOptions, takes
from ._results import Result
from ._search import find

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["HierarchicalCluster", "hierarchical_clusters"]


class HierarchicalCluster(NamedTuple):
    """One node's cluster in one level."""

    node: Any
    cluster: int
    """No two clusters share a number, whatever their levels."""
    parent_cluster: int | None
    """None in the top level."""
    level: int
    """From 0, the top."""
    is_final_cluster: bool
    """Whether the cluster is not divided, so that this is the node's last record."""


@takes(HierarchyOptions)
def hierarchical_clusters(
    edges: Iterable[tuple[Any, Any, float]],
    starting_communities: Mapping[Any, int] | None = None,
    resolution: float = 1.0,
    randomness: float = 0.001,
    iterations: int = 1,
    use_modularity: bool = True,
    max_cluster_size: int = 1000,
    seed: int | None = None,
    *,
    previous: Iterable[Any] | None = None,
    **options: Unpack[HierarchyOptions],
) -> list[HierarchicalCluster]:
    """Takes the place of `graspologic_native.hierarchical_leiden`. Returns a record for each node in each of its levels, from the top.

    >>> from modcsa.graphrag import hierarchical_clusters
    >>> hierarchical_clusters([("a", "b", 1.0), ("b", "c", 0.1), ("c", "d", 1.0)])[-1]
    HierarchicalCluster(node='d', cluster=1, parent_cluster=None, level=0, is_final_cluster=True)

    Parameters
    ----------
    edges
        Undirected, as `(source, target, weight)`. A pair that is repeated keeps its first weight. Without edges the list is empty.
    starting_communities
        A partition to start the top level from. Nodes that it lacks start alone, and those that the edges lack are passed over.
    randomness
        Has no effect: it tunes a step of Leiden that this search does not take.
    iterations
        1 is a quick search, and more is a normal one, unless `effort` or a limit is given.
    use_modularity
        False is CPM.
    max_cluster_size
        A cluster of at least this many nodes is divided, unless its best partition is whole.
    seed
        None is 0, so the same edges give the same records in any order.
    previous
        The records of an earlier call, or a table of them. A cluster that carries on keeps its number, and nodes move only for
        a gain above `inertia`.
    options
        `modcsa.find`'s, such as `effort`, `time_limit` and `workers`.
    """
    for name, value in {"resolution": resolution, "randomness": randomness}.items():
        if not value > 0:
            raise InputError(f"{name} must be above 0, not {quote(value)}.")
    distinct = _first_of_each_pair(edges)
    if not distinct.nodes:
        return []
    keywords: dict[str, Any] = dict(options)
    if iterations <= 1 and all(keywords.get(name) is None for name in ("effort", "time_limit", "max_trials")):
        keywords["effort"] = "quick"
    if starting_communities:
        nodes = set(distinct.nodes)
        keywords["initial"] = {node: community for node, community in starting_communities.items() if node in nodes}
    # An earlier call without edges gave no records.
    keywords["previous"] = None if previous is None else _paths_of(previous) or None
    # The contract says what the edges mean, so nothing is left to guess: the third item is the weight.
    keywords |= {"weight": 3, "directed": False, "bipartite": False, "signed": bool(distinct.weights.min() < 0)}
    # graspologic's seeds and sizes are unsigned, and so reach twice as far as the engine's.
    seed = (seed or 0) % 2**63
    objective: Any = "modularity" if use_modularity else "cpm"
    leaf_size = min(max(1, max_cluster_size - 1), 2**31 - 1)
    result = find(distinct, nested=True, leaf_size=leaf_size, objective=objective, resolution=resolution, seed=seed, **keywords)
    with _collector_paused():
        return _records(result)


def _first_of_each_pair(edges: Iterable[tuple[Any, Any, float]]) -> NumberedEdges:
    rows = list(map(tuple, edges))
    thirds = list(map(itemgetter(2), rows)) if set(map(len, rows)) <= {3} else None
    if thirds is None or not all(issubclass(kind, Real) for kind in set(map(type, thirds))):
        faulty = next(row for row in rows if len(row) != 3 or not isinstance(row[2], Real))
        raise TypeError(f"An edge must be (source, target, weight), not {quote(faulty)}.")
    (sources, targets), nodes = numbered_ends(rows)
    weights = np.fromiter(thirds, np.float64, len(thirds))
    pairs = np.minimum(sources, targets).astype(np.int64) * len(nodes) + np.maximum(sources, targets)
    # Most lists repeat no pair, and a plain sort shows that several times sooner.
    if np.diff(np.sort(pairs)).all():
        return NumberedEdges(nodes, [sources, targets], weights)
    firsts = np.sort(np.unique(pairs, return_index=True)[1])
    return NumberedEdges(nodes, [sources[firsts], targets[firsts]], weights[firsts])


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Python looks for garbage after every few hundred new tuples, which would take longer than making the records."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _paths_of(records: Any) -> dict[Hashable, tuple[int, ...]]:
    """Each node's clusters from the top. Records may have been stored as lists, dicts or a table, or be graspologic's."""
    clusters: dict[Hashable, dict[int, int]] = {}
    for record in records.to_dict("records") if is_a(records, "pandas", "DataFrame") else records:
        try:
            record = HierarchicalCluster(*record) if type(record) in (list, tuple) else record
            node, cluster, level = (record[name] if isinstance(record, Mapping) else getattr(record, name) for name in ("node", "cluster", "level"))
        except (AttributeError, KeyError, TypeError):
            raise TypeError(f"previous must hold records with a node, a cluster and a level, not {quote(record)}.") from None
        if clusters.setdefault(node, {}).setdefault(level, cluster) != cluster:
            raise InputError(f"previous has {quote(node)} in two clusters of level {level}.")
    for node, levels in clusters.items():
        if levels.keys() != set(range(len(levels))):
            raise InputError(f"previous has {quote(node)} only in the levels {sorted(levels)}. Pass all the records, from level 0.")
    return {node: tuple(levels[level] for level in range(len(levels))) for node, levels in clusters.items()}


def _records(result: Result) -> list[HierarchicalCluster]:
    tree = result._whole_tree
    lengths = (tree.steps != ABSENT).sum(axis=0)
    records: list[HierarchicalCluster] = []
    # Each node's cluster in the level above, and the numbers that clusters have so far.
    above = np.zeros(len(lengths), dtype=np.int64)
    taken = np.empty(0, dtype=np.int64)
    nodes = np.fromiter(result.nodes, object, len(lengths))
    for level, labels in enumerate(tree.levels):
        present = np.flatnonzero(lengths > level)
        parents: Iterable[int | None] = above[present].tolist() if level > 0 else itertools.repeat(None)
        if result.changes is None:
            ranks = np.cumsum(np.bincount(labels[present]) > 0)
            above[present] = len(taken) + ranks[labels[present]] - 1
            taken = np.arange(len(taken) + ranks[-1])
        else:
            # Where a leaf has been divided, its largest part has its number in the next level. That part's step is a new number.
            above[present] = np.where(np.isin(labels[present], taken), tree.steps[level, present], labels[present])
            taken = np.union1d(taken, above[present])
        are_final = (lengths[present] == level + 1).tolist()
        fields = zip(nodes[present].tolist(), above[present].tolist(), parents, itertools.repeat(level), are_final, strict=False)
        # A named tuple's own constructor runs in Python, and is several times slower.
        records.extend(map(tuple.__new__, itertools.repeat(HierarchicalCluster), fields))
    return records
