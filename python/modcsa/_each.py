"""find_each and summarize."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Collection, Generator, Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar, overload

from ._batch import Batch
from ._errors import InputError, quote, warn
from ._graph import Graph
from ._groups import groups_of
from ._inputs.graphs import is_whole_graph, path_of
from ._inputs.libraries import is_a
from ._interrupts import interrupt
from ._keywords import Options, takes
from ._progress import BatchProgress, Watcher
from ._remote.batch import RemoteBatch
from ._remote.job import client_if_any
from ._results import Failure, Result

if TYPE_CHECKING:
    from os import PathLike

    import pandas as pd
    from typing_extensions import Unpack

_Key = TypeVar("_Key", bound=Hashable)

_REPORT_SECONDS = 0.05
_MOST_NAMES = 5


class EachOptions(Options, total=False):
    """The keywords of `find_each`."""

    callback: Callable[[BatchProgress], object] | None
    progress: bool | None
    checkpoint: str | PathLike[str] | None
    server: str | None
    token: str | None
    server_ca: str | PathLike[str] | None


@overload
def find_each(graphs: object, *, group_column: Hashable, **options: Unpack[EachOptions]) -> dict[Any, Result]: ...
@overload
def find_each(graphs: Mapping[_Key, object], **options: Unpack[EachOptions]) -> dict[_Key, Result]: ...
@overload
def find_each(graphs: tuple[object, ...], **options: Unpack[EachOptions]) -> tuple[Result, ...]: ...
@overload
def find_each(graphs: list[Any], **options: Unpack[EachOptions]) -> list[Result]: ...
@overload
def find_each(graphs: Iterator[object], **options: Unpack[EachOptions]) -> Iterator[Result]: ...
@overload
def find_each(graphs: Iterable[object], **options: Unpack[EachOptions]) -> Any: ...
@takes(Options)
def find_each(
    graphs: Any,
    *,
    group_column: Hashable | None = None,
    callback: Callable[[BatchProgress], object] | None = None,
    progress: bool | None = None,
    checkpoint: str | PathLike[str] | None = None,
    server: str | None = None,
    token: str | None = None,
    server_ca: str | PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Any:
    """Searches many graphs as one job, on every core. Each result is that of `find` with the same options.

    >>> import modcsa
    >>> results = modcsa.find_each({"monday": [(1, 2), (3, 4)], "tuesday": [(1, 2), (3, 4), (5, 6)]})
    >>> {day: result.n_communities for day, result in results.items()}
    {'monday': 2, 'tuesday': 3}

    Parameters
    ----------
    graphs
        A list, tuple or dict of anything that `find` takes, which gives the same of results. A generator or another iterator gives
        an iterator, which reads a few hundred graphs ahead and keeps nothing.
    group_column
        `graphs` is one table of edges, or its path, with a graph for each value in this column. It gives a dict by those values.
    callback
        Called on this thread with each `BatchProgress`. Returning True ends the job, with None for the graphs that are not finished.
    progress
        As for `find`.
    checkpoint
        Keep the finished searches in this file. The same call carries on from them.
    server, token, server_ca
        Run on this `modcsa serve`, and wait for the results. A further job starts after 10,000 graphs or 100 MB, or after 1,000 of an iterator.
    options
        As for `find`. They hold for every graph, and limits apply to each search.

    Warns
    -----
    InputWarning
        A graph cannot be used. A `Failure` stands in its result's place, and the others are searched.

    Raises
    ------
    InputError, TypeError
        An option cannot be used.
    Interrupted
        Ctrl-C was pressed. The exception and `last_interrupted()` hold the results, with None for the graphs that are not finished.
    """
    if options.get("previous") is not None:
        raise InputError("find_each takes no previous partition, since each graph would need its own. Call find for one graph after another.")
    watcher = Watcher(callback, progress)
    client = client_if_any(server, token, server_ca, {**options, "checkpoint": checkpoint})
    if checkpoint is not None and path_of(checkpoint) is None:
        raise TypeError(f"checkpoint must be a file's path, not {type(checkpoint).__name__}.")
    if group_column is not None:
        graphs = groups_of(graphs, group_column, options)
    _check_graphs(graphs)
    is_lazy = not isinstance(graphs, Collection)
    named = iter(graphs.items()) if isinstance(graphs, Mapping) else enumerate(graphs)
    batch = RemoteBatch(named, options, client, is_lazy=is_lazy) if client else Batch(named, options, path_of(checkpoint), is_lazy=is_lazy)
    if is_lazy:
        return _as_they_come(batch, watcher)
    try:
        for _ in _steps(batch, watcher, len(graphs)):
            pass
    except KeyboardInterrupt:
        batch.end()
        interrupt(_shaped(batch, graphs), described=f"{batch.finished:,} of {len(graphs):,} results")
    finally:
        batch.abandon()
    if batch.source.error is not None:
        raise batch.source.error
    _warn_of([outcome for _, outcome in sorted(batch.outcomes.items()) if isinstance(outcome, Failure)])
    return _shaped(batch, graphs)


def summarize(results: Mapping[Any, Result | Failure | None] | Iterable[Result | Failure | None]) -> pd.DataFrame:
    """A table with a row for each graph of `find_each`, with the columns of the command's summary. It keeps no result of an iterator.

    >>> import modcsa
    >>> modcsa.summarize(modcsa.find_each([[(1, 2), (3, 4)]]))[["graph", "nodes", "score", "communities"]]
       graph  nodes  score  communities
    0      0      4    0.5            2
    """
    import pandas as pd

    rows = [{"graph": name, **_row_of(result)} for name, result in (results.items() if isinstance(results, Mapping) else enumerate(results))]
    counts = ["nodes", "edges", "communities", "trials"]
    columns = ["graph", "nodes", "edges", "score", "communities", "trials", "stop_reason", "upper_bound", "error"]
    table = pd.DataFrame(rows, columns=columns).astype({"score": float, **dict.fromkeys(counts, "Int64")})
    return table if table["upper_bound"].notna().any() else table.drop(columns="upper_bound")


def _row_of(result: Result | Failure | None) -> dict[str, object]:
    if result is None or isinstance(result, Failure):
        return {"error": "It was not searched." if result is None else str(result.error)}
    return {
        "nodes": result.n_nodes,
        "edges": result.n_edges,
        "score": result.score,
        "communities": result.n_communities,
        "trials": result.trials,
        "stop_reason": result.stop_reason,
        "upper_bound": result.upper_bound,
    }


def _check_graphs(graphs: object) -> None:
    if is_a(graphs, "pandas.core.groupby", "GroupBy"):
        raise TypeError("Pass the table itself, with group_column, in place of its groupby.")
    if is_whole_graph(graphs) or isinstance(graphs, (Graph, bytes)) or path_of(graphs) is not None:
        raise TypeError("This is one graph, or one path. Pass a list or dict of them, or with a table name its group_column.")
    if not isinstance(graphs, Iterable):
        raise TypeError(f"graphs must be a list, a dict or a generator of graphs, not {type(graphs).__name__}.")


def _steps(batch: Batch | RemoteBatch, watcher: Watcher, total: int | None) -> Generator[None]:
    """Runs the batch, and pauses whenever it may have new outcomes."""
    started = next_report = time.monotonic()
    with watcher:
        while not batch.is_done:
            batch.advance()
            if (now := time.monotonic()) >= next_report or batch.is_done:
                next_report = now + _REPORT_SECONDS
                if watcher.tell(BatchProgress(batch.finished, total, now - started)):
                    break
            yield
    batch.end()
    yield


def _as_they_come(batch: Batch | RemoteBatch, watcher: Watcher) -> Iterator[Result | Failure]:
    place = 0
    try:
        with contextlib.closing(_steps(batch, watcher, None)) as steps:
            for _ in steps:
                while (outcome := batch.outcomes.pop(place, None)) is not None:
                    place += 1
                    if isinstance(outcome, Failure):
                        _warn_of([outcome])
                    yield outcome
    finally:
        batch.abandon()
    if batch.source.error is not None:
        raise batch.source.error


def _shaped(batch: Batch | RemoteBatch, graphs: Collection[Any]) -> Any:
    outcomes = [batch.outcomes.get(place) for place in range(len(graphs))]
    if isinstance(graphs, Mapping):
        return dict(zip(graphs, outcomes, strict=True))
    return tuple(outcomes) if isinstance(graphs, tuple) else outcomes


def _warn_of(failures: list[Failure]) -> None:
    if not failures:
        return
    others = ", ".join(quote(failure.name) for failure in failures[1 : 1 + _MOST_NAMES])
    more = f" and {len(failures) - 1 - _MOST_NAMES:,} more" if len(failures) > 1 + _MOST_NAMES else ""
    warn(f"Graph {quote(failures[0].name)} has no result: {failures[0].error}" + (f" Also without one: {others}{more}." if others else ""))
