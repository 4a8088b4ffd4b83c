"""A search on a service, which goes on without this process."""

from __future__ import annotations

import contextlib
import datetime
import json
import os
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .. import _native
from .._errors import InputError, ServiceError, quote, spelled
from .._graph import heed, load
from .._interrupts import interrupt
from .._keywords import GraphOptions, Options, takes
from .._members import Members
from .._progress import Callback, Progress, Watcher, progress_from
from .._requests import request_for
from .._results import Result, Sweep, sweep_from
from .._settings import texts_of
from .results import JobOutputs, result_of, with_labels

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from .client import Client

_Answer = TypeVar("_Answer")

RESTART_SECONDS = 600
_UPLOAD_SECONDS = 5
_ID = "[A-Za-z0-9_-]+"


class Job:
    """A search on a `modcsa serve`. `modcsa.submit` starts one, and `Job(id, server)` comes back to it from anywhere.

    Results of a job that is reopened name nodes as text. Pass the `graph` again, with the keywords that said how to read it, to get
    its own objects in its own order. `server` and `token` default to MODCSA_SERVER and MODCSA_TOKEN. A pickle leaves the token out.

    The service makes a result's files and pictures, and refuses once the job has found a better partition. A `Job` can also follow or
    cancel a sweep or a batch, whose files `modcsa jobs result` fetches.
    """

    @takes(GraphOptions)
    def __init__(
        self,
        id: str,
        server: str | None = None,
        *,
        token: str | None = None,
        server_ca: str | PathLike[str] | None = None,
        graph: object = None,
        ordered: bool | None = None,
        **options: Unpack[GraphOptions],
    ) -> None:
        if not isinstance(id, str) or not re.fullmatch(_ID, id):
            raise InputError(f"{quote(id)} is not a job's id.")
        self.id = id
        self._client = client_for(server, token, server_ca, {})
        self._members: Members | None = None
        self._node_names: list[str] | None = None
        self._notes: list[str] = []
        self._inputs: list[str] = []
        if graph is not None:
            objective = self._describe()["options"].get("objective")
            loaded = load(graph, {**options, "ordered": ordered, "objective": objective}, with_names=True)
            self._members, self._inputs = loaded.members, loaded.paths
            self._node_names = _native.texts_of(loaded.reply["names"])

    def __repr__(self) -> str:
        return f"modcsa.Job({self.id!r}, {self.server!r})"

    @property
    def server(self) -> str:
        """The service's address."""
        return self._client.server

    def status(self) -> str:
        """`queued`, `running`, `completed`, `cancelled` or `failed`."""
        return str(self._describe()["status"])

    def progress(self) -> Progress | None:
        """Where the search stands, or None before its first partition."""
        progress = self._describe()["progress"]
        return None if progress is None else progress_from(progress)

    def result(self, *, timeout: float | None = None, callback: Callback | None = None, progress: bool | None = None) -> Result:
        """Waits for the end, through a restart of up to ten minutes. Ctrl-C, and the TimeoutError after `timeout` seconds, leave the job running."""
        with Watcher(callback, progress) as watcher:
            self._wait(watcher, timeout)
        return self.best()

    def best(self) -> Result:
        """The best partition so far, without waiting. Before there is one, this raises ServiceError."""
        if (operation := self._describe().get("operation", "run")) != "run":
            raise InputError(f"{self!r} is a {operation}, and not a single search. Fetch its files with `modcsa jobs result {self.id}`.")
        answer = self._send("GET", "/result")
        if answer.get("upperBound") is not None:
            answer["certificate"] = self._client.send("GET", f"jobs/{self.id}/certificate", raw=True)
        outputs = JobOutputs(self._client, self.id, answer["score"], self._inputs)
        return result_of(answer, self._members, self._node_names, job=self.id, notes=self._notes, _outputs=outputs)

    def cancel(self) -> None:
        """Stops the search, and keeps its best partition."""
        self._send("POST", "/cancel")

    def extend(self, *, time_limit: float | str | datetime.timedelta | None = None, max_trials: int | None = None, target: float | None = None,
               cycles: int | None = None, prove: float | str | datetime.timedelta | None = None) -> Job:
        """Continues a job that has ended. The limits are totals, and replace its own; with none it resumes with those that it had.

        `prove` is the further time for a job's proof, which goes on from where it ended.
        """
        limits = _json_keys(texts_of({"time_limit": time_limit, "max_trials": max_trials, "target": target, "cycles": cycles, "prove": prove}))
        self._client.send("POST", f"jobs/{self.id}/extend", json.dumps(limits).encode(), {"Content-Type": "application/json"})
        return self

    def delete(self) -> None:
        """Stops the job, and removes it and its files from the service."""
        self._send("DELETE", "")

    def _wait(self, watcher: Watcher, timeout: float | None = None) -> None:
        deadline, pause = None if timeout is None else time.monotonic() + timeout, 0.02
        job = self._describe()
        while True:
            if job.get("waiting") or job["progress"] is None:
                watcher.show(f"modcsa: job {self.id} is {job['status']}. {job.get('waiting') or ''}")
            elif searches := job["progress"].get("searches"):
                watcher.show(f"modcsa: {job['progress']['seconds']:.0f} s, {searches['done']:,} of {searches['total']:,} searches")
            if job["progress"] is not None and watcher.report(job["progress"]):
                job = self._send("POST", "/cancel")
            if job["status"] not in ("queued", "running"):
                break
            left = RESTART_SECONDS if deadline is None else deadline - time.monotonic()
            if left <= 0:
                raise TimeoutError(f"{self!r} is still {job['status']}.")
            time.sleep(min(pause := min(pause * 1.5, 0.5), left))
            job = self._describe(patience=min(left, RESTART_SECONDS))
        self._raise_if_failed(job)

    def _raise_if_failed(self, job: Mapping[str, Any]) -> None:
        if job["status"] == "failed":
            raise ServiceError(f"{self!r} failed: {spelled(job['errorParts'])}")

    def _describe(self, patience: float = 0) -> Mapping[str, Any]:
        return dict(self._client.send("GET", f"jobs/{self.id}", patience=patience))

    def _send(self, method: str, path: str) -> Any:
        return self._client.send(method, f"jobs/{self.id}{path}")


