"""Tools for AnnData objects, in the manner of `scanpy.tl`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError, quote
from ._inputs.libraries import is_a
from ._inputs.partitions import ABSENT, as_membership, numbered, several
from ._inputs.sizes import size_values
from ._interrupts import Interrupted, interrupt
from ._keywords import ClusterOptions, takes
from ._previous import Chained
from ._progress import Callback
from ._results import Result
from ._search import find

if TYPE_CHECKING:
    from os import PathLike

    from anndata import AnnData
    from numpy.typing import NDArray
    from typing_extensions import Unpack

__all__ = ["cluster"]


@takes(ClusterOptions)
def cluster(
    adata: AnnData,
    resolution: float | Iterable[float] | None = None,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: int | np.random.RandomState | np.random.Generator | None = 0,
    key_added: str = "modcsa",
    adjacency: object = None,
    use_weights: bool = True,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    directed: bool | None = False,
    rng: object = None,
    flavor: str | None = None,
    n_iterations: int | None = None,
    partition_type: type | None = None,
    node_sizes: object = None,
    callback: Callback | None = None,
    progress: bool | None = None,
    server: str | None = None,
    token: str | None = None,
    server_ca: str | PathLike[str] | None = None,
    **options: Unpack[ClusterOptions],
) -> AnnData | None:
    """Clusters cells, as `scanpy.tl.leiden` does. Run `scanpy.pp.neighbors` first.

    >>> import modcsa, scanpy as sc
    >>> adata = sc.datasets.pbmc68k_reduced()
    >>> modcsa.tl.cluster(adata, stability=True, max_trials=50)
    >>> adata.obs["modcsa"].dtype.name, adata.obs["modcsa_stability"].dtype.name
    ('category', 'float64')

    Parameters
    ----------
    resolution
        Higher gives more clusters. Modularity's default is 1. A list such as `[0.5, 1]` fills a column for each, here "modcsa_0.5" and
        "modcsa_1", just as separate calls would.
    restrict_to
        `(obs_key, categories)`: split only these cells, which get labels such as "3,0". The default key becomes "modcsa_R".
    random_state
        The seed. None draws one, which `uns` records.
    key_added
        The key in `obs` and `uns`.
    adjacency, neighbors_key, obsp
        Where the graph is, if not in `obsp["connectivities"]`.
    use_weights
        False counts each edge as 1.
    copy
        Return a changed copy, and leave `adata` as it is.
    directed
        Keep the direction of a graph that is not symmetric.
    rng
        In place of `random_state`: a seed, or anything else that `numpy.random.default_rng` takes.
    flavor, n_iterations
        Ignored, since they choose and steer scanpy's Leiden. `effort` says how long this search goes on.
    partition_type
        leidenalg's class for modularity or CPM, in place of `objective`.
    node_sizes
        With `objective="cpm"`, how many cells each row counts as: a column of `obs`, or a value for each row.
    options
        `modcsa.find`'s, such as `time_limit`. `stability=True` adds `obs[key_added + "_stability"]`, and `alternatives=2` adds
        `obs[key_added + "_alternative1"]` and so on. `nested=True` adds `obs[key_added + "_level1"]` and so on.
        `initial`, `fixed` and `previous` may name a column of `obs`. `previous="cell_type"` extends that labelling to the cells
        that lack it: clusters keep its names, and `uns[key_added]["changes"]` says what changed. Add `fixed="cell_type"` to
        keep every labelled cell's label.
        `robustness=20` adds `obs[key_added + "_robustness"]`, and each cluster's value to `uns[key_added]["robustness"]`.
        `roles=True` adds `obs[key_added + "_participation"]` and `obs[key_added + "_within_z"]`.
        `significance` is refused, since any neighbour graph beats its rewirings.

    Returns
    -------
    None, or the copy. `obs[key_added]` has the categories "0", "1" and so on by falling size, or those of `previous`, and `uns[key_added]`
    has `params` and `modularity`. Ctrl-C stores the best clusters so far, and then raises `modcsa.Interrupted`.
    """
    if not is_a(adata, "anndata", "AnnData") and not hasattr(adata, "obsp"):
        raise TypeError(f"modcsa.tl.cluster takes an AnnData, not {type(adata).__name__}. For a graph, call modcsa.find.")
    if partition_type is not None:
        options["objective"] = _objective_of(partition_type, options.get("objective"))
    if options.get("objective") in ("partition-density", "partition_density"):
        raise InputError("Partition density groups edges, so it gives a cell no cluster. Use modcsa.find.")
    if options.get("significance") is not None:
        raise InputError(
            "significance compares a graph with random ones, and any neighbour graph beats those, even that of a single Gaussian blob. "
            "So it cannot tell whether cells form clusters. Use robustness, which tells how well each cluster withstands the loss of edges."
        )
    if copy and getattr(adata, "isbacked", False):
        raise InputError("An AnnData that is backed by a file cannot be copied. Leave copy out, or pass adata.to_memory().")
    resolutions = _by_suffix(resolution)
    matrix = _graph_of(adata, adjacency, neighbors_key, obsp)
    cells = None if restrict_to is None else _chosen_cells(adata, restrict_to)
    if cells is not None:
        matrix = (matrix.tocsr() if hasattr(matrix, "tocsr") else matrix)[cells][:, cells]
        key_added += "_R" if key_added == "modcsa" else ""
    keywords: dict[str, Any] = {"callback": callback, "progress": progress, "server": server, "token": token, "server_ca": server_ca, **options}
    # As in scanpy, cells that are each other's neighbours are joined twice as strongly.
    keywords["duplicates"] = "sum" if use_weights else None
    keywords["initial"] = [_per_cell(adata, partition, cells, "initial") for partition in _partitions(options.get("initial"))]
    previous = options.get("previous")
    departed = _departed(adata, previous)
    keywords["fixed"] = None if options.get("fixed") is None else _per_cell(adata, options["fixed"], cells, "fixed", departed)
    keywords["previous"] = None if previous is None else _previous(adata, previous, departed, cells, _prefix(restrict_to), bool(options.get("nested")))
    earlier = adata.obs[previous] if isinstance(previous, str) else previous
    order = [str(category) for category in getattr(getattr(earlier, "dtype", None), "categories", ())]
    if node_sizes is not None:
        keywords["node_sizes"] = _sizes(adata, node_sizes, cells)
    if keywords.get("seed") is None:
        keywords["seed"] = _seed(random_state, rng)

    keywords |= {"directed": bool(directed), "weight": "weight" if use_weights else None}
    results: dict[str, Result] = {}

    def store() -> AnnData:
        stored = adata.copy() if copy else adata
        for key, result in results.items():
            _store(stored, result, key, restrict_to, cells, order)
        return stored

    for suffix, value in resolutions.items():
        try:
            results[key_added + suffix] = find(matrix, resolution=value, **keywords)
        except KeyboardInterrupt as stopped:
            if isinstance(stopped, Interrupted) and isinstance(stopped.result, Result):
                results[key_added + suffix] = stopped.result
            if not results:
                raise
            interrupt(store(), f"The clusters are in {', '.join(f'obs[{key!r}]' for key in results)}. ")
    stored = store()
    return stored if copy else None


def _objective_of(partition_type: type, objective: object) -> Any:
    objectives = {"RBConfigurationVertexPartition": "modularity", "ModularityVertexPartition": "modularity", "CPMVertexPartition": "cpm"}
    named = objectives.get(getattr(partition_type, "__name__", ""))
    if named is None or objective not in (None, named):
        raise InputError(f"partition_type must be one of leidenalg's {', '.join(objectives)}, and agree with objective.")
    return named


def _by_suffix(resolution: Any) -> dict[str, Any]:
    """Each resolution, by what its column's name ends in."""
    if isinstance(resolution, str) or not isinstance(resolution, Iterable) or getattr(resolution, "ndim", 1) == 0:
        return {"": resolution}
    values = list(resolution)
    if not values or not all(isinstance(value, Real) for value in values):
        raise InputError(f"resolution must be a number or a list of them, such as [0.5, 1, 2], not {quote(resolution)}.")
    # Six digits name the 0.30000000000000004 of numpy.arange as 0.3.
    named = {f"_{float(value):g}": value for value in values}
    if len(named) < len(set(values)):
        raise InputError("Two of the resolutions agree in their first six digits, and so would share a column.")
    return named


