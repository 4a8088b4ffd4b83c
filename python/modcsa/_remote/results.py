"""A job's result and files, from the service."""

from __future__ import annotations

import os
import urllib.parse
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import InputError
from .._members import Kind, Members
from .._outputs import store
from .._results import Result, result_from
from .._trees import arrays_of

if TYPE_CHECKING:
    from .client import Client

_SIDES = ("left", "right")


class JobOutputs:
    """The service has the job's graph, so it makes the files."""

    def __init__(self, client: Client, job: str, score: float | None, inputs: Sequence[str], *, graph: str | None = None) -> None:
        """`score` is that of a result which its job may still improve on, and `graph` the name of one in a batch."""
        self._graph = graph
        self._client = client
        self._job = job
        self._score = score
        self._inputs = inputs

    def write(self, output: str, path: str | None, label: str | None, annotate: str | None) -> bytes:
        extension = os.path.splitext(path or "")[1][1:]
        query = {"label": label, "annotate": annotate, "format": {"txt": "tsv", "": "tsv"}.get(extension, extension) if output == "result" else None}
        given = urllib.parse.urlencode({key: value for key, value in {**query, "graph": self._graph}.items() if value is not None})
        content: bytes = self._client.send("GET", f"jobs/{self._job}/{output}?{given}", raw=True)
        # A job's partition changes only with its score, and never changes back.
        if self._score is not None and self._client.send("GET", f"jobs/{self._job}/result")["score"] != self._score:
            raise InputError(
                "The job has found a better partition since this result, and the service has only that one. Ask the job for its result again, "
                "or save and draw this one through modcsa.score(graph, result, details=True)."
            )
        if path is not None:
            store(output, path, content, self._inputs)
        return content


def result_of(answer: Mapping[str, Any], members: Members | None, node_names: Sequence[str] | None, **more: Any) -> Result:
    """The JSON lists the members in the engine's order. Without `members`, they are the service's text.

    `node_names` are those of a graph that is only said to be the job's.
    """
    kind, membership = _membership(answer)
    if members is None:
        members = Members(kind, list(membership), np.arange(len(membership), dtype=np.int32))
    elif node_names is not None and (len(membership) != len(members.items) or not _are_among(membership, kind, node_names)):
        raise InputError(f"This is not the job's graph, which has other {'edges' if kind == 'edges' else 'nodes'}.")
    stability = answer.get("stability") if kind == "nodes" or "stabilityPartitions" not in answer else _membership(answer, "stability")[1]
    arrays = {
        "labels": _values(membership),
        "stability": None if stability is None else _values(stability),
        "alternatives": [with_labels(other) for other in answer.get("alternatives") or ()],
    }
    if "depth" in answer:
        paths: Mapping[Any, Any] = answer["paths"] if kind == "nodes" else _membership(answer, "path")[1]
        arrays |= arrays_of(answer, list(paths.values()))
    return result_from({**answer, **arrays}, members, **more)


def with_labels(partition: Mapping[str, Any]) -> dict[str, Any]:
    """With its communities as the array that the engine would give."""
    return {**partition, "labels": _values(_membership(partition)[1])}


def _values(by_member: Mapping[Any, float]) -> Any:
    return np.array(list(by_member.values()))


def _are_among(members: Mapping[Any, float], kind: Kind, node_names: Sequence[str]) -> bool:
    # An object without a name is #3 here, and 3 in a job that was stored before.
    known = {*node_names, *(name[1:] for name in node_names if name.startswith("#"))}
    return all((member if kind == "nodes" else member[0]) in known for member in members)


def _membership(answer: Mapping[str, Any], key: str = "community") -> tuple[Kind, dict[Hashable, float]]:
    if "layerMembership" in answer:
        return "states", {(row["node"], row["layer"]): row[key] for row in answer["layerMembership"]}
    if "sideMembership" in answer:
        return "sides", {(row["node"], _SIDES.index(row["side"])): row[key] for row in answer["sideMembership"]}
    if "edgeMembership" in answer:
        return "edges", {(row["source"], row["target"]): row[key] for row in answer["edgeMembership"]}
    return "nodes", answer["membership"]
