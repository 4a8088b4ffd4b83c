"""prove and verify."""

from __future__ import annotations

import datetime
import os
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from . import _native
from ._graph import Loaded, heed, load
from ._interrupts import interrupt
from ._keywords import GraphOptions, ScoreOptions, takes
from ._outputs import EngineOutputs
from ._progress import Callback, Watcher
from ._requests import request_for
from ._results import Proof, bound_from, partition_from

if TYPE_CHECKING:
    from typing_extensions import Unpack


@takes(ScoreOptions)
def prove(
    graph: object,
    partition: object,
    time_limit: float | str | datetime.timedelta = 60,
    *,
    workers: int | None = None,
    callback: Callback | None = None,
    progress: bool | None = None,
    **options: Unpack[ScoreOptions],
) -> Proof:
    """Bounds how much better than this partition any other can be, under modularity or CPM. Ctrl-C keeps the bound so far.

    The partition takes any of the forms that `score` does. To search and then prove, call `find(graph, prove=time)`.

    >>> import modcsa
    >>> modcsa.prove([(1, 2), (3, 4)], [{1, 2}, {3, 4}])
    <modcsa.Proof: modularity 0.500000, 2 communities of 4 nodes, proven optimal>
    """
    watcher = Watcher(callback, progress)
    loaded, request = request_for(graph, {**options, "prove": time_limit, "workers": workers})
    with watcher:
        reply = _native.watch("prove", {**request, "partition": loaded.members.message_of(partition, "partition")[0]}, watcher.listener)
    proof = _proof_from(reply.message, loaded)
    if reply.interrupted:
        interrupt(proof)
    return proof


@takes(GraphOptions)
def verify(graph: object, certificate: bytes | str | os.PathLike[str], **options: Unpack[GraphOptions]) -> Proof:
    """Works out what a certificate proves, from it and the graph alone. One that is damaged or for another graph raises InputError.

    >>> import modcsa
    >>> edges = [(1, 2), (3, 4)]
    >>> modcsa.verify(edges, modcsa.find(edges, prove=10).certificate).optimal
    True
    """
    if isinstance(certificate, (str, os.PathLike)):
        certificate = Path(certificate).read_bytes()
    if not isinstance(certificate, (bytes, bytearray, memoryview)):
        raise TypeError(f"certificate must be bytes or a file's path, not {type(certificate).__name__}. A result has one if find was given prove.")
    loaded = load(graph, options)
    return _proof_from(_native.call("verify", {"graph": loaded.handle, "certificate": np.frombuffer(certificate, np.uint8)}), loaded)


def _proof_from(message: _native.Message, loaded: Loaded) -> Proof:
    return Proof(
        *partition_from(message["labels"], loaded.members),
        objective=message["objective"],
        resolution=float(message["resolution"]),
        score=float(message["score"]),
        notes=loaded.notes + heed(message, {}),
        _outputs=EngineOutputs(message["reply"]),
        **bound_from(message),
    )
