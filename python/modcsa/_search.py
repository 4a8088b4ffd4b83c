"""find and sweep."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._errors import quote
from ._graph import Graph, Loaded, Unread, heed
from ._inputs.graphs import path_of
from ._interrupts import interrupt
from ._keywords import Options, SweepOptions, takes
from ._outputs import EngineOutputs
from ._progress import Callback, Watcher
from ._remote.job import Job, client_if_any, start_one, sweep_of, wait_for
from ._requests import has_partitions, request_for, settings_for
from ._results import Result, Sweep, result_from, sweep_from

if TYPE_CHECKING:
    from os import PathLike

    from typing_extensions import Unpack

_SMALL_EDGES = 100_000


@takes(Options)
def find(
    graph: object,
    *,
    callback: Callback | None = None,
    progress: bool | None = None,
    checkpoint: str | PathLike[str] | None = None,
    server: str | None = None,
    token: str | None = None,
    server_ca: str | PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Result:
    """Finds a graph's best partition into communities.

    >>> import modcsa
    >>> result = modcsa.find([("a", "b"), ("b", "c"), ("c", "a"), ("c", "x"), ("x", "y"), ("y", "z"), ("z", "x")])
    >>> result
    <modcsa.Result: modularity 0.357143, 2 communities of 6 nodes, converged>
    >>> [sorted(community) for community in result.communities]
    [['a', 'b', 'c'], ['x', 'y', 'z']]

    Parameters
    ----------
    graph
        A file's path, a networkx or igraph graph, a scipy or numpy matrix, a pandas table, or an iterable of `(u, v)` or
        `(u, v, weight)`. A list or dict of graphs is a network's layers.
    callback
        Called on this thread with each `Progress`. Returning True ends the search, with the best partition so far.
    progress
        Whether to show a line on standard error. By default a terminal and Jupyter get one after two seconds.
    checkpoint
        Save the search and its proof in this file, every minute and at the end. The same call resumes it, and so does `modcsa run --checkpoint`.
    server, token, server_ca
        Run on this `modcsa serve`, as `submit` does, and wait for the result.
    options
        `modcsa.Options` has them all. The common ones are `resolution` (higher gives smaller communities), `seed`,
        `effort` ("quick", "normal" or "thorough"), `time_limit` (seconds, or text such as "10m"), `objective`, `weight`, `initial`,
        `fixed`, `previous` (an earlier result, whose numbers and labels last), `stability` and `workers`.
        With no limit the search ends by itself; with one it keeps going until the limit.

    Raises
    ------
    InputError, TypeError
        The graph or an option cannot be used.
    MemoryError
        The search would take more than 85% of the machine's or container's memory, or about a third of what `ulimit -v` leaves.
    Interrupted
        Ctrl-C was pressed. The exception and `last_interrupted()` hold the best partition so far. A second Ctrl-C does not wait for it.
    """
    watcher = Watcher(callback, progress)
    if client := client_if_any(server, token, server_ca, {**options, "checkpoint": checkpoint}):
        return wait_for(start_one(client, "run", graph, options), watcher, Job.best)
    if checkpoint is not None and path_of(checkpoint) is None:
        raise TypeError(f"checkpoint must be a file's path, not {type(checkpoint).__name__}.")
    given, request = _find_request(graph, options)
    with watcher:
        label_of = given.source.label_of if isinstance(given, Unread) else str
        reply = _native.watch("find", {**request, "checkpoint": path_of(checkpoint)}, watcher.listener, label_of)
    members, notes = given.described(reply.message["read"]) if isinstance(given, Unread) else (given.members, given.notes)
    result = result_from(reply.message, members, notes=notes + heed(reply.message, options), _outputs=EngineOutputs(reply.message["reply"]))
    if reply.interrupted:
        if result.trials == 0:
            raise KeyboardInterrupt
        interrupt(result)
    return result


def _find_request(graph: object, options: Mapping[str, Any]) -> tuple[Loaded | Unread, _native.Message]:
    """A quick search of a small graph reads it in the same call. Any other may take long, so the doubts about its reading come first."""
    if options.get("effort") != "quick" or isinstance(graph, Graph) or has_partitions(options):
        return request_for(graph, options)
    settings = settings_for(options)
    unread = Unread(graph, options)
    if unread.size <= _SMALL_EDGES:
        return unread, {**settings, **unread.take_request()}
    loaded = unread.load()
    return loaded, {**settings, "graph": loaded.handle}


@takes(SweepOptions)
def sweep(
    graph: object,
    resolutions: Iterable[float],
    *,
    callback: Callback | None = None,
    progress: bool | None = None,
    server: str | None = None,
    token: str | None = None,
    server_ca: str | PathLike[str] | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Searches at each resolution, and finds the ranges in which one partition stays best.

    `recommended` is the widest range that is more than chance, or None. Limits apply to each search. The other parameters are `find`'s.
    On a service, the callback gets no score.

    >>> import modcsa, networkx, numpy
    >>> ring = networkx.ring_of_cliques(30, 5)
    >>> modcsa.sweep(ring, numpy.geomspace(1, 4, 5), max_trials=100).recommended
    <modcsa.Plateau: resolution 1.36364 to 4, 30 communities of 150 nodes, stable>
    """
    values = list(resolutions) if isinstance(resolutions, Iterable) else []
    if not values or not all(isinstance(value, Real) for value in values):
        raise TypeError(f"resolutions must be numbers, such as numpy.geomspace(0.1, 10, 20), not {quote(resolutions)}.")
    watcher = Watcher(callback, progress)
    if client := client_if_any(server, token, server_ca, options):
        # The graph is packed for the first search, which under cpm must have a resolution.
        listed = {"resolution": ",".join(repr(float(value)) for value in values)}
        return wait_for(start_one(client, "sweep", graph, {**options, "resolution": values[0]}, listed), watcher, sweep_of)
    loaded, request = request_for(graph, options)
    with watcher:
        reply = _native.watch("sweep", {**request, "resolutions": np.array(values, dtype=np.float64)}, watcher.listener)
    heed(reply.message, options)
    result = sweep_from(reply.message, loaded.members, EngineOutputs(reply.message["reply"]))
    if reply.interrupted:
        interrupt(result)
    return result