@takes(Options)
def submit(
    graph: object, *, server: str | None = None, token: str | None = None, server_ca: str | PathLike[str] | None = None, **options: Unpack[Options]
) -> Job:
    """Starts `find`'s search on a `modcsa serve`, and returns at once.

    `server` and `token` default to MODCSA_SERVER and MODCSA_TOKEN. `server_ca` is a PEM file of certificates to trust.
    """
    return start_one(client_for(server, token, server_ca, options), "run", graph, options)


def start_one(client: Client, operation: str, graph: object, options: Mapping[str, Any], own: Mapping[str, str] | None = None) -> Job:
    """Reads a graph here, and submits it."""
    with _previous_of(client, options.get("previous")) as previous:
        loaded, request = request_for(graph, {**options, "previous": previous})
        packed = _native.call("pack", request)
    notes = loaded.notes + heed(packed, options)
    job = start(client, operation, [("graph.modcsa", bytes(packed["content"]))], options, own)
    job._members, job._notes, job._inputs = loaded.members, notes, loaded.paths
    return job


@contextlib.contextmanager
def _previous_of(client: Client, previous: object) -> Iterator[object]:
    """A job, or an id that names no file, stands for its result's JSON, which has the nodes' names as the engine spells them."""
    if isinstance(previous, str) and re.fullmatch(_ID, previous) and not os.path.lexists(previous):
        previous = _job_on(client, previous)
    if not isinstance(previous, Job):
        yield previous
        return
    job = previous._describe()
    if (operation := job.get("operation", "run")) != "run":
        raise InputError(f"previous: {previous!r} is a {operation}, and not a single search.")
    if job["status"] in ("queued", "running"):
        raise InputError(f"previous: {previous!r} is still {job['status']}. Wait for its result, or cancel it.")
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"job-{previous.id}.json")
        path.write_bytes(previous._client.send("GET", f"jobs/{previous.id}/result", raw=True))
        yield path


def _job_on(client: Client, id: str) -> Job:
    job = Job(id, client.server)
    job._client = client
    return job


def start(client: Client, operation: str, files: Iterable[tuple[str, bytes]], options: Mapping[str, Any], own: Mapping[str, str] | None = None) -> Job:
    """`files` are packed graphs with their names, and `own` the options that the operation has beside a search's."""
    # A wrong address or token shows before a large upload, which the service would cut off without an answer.
    client.send("GET", "jobs?limit=1")
    parts: list[tuple[str, str | None, bytes]] = [("options", None, json.dumps({**_json_keys(texts_of(options)), **(own or {})}).encode())]
    parts += [] if operation == "run" else [("operation", None, operation.encode())]
    parts += [("graph", name, content) for name, content in files]
    return _job_on(client, client.post_form("jobs", parts, patience=_UPLOAD_SECONDS)["id"])


def client_if_any(server: str | None, token: str | None, server_ca: str | PathLike[str] | None, options: Mapping[str, Any]) -> Client | None:
    """For a function that runs here unless it is given a server."""
    if server is None and (token is not None or server_ca is not None):
        raise InputError("token and server_ca need server, the service's address.")
    if server is not None and options.get("checkpoint") is not None:
        raise InputError("A service keeps its jobs' checkpoints itself, so leave checkpoint out with server.")
    return None if server is None else client_for(server, token, server_ca, options)


def client_for(server: str | None, token: str | None, server_ca: str | PathLike[str] | None, options: Mapping[str, Any]) -> Client:
    if options.get("workers") is not None:
        raise InputError("workers counts this machine's threads. A service shares out its own, so leave it out with server.")
    # Python's modules for HTTP and TLS take as long to import as all of this package.
    from .client import Client

    return Client(server, token, server_ca)


def _json_keys(settings: Mapping[str, str]) -> dict[str, str]:
    return {name.split("-")[0] + "".join(map(str.capitalize, name.split("-")[1:])): text for name, text in settings.items()}


def sweep_of(job: Job) -> Sweep:
    """That of a job which this process started."""
    assert job._members is not None
    outputs = JobOutputs(job._client, job.id, None, job._inputs)
    if not (progress := job._describe()["progress"]) or progress["searches"]["done"] == 0:
        return Sweep([], False, outputs)
    answer = job._send("GET", "/result")
    return sweep_from({**answer, "partitions": [with_labels(part) for part in answer["partitions"]]}, job._members, outputs)


def wait_for(job: Job, watcher: Watcher, fetch: Callable[[Job], _Answer]) -> _Answer:
    """For `find` and `sweep`, whose caller has no Job to come back to: what would stop a local search stops this one."""
    try:
        with watcher:
            job._wait(watcher)
        return fetch(job)
    except KeyboardInterrupt:
        try:
            job.cancel()
            best = fetch(job)
        except ServiceError as error:
            raise KeyboardInterrupt(f"{job!r}: {error}") from None
        interrupt(best)
    except ServiceError as error:
        if repr(job) not in str(error):
            error.args = (f"{error} The search is {job!r}.",)
        raise
    except Exception:
        job.cancel()
        raise
