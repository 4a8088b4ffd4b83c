"""Feeds graphs to the engine's batch, and takes its results.

The engine searches on threads of its own, so the next graphs are converted meanwhile. Each call hands over several graphs and
brings back the results so far. The reply's `room` says how many more the engine can use, which is what keeps the memory flat.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import InputError, quote, warn
from ._graph import Graph, Loaded, Unread, heed, load
from ._inputs.reading import Reading
from ._native import Message
from ._outputs import EngineOutputs
from ._requests import has_partitions, partitions_for, settings_for
from ._results import Failure, Result, result_from
from ._source import Source

# A call costs about as much as converting two small graphs. It is made sooner if the graphs are large, or slow to come.
_GRAPHS_PER_CALL = 32
_EDGES_PER_CALL = 200_000
_SECONDS_PER_CALL = 0.02

_MOST_WARNINGS = 20


@dataclass(frozen=True)
class _Sent:
    place: int
    name: Hashable
    graph: Loaded | Unread


class Batch:
    """`outcomes` gains each graph's result or failure, under its place from 0."""

    def __init__(self, graphs: Iterator[tuple[Hashable, object]], options: Mapping[str, Any], checkpoint: str | None, *, is_lazy: bool) -> None:
        """`is_lazy` says that each graph may be changed or overwritten as soon as the next one is asked for."""
        self.outcomes: dict[int, Result | Failure] = {}
        self.finished = 0
        self.source = Source(graphs)
        self._options = options
        self._is_lazy = is_lazy
        self._has_partitions = has_partitions(options)
        self._sent: dict[int, _Sent] = {}
        self._places = 0
        self._indices = 0
        self._doubts: set[str] = set()
        self._has_checkpoint = checkpoint is not None
        start = {**settings_for(options), "reading": Reading(options).shared_options(), "checkpoint": checkpoint, "more": True}
        reply = _native.call("batch", start)
        self._handle: _native.Handle | None = reply["batch"]
        self._room: int = reply["room"]
        heed(reply, {})

    @property
    def is_done(self) -> bool:
        return self.source.has_ended and not self._sent

    def advance(self) -> None:
        """Hands over more graphs, or else waits a moment for results."""
        self._exchange({"graphs": self._next_graphs(), "more": True})

    def end(self) -> None:
        """Stops the searches, and takes the results that there are."""
        if self._handle is not None and self._handle.is_alive:
            self._exchange({"stop": True})
        self._handle = None

    def abandon(self) -> None:
        """Letting go of the handle stops the searches within a moment, but a checkpoint must be free at once for the next call."""
        handle, self._handle = self._handle, None
        if self._has_checkpoint and handle is not None and handle.is_alive and not sys.is_finalizing():
            _native.call("batch", {"batch": handle, "stop": True})

    def _exchange(self, request: Message) -> None:
        if self._handle is None or not self._handle.is_alive:
            raise RuntimeError("The process forked during find_each, which continues only in the parent.")
        reply = _native.watch("batch", {"batch": self._handle, **request}, None)
        self._room = reply.message["room"]
        for result in reply.message["results"]:
            sent = self._sent.pop(result["index"])
            self._finish(sent.place, self._outcome_of(sent, result))
        heed(reply.message, {})
        if reply.interrupted:
            raise KeyboardInterrupt

    def _next_graphs(self) -> list[Message]:
        requests: list[Message] = []
        edges = 0
        deadline = time.monotonic() + _SECONDS_PER_CALL
        for _ in range(min(self._room, _GRAPHS_PER_CALL)):
            if (item := self.source.take()) is None:
                break
            name, graph = item
            place = self._places
            self._places += 1
            try:
                request, handed = self._request_for(name, graph)
            except (InputError, TypeError, MemoryError) as error:
                self._finish(place, Failure(name, error))
                continue
            self._sent[self._indices] = _Sent(place, name, handed)
            self._indices += 1
            requests.append(request)
            edges += handed.size if isinstance(handed, Unread) else 0
            if edges >= _EDGES_PER_CALL or time.monotonic() >= deadline:
                break
        return requests

    def _request_for(self, name: Hashable, graph: object) -> tuple[Message, Loaded | Unread]:
        if isinstance(graph, Failure):
            raise graph.error
        if isinstance(graph, Graph):
            graph = load(graph, self._options)
        if not isinstance(graph, Loaded):
            unread = Unread(graph, self._options)
            # Edges have been copied. A matrix, a table or a file has not, and a partition needs the nodes as the engine has read them.
            if not self._has_partitions and (not self._is_lazy or "edges" in unread.source.message):
                return unread.take_request(), unread
            graph = unread.load(lambda doubt: self._warn(name, doubt))
        return partitions_for(graph, self._options), graph

    def _outcome_of(self, sent: _Sent, message: Message) -> Result | Failure:
        graph = sent.graph
        if "error" in message:
            return Failure(sent.name, _native.error_from(message["status"], message, graph.source.label_of if isinstance(graph, Unread) else str))

        def tell(doubt: str) -> None:
            self._warn(sent.name, doubt)

        members, notes = graph.described(message["read"], tell) if isinstance(graph, Unread) else (graph.members, graph.notes)
        return result_from(message, members, notes=notes + heed(message, self._options, tell=tell), _outputs=EngineOutputs(message["reply"]))

    def _finish(self, place: int, outcome: Result | Failure) -> None:
        self.outcomes[place] = outcome
        self.finished += 1

    def _warn(self, name: Hashable, doubt: str) -> None:
        warn_once(self._doubts, name, doubt)


def warn_once(told: set[str], name: Hashable, doubt: str) -> None:
    """Graphs that are alike raise the same doubts, which would drown all else. Each result has its own among its notes."""
    if doubt not in told and len(told) < _MOST_WARNINGS:
        told.add(doubt)
        warn(f"Graph {quote(name)}: {doubt}")
