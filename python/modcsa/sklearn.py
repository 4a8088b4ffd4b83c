"""A clusterer for scikit-learn's pipelines."""

from __future__ import annotations

from numbers import Integral
from typing import Any, Literal

import numpy as np
from joblib import effective_n_jobs
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.neighbors import kneighbors_graph
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_non_negative, validate_data

from ._errors import InputError, quote
from ._search import find

__all__ = ["CommunityClustering"]


class CommunityClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters points as the communities of their neighbour graph. The number of clusters follows from the data and the resolution.

    >>> from modcsa.sklearn import CommunityClustering
    >>> CommunityClustering(n_neighbors=2).fit_predict([[0], [1], [2], [10], [11], [12]]).tolist()
    [0, 0, 0, 1, 1, 1]

    Parameters
    ----------
    resolution
        Higher gives more clusters. Modularity's default is 1, and cpm needs one.
    n_neighbors
        Each point is linked to this many of the nearest others. A link weighs 1 if it is mutual, and otherwise 0.5.
    affinity
        With "precomputed", X is a square matrix of similarities, dense or sparse. It is averaged with its transpose, and its diagonal is ignored.
    metric
        The distance between points, as in `sklearn.neighbors.NearestNeighbors`.
    objective, effort, time_limit, max_trials, min_size, max_size
        As in `modcsa.find`. "planted" knows no weights, so with it every link weighs 1.
    random_state
        A whole number gives the same clusters each time, and is `modcsa.find`'s seed.
    n_jobs
        Threads. None or -1 is one for each core. The answer does not depend on it.

    Attributes
    ----------
    labels_
        Each point's cluster, from 0 by falling size.
    n_clusters_
        How many there are.
    affinity_matrix_
        The sparse graph that was searched.
    score_
        The objective's value, or None for a graph without edges.
    """

    def __init__(
        self,
        resolution: float | None = None,
        *,
        n_neighbors: int = 15,
        affinity: Literal["nearest_neighbors", "precomputed"] = "nearest_neighbors",
        metric: Any = "euclidean",
        objective: str = "modularity",
        effort: Literal["quick", "normal", "thorough"] = "normal",
        time_limit: float | str | None = None,
        max_trials: int | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.resolution = resolution
        self.n_neighbors = n_neighbors
        self.affinity = affinity
        self.metric = metric
        self.objective = objective
        self.effort = effort
        self.time_limit = time_limit
        self.max_trials = max_trials
        self.min_size = min_size
        self.max_size = max_size
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: object = None) -> CommunityClustering:
        """Clusters the rows of X. y is ignored."""
        self._check_parameters()
        graph = self._graph_of(validate_data(self, X, accept_sparse="csr", dtype=[np.float64, np.float32]))
        names = ("resolution", "objective", "effort", "time_limit", "max_trials", "min_size", "max_size")
        options: dict[str, Any] = {name: getattr(self, name) for name in names}
        options["seed"] = self.random_state if isinstance(self.random_state, Integral) else check_random_state(self.random_state).randint(2**31 - 1)
        options["workers"] = None if self.n_jobs is None else effective_n_jobs(self.n_jobs)
        result = find(graph, directed=False, bipartite=False, progress=False, **options)
        self.affinity_matrix_ = graph
        self.labels_ = np.array(result.labels)
        self.n_clusters_ = result.n_communities
        self.score_ = result.score
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = "precomputed" in (self.affinity, self.metric)
        return tags

    def _check_parameters(self) -> None:
        if self.affinity not in ("nearest_neighbors", "precomputed"):
            raise InputError(f"affinity must be 'nearest_neighbors' or 'precomputed', not {quote(self.affinity)}.")
        if not isinstance(self.n_neighbors, Integral) or self.n_neighbors < 1:
            raise InputError(f"n_neighbors must be a whole number from 1, not {quote(self.n_neighbors)}.")
        if self.objective in ("partition-density", "partition_density"):
            raise InputError("Partition density groups edges, so it gives a point no cluster. Use modcsa.find.")

    def _graph_of(self, X: Any) -> Any:
        count = X.shape[0]
        if self.affinity == "precomputed":
            check_non_negative(X, "CommunityClustering")
            if X.shape[1] != count:
                raise InputError(f"A precomputed affinity must be square, and X has the shape {X.shape}.")
            links = sparse.csr_matrix(X)
        elif count == 1:
            links = sparse.csr_matrix((1, 1))
        else:
            links = kneighbors_graph(X, min(self.n_neighbors, count - 1), metric=self.metric, n_jobs=self.n_jobs)
        upper = sparse.triu(links + links.T, k=1) / 2
        if self.objective == "planted":
            upper = upper.sign()
        return (upper + upper.T).tocsr()
