"""`find_each` on a service."""

from __future__ import annotations

import contextlib
import re
import time
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .. import _native
from .._batch import Batch, warn_once
from .._errors import InputError, ServiceError
from .._graph import Graph, Loaded, Unread, heed, load
from .._members import Members
from .._requests import partitions_for, settings_for
from .._results import Failure, Result
from .._source import Source
from .job import RESTART_SECONDS, Job, start
from .results import JobOutputs, result_of

if TYPE_CHECKING:
    from .client import Client

# The most files that a job takes, and well within a service's usual limit on an upload.
_GRAPHS_PER_JOB = 10_000
_BYTES_PER_JOB = 100_000_000

# An iterator's results come only when their job has ended.
_LAZY_GRAPHS_PER_JOB = 1000

_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class _Sent:
    place: int
    name: Hashable
    members: Members
    notes: list[str]
    paths: list[str]


class RemoteBatch:
    """Is to a service what `Batch` is to the engine. The graphs go as one job, or if they are too many as one job after another."""

    def __init__(self, graphs: Iterator[tuple[Hashable, object]], options: Mapping[str, Any], client: Client, *, is_lazy: bool) -> None:
        # An empty batch refuses a bad option, which would otherwise fail every graph.
        Batch(iter(()), options, None, is_lazy=False).end()
        self.outcomes: dict[int, Result | Failure] = {}
        self.source = Source(enumerate(graphs))
        self._options = options
        self._client = client
        self._most = _LAZY_GRAPHS_PER_JOB if is_lazy else _GRAPHS_PER_JOB
        self._job: Job | None = None
        self._sent: dict[str, _Sent] = {}
        self._taken = 0
        self._searched = 0
        self._doubts: set[str] = set()

    @property
    def finished(self) -> int:
        return self._taken + self._searched

    @property
    def is_done(self) -> bool:
        return self.source.has_ended and self._job is None

    def advance(self) -> None:
        """Submits the next graphs, or else waits a moment for their job."""
        if self._job is None:
            if files := self._next_files():
                self._job = start(self._client, "batch", files, self._options)
            return
        time.sleep(_POLL_SECONDS)
        try:
            job = self._job._describe(patience=RESTART_SECONDS)
        except ServiceError as error:
            # The job goes on, and nothing here can reach it to stop it.
            error.args = (f"{error} The batch is {self._job!r}.",)
            self._job = None
            raise
        self._searched = job["progress"]["searches"]["done"] if job["progress"] else 0
        if job["status"] not in ("queued", "running"):
            self._job._raise_if_failed(job)
            self._take(self._job, job)

    def end(self) -> None:
        """Stops the job, and takes the results that there are."""
        if self._job is not None:
            self._take(self._job, self._job._send("POST", "/cancel"))

    def abandon(self) -> None:
        job, self._job = self._job, None
        if job is not None:
            with contextlib.suppress(ServiceError):
                job.cancel()

    def _next_files(self) -> list[tuple[str, bytes]]:
        files: list[tuple[str, bytes]] = []
        size = 0
        while len(files) < self._most and size < _BYTES_PER_JOB and (item := self.source.take()) is not None:
            place, (name, graph) = item
            try:
                files.append(self._pack(place, name, graph))
                size += len(files[-1][1])
            except (InputError, TypeError, MemoryError) as error:
                self._finish(place, Failure(name, error))
        return files

    def _pack(self, place: int, name: Hashable, graph: object) -> tuple[str, bytes]:
        def tell(doubt: str) -> None:
            warn_once(self._doubts, name, doubt)

        if isinstance(graph, Failure):
            raise graph.error
        if not isinstance(graph, Loaded):
            graph = load(graph, self._options) if isinstance(graph, Graph) else Unread(graph, self._options).load(tell)
        packed = _native.call("pack", {**settings_for(self._options), **partitions_for(graph, self._options)})
        # The place keeps the names apart, and the key tells whoever looks at the job which graph it is.
        file = f"graph-{place}" if name == place else f"{place}-{re.sub(r'[^0-9A-Za-z]+', '_', str(name))[:100]}"
        self._sent[file] = _Sent(place, name, graph.members, graph.notes + heed(packed, self._options, tell=tell), graph.paths)
        return file, bytes(packed["content"])

    def _take(self, job: Job, state: Mapping[str, Any]) -> None:
        answer: Mapping[str, Any] = {"results": [], "graphs": []}
        if state["progress"] and state["progress"]["searches"]["done"] > 0:
            try:
                answer = job._send("GET", "/result")
            except ServiceError as refusal:
                # A job that was stopped during its first proof has ended searches, and no result.
                if refusal.status != 409 or state["status"] == "completed":
                    raise
        for found in answer["results"]:
            sent = self._sent[found["name"]]
            if found.get("upperBound") is not None:
                found["certificate"] = self._client.send("GET", f"jobs/{job.id}/certificate?graph={found['name']}", raw=True)
            outputs = JobOutputs(self._client, job.id, None, sent.paths, graph=found["name"])
            self._finish(sent.place, result_of(found, sent.members, None, job=job.id, notes=sent.notes, _outputs=outputs))
        for file in (row["name"] for row in answer["graphs"] if row["error"] is not None):
            self._finish(self._sent[file].place, Failure(self._sent[file].name, _fault_of(job, file)))
        self._job = None
        self._sent = {}
        self._searched = 0
        if state["status"] != "completed":
            self.source.has_ended = True

    def _finish(self, place: int, outcome: Result | Failure) -> None:
        self.outcomes[place] = outcome
        self._taken += 1


def _fault_of(job: Job, file: str) -> Exception:
    """The summary spells options as flags. The refusal of that one graph's result has them as keywords."""
    try:
        job._send("GET", f"/result?graph={file}")
    except ServiceError as refusal:
        return InputError(str(refusal).removeprefix(f"{file}: ")) if refusal.status == 409 else refusal
    return ServiceError(f"{job!r} has no result for {file}.")