def _graph_of(adata: AnnData, adjacency: Any, neighbors_key: str | None, obsp: str | None) -> Any:
    if adjacency is not None:
        if getattr(adjacency, "shape", None) != (adata.n_obs, adata.n_obs):
            raise InputError(f"adjacency must be a matrix with a row and a column for each of the {adata.n_obs:,} cells.")
        return adjacency.to_numpy() if is_a(adjacency, "pandas", "DataFrame") else adjacency
    if obsp is not None and neighbors_key is not None:
        raise InputError("Give obsp or neighbors_key, not both.")
    if neighbors_key is not None and neighbors_key not in adata.uns:
        raise InputError(f"neighbors_key: there is no uns[{neighbors_key!r}]. Run scanpy.pp.neighbors with that key_added first.")
    key = obsp or adata.uns.get(neighbors_key or "neighbors", {}).get("connectivities_key", "connectivities")
    if key not in adata.obsp:
        raise InputError(f"There is no graph in obsp[{key!r}]. Run scanpy.pp.neighbors first.")
    return adata.obsp[key]


def _column(adata: AnnData, key: str, keyword: str) -> Any:
    if key not in adata.obs:
        raise InputError(f"{keyword}: obs has no column {quote(key)}.")
    return adata.obs[key]


def _chosen_cells(adata: AnnData, restrict_to: tuple[str, Sequence[str]]) -> NDArray[np.intp]:
    if len(restrict_to) != 2 or isinstance(restrict_to[1], str) or not len(restrict_to[1]) or not all(isinstance(name, str) for name in restrict_to[1]):
        raise InputError(f"restrict_to must be a column of obs and a list of its categories as text, such as ('modcsa', ['1']), not {quote(restrict_to)}.")
    column = _column(adata, restrict_to[0], "restrict_to").astype(str)
    for category in restrict_to[1]:
        if not (column == category).any():
            raise InputError(f"restrict_to: no cell has {quote(category)} in obs[{restrict_to[0]!r}].")
    return np.flatnonzero(column.isin(restrict_to[1]))


