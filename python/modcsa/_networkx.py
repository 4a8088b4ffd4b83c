"""The networkx backend: `nx.community.louvain_communities(G, backend="modcsa")`. networkx finds it by its entry point.

Each function takes the arguments and defaults of the installed networkx, since they differ between its versions.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

import networkx as nx

from ._errors import InputError, quote
from ._graph import read
from ._inputs.columns import is_real
from ._scores import score
from ._search import find

Communities = list[set[Hashable]]

# Any other argument steers the steps of Louvain or Leiden, so only its default is taken.
_HONOURED = {"G", "weight", "resolution", "metric", "max_level", "seed"}

# The finest level has communities about as small as Louvain's first.
_LEAF_SIZE = 3


def louvain_communities(*args: Any, **kwargs: Any) -> Communities:
    return _Call("louvain_communities", args, kwargs).communities()


def leiden_communities(*args: Any, **kwargs: Any) -> Communities:
    return _Call("leiden_communities", args, kwargs).communities()


def louvain_partitions(*args: Any, **kwargs: Any) -> Iterator[Communities]:
    yield from _Call("louvain_partitions", args, kwargs).levels()


def leiden_partitions(*args: Any, **kwargs: Any) -> Iterator[Communities]:
    yield from _Call("leiden_partitions", args, kwargs).levels()


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or the reason why not."""
    return _Call(name, args, kwargs).objection() or True


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """The graph is read in each call, so a changed weight is never missed."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


class _Call:
    """One call of a networkx function."""

    def __init__(self, name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> None:
        self._signature = inspect.signature(getattr(nx.community, name))
        bound = self._signature.bind(*args, **kwargs)
        bound.apply_defaults()
        self._arguments = bound.arguments
        self._graph = bound.arguments["G"]
        self._objective = bound.arguments.get("metric", "modularity")
        self._resolution = bound.arguments["resolution"]
        # Nothing was converted, so networkx need not warn the next call of a stale copy.
        (getattr(self._graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("modcsa", None)

    def objection(self) -> str | None:
        for name, parameter in self._signature.parameters.items():
            if name in _HONOURED or parameter.kind is parameter.VAR_KEYWORD or name == "backend":
                continue
            value = self._arguments[name]
            # The search ends only where no gain is left, which meets any finer threshold.
            if value != parameter.default and not (name == "threshold" and value < parameter.default):
                return f"{name} steers steps that this search does not have"
        if self._objective not in ("modularity", "cpm"):
            return "the metric must be 'modularity' or 'cpm'"
        if not isinstance(self._resolution, Real) or not 0 <= float(self._resolution) < math.inf:
            return "the resolution must be a number from 0"
        if self._objective == "modularity" and any(isinstance(weight, Real) and weight < 0 for _, _, weight in self._edges()):
            return "with negative weights, ModCsa's modularity is not networkx's"
        return None

    def communities(self) -> Communities:
        most = self._arguments["max_level"]
        if most is None:
            return self.levels(only_best=True)[-1]
        if most <= 0:
            raise ValueError("max_level argument must be a positive integer or None")
        return self.levels()[:most][-1]

    def levels(self, *, only_best: bool = False) -> list[Communities]:
        """Nested partitions from the finest to the best, each with a higher score than the one before."""
        places = {node: place for place, node in enumerate(self._graph)}
        edges = [(places[source], places[target], weight) for source, target, weight in self._edges() if weight != 0]
        if not edges:
            return [self._as_sets({})]
        signed = self._objective == "cpm"
        try:
            graph = read(edges, directed=self._graph.is_directed(), signed=signed, bipartite=False, duplicates="sum", diagonal="keep")
        except InputError:
            # That error calls the nodes by their places.
            self._check_weights()
            raise
        criterion: dict[str, Any] = {"objective": self._objective, "resolution": self._resolution}
        seed = nx.utils.create_py_random_state(self._arguments["seed"]).randint(0, 2**31 - 1)
        if only_best:
            return [self._as_sets(find(graph, seed=seed, progress=False, **criterion).membership)]

        tree = find(graph, seed=seed, progress=False, nested=True, leaf_size=_LEAF_SIZE, **criterion)
        levels: list[Communities] = []
        coarser_score = math.inf
        for depth in range(1, tree.depth + 1):
            membership = tree.level(depth).membership
            level_score = score(graph, membership, **criterion)
            if level_score is not None and level_score < coarser_score:
                levels.insert(0, self._as_sets(membership))
                coarser_score = level_score
        return levels

    def _check_weights(self) -> None:
        for source, target, weight in self._edges():
            if not is_real(weight) or not math.isfinite(weight):
                raise InputError(f"The weight of the edge from {quote(source)} to {quote(target)} is {quote(weight)}, which is not a finite number.") from None

    def _edges(self) -> Iterator[tuple[Hashable, Hashable, Any]]:
        weight = self._arguments["weight"]
        if weight is None:
            return ((source, target, 1) for source, target in self._graph.edges())
        return iter(self._graph.edges(data=weight, default=1))

    def _as_sets(self, membership: Mapping[int, int]) -> Communities:
        """In the order of their first nodes. A node without edges is alone."""
        communities: dict[int, set[Hashable]] = {}
        for place, node in enumerate(self._graph):
            communities.setdefault(membership.get(place, -1 - place), set()).add(node)
        return list(communities.values())