def _partitions(initial: object) -> list[Any]:
    are_columns = isinstance(initial, list) and all(isinstance(item, str) for item in initial) and len(set(initial)) == len(initial)
    return list(initial) if are_columns and isinstance(initial, list) else several(initial)


def _labels_of(adata: AnnData, partition: Any, keyword: str, departed: Collection[Hashable] = ()) -> Any:
    """A label for every cell, from a column of obs, a partition of the cells' names, or such labels."""
    membership = _membership(adata, partition, keyword)
    if isinstance(membership, Mapping):
        if unknown := membership.keys() - set(adata.obs_names) - set(departed):
            raise InputError(f"{keyword} has {quote(min(unknown, key=str))}, which is not in obs_names.")
        return [membership.get(cell) for cell in adata.obs_names]
    if len(membership) != adata.n_obs:
        raise InputError(f"{keyword} has {len(membership):,} labels, and needs one for each of the {adata.n_obs:,} cells.")
    return membership


def _membership(adata: AnnData, partition: Any, keyword: str) -> Any:
    if isinstance(partition, str):
        partition = _column(adata, partition, keyword)
    if is_a(partition, "pandas", "Series") and partition.index.equals(adata.obs_names):
        partition = partition.to_numpy()
    return as_membership(getattr(partition, "labels", partition), keyword)


def _per_cell(adata: AnnData, partition: Any, cells: NDArray[np.intp] | None, keyword: str, departed: Collection[Hashable] = ()) -> NDArray[Any]:
    """A partition as numbers for the cells that are searched."""
    labels, given = numbered(_labels_of(adata, partition, keyword, departed), keyword)
    if ABSENT in given:
        labels[labels == given.index(ABSENT)] = ABSENT
    return labels if cells is None else labels[cells]


def _departed(adata: AnnData, previous: Any) -> dict[Hashable, Any]:
    """The labels of the cells that only the previous partition has."""
    if previous is None or not isinstance(membership := _membership(adata, previous, "previous"), Mapping):
        return {}
    present = set(adata.obs_names)
    departed = {cell: label for cell, label in membership.items() if cell not in present}
    if departed and len(departed) == len(membership):
        raise InputError(f"previous has none of obs_names, but names such as {quote(next(iter(departed)))}.")
    return departed


def _previous(adata: AnnData, previous: Any, departed: Mapping[Hashable, Any], cells: NDArray[np.intp] | None, prefix: str, nested: bool) -> object:
    """The previous partition of the matrix's rows. Departed cells stand for rows past its end."""
    import pandas as pd

    def rows_of(partition: Any) -> list[Any]:
        labels = _labels_of(adata, partition, "previous", departed)
        chosen = list(labels) if cells is None else [labels[cell] for cell in cells]
        return [label.removeprefix(prefix) if isinstance(label, str) else label for label in chosen] if prefix else chosen

    if isinstance(previous, Result) and cells is None and len(previous.labels) == adata.n_obs:
        return previous
    rows = rows_of(previous)
    if not isinstance(previous, str):
        return dict(enumerate([*rows, *departed.values()])) if departed and cells is None else rows
    partition: object = rows
    if nested and f"{previous}_level2" in adata.obs:
        depth = next(level for level in itertools.count(2) if f"{previous}_level{level + 1}" not in adata.obs)
        levels = {f"level{level}": rows_of(f"{previous}_level{level}") for level in range(2, depth + 1)}
        partition = pd.DataFrame({"node": range(len(rows)), "community": rows, "level1": rows, **levels})
    earlier = adata.uns.get(previous)
    return Chained(partition, int(earlier["changes"]["next_number"])) if isinstance(earlier, Mapping) and "changes" in earlier else partition


def _prefix(restrict_to: tuple[str, Sequence[str]] | None) -> str:
    return "" if restrict_to is None else f"{'-'.join(restrict_to[1])},"


def _sizes(adata: AnnData, sizes: Any, cells: NDArray[np.intp] | None) -> NDArray[np.float64] | None:
    values = size_values(_column(adata, sizes, "node_sizes").to_numpy() if isinstance(sizes, str) else sizes, list(adata.obs_names))
    if values is not None and len(values) != adata.n_obs:
        raise InputError(f"node_sizes has {len(values):,} values, and needs one for each of the {adata.n_obs:,} cells.")
    return values if values is None or cells is None else values[cells]


def _seed(random_state: Any, rng: Any) -> Any:
    if rng is not None:
        if random_state not in (0, None):
            raise InputError("Give rng or random_state, not both.")
        random_state = rng if isinstance(rng, (Integral, np.random.RandomState)) else np.random.default_rng(rng)
    if random_state is None or isinstance(random_state, (np.random.RandomState, np.random.Generator)):
        return int.from_bytes((random_state or np.random.default_rng()).bytes(4), "little")
    return random_state


def _as_scanpy_sorts(category: str) -> list[str | int]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", category))]


def _store(
    adata: AnnData, result: Result, key: str, restrict_to: tuple[str, Sequence[str]] | None, cells: NDArray[np.intp] | None, order: Sequence[str]
) -> None:
    """`order` has the previous column's categories, whose order scanpy's colours follow."""
    import pandas as pd

    changes = result.changes
    texts = {} if changes is None else {number: change.label for number, change in changes.communities.items()}
    ranks = {category: rank for rank, category in enumerate(order)}

    def name_of(number: int, *, is_top: bool = True) -> str:
        return (is_top and texts.get(number)) or f"{_prefix(restrict_to)}{number}"

    def categorical(labels: NDArray[np.int64], *, is_top: bool = True) -> Any:
        numbers, codes = np.unique(labels, return_inverse=True)
        own = np.array([name_of(number, is_top=is_top) for number in numbers.tolist()], dtype=object)
        if restrict_to is None or cells is None:
            categories = sorted(dict.fromkeys(own), key=lambda name: ranks.get(name, len(ranks)) if is_top else 0)
            return pd.Categorical.from_codes(pd.Index(categories).get_indexer(own)[codes], categories)
        names = adata.obs[restrict_to[0]].astype(object).map(str, na_action="ignore").to_numpy(dtype=object, copy=True)
        names[cells] = own[codes]
        return pd.Categorical(names, sorted({name for name in names if isinstance(name, str)}, key=_as_scanpy_sorts))

    columns = {key: categorical(result.labels)}
    if result._tree is not None:
        columns |= {f"{key}_level{number}": categorical(labels, is_top=number == 1) for number, labels in enumerate(result._tree.levels, 1)}
    columns |= {f"{key}_alternative{number}": categorical(other.labels) for number, other in enumerate(result.alternatives, 1)}
    ratings = {
        "stability": result.stability,
        "robustness": result.robustness and result.robustness.nodes,
        "participation": result.roles and result.roles.participation,
        "within_z": result.roles and result.roles.within_z,
    }
    for rating, values in ratings.items():
        if values is not None:
            columns[f"{key}_{rating}"] = np.full(adata.n_obs, np.nan)
            columns[f"{key}_{rating}"][slice(None) if cells is None else cells] = values
    for name, values in columns.items():
        adata.obs[name] = values
    # An earlier call's further columns describe clusters that are gone.
    for name in adata.uns.get(key, {}).get("columns", ()) if isinstance(adata.uns.get(key), dict) else ():
        if name not in columns and name in adata.obs:
            del adata.obs[name]
    params = {"resolution": result.resolution, "random_state": result.seed, "objective": result.objective, "method": result.method, "trials": result.trials}
    score = np.nan if result.score is None else result.score
    adata.uns[key] = {
        "params": {name: value for name, value in params.items() if value is not None},
        "modularity" if result.objective == "modularity" else "score": score,
        "stop_reason": result.stop_reason or "running",
        "still_improving": result.still_improving,
        "columns": list(columns),
    }
    if (test := result.robustness) is not None:
        clusters = [name_of(number) for number in test.communities]
        adata.uns[key]["robustness"] = {"repeats": test.repeats, "clusters": clusters, "values": list(test.communities.values())}
    if result.bits_saved is not None:
        adata.uns[key]["bits_saved"] = result.bits_saved
    if changes is not None:
        adata.uns[key]["changes"] = {
            "moved": changes.moved,
            "arrived": changes.arrived,
            "departed": changes.departed,
            "next_number": changes.next_number,
            "clusters": [name_of(number) for number in changes.communities],
            "statuses": [change.status for change in changes.communities.values()],
        }
    if result.upper_bound is not None:
        adata.uns[key] |= {"upper_bound": result.upper_bound, "gap": result.gap, "optimal": result.optimal}
