"""Files and pictures of a partition, as the command writes them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from . import _native
from ._errors import InputError
from ._inputs.graphs import path_of


class Figure:
    """An SVG figure, which Jupyter shows."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def __repr__(self) -> str:
        return f"<modcsa.Figure: {len(self.svg):,} characters of SVG>"

    def _repr_svg_(self) -> str:
        return self.svg


class Outputs(Protocol):
    def write(self, output: str, path: str | None, label: str | None, annotate: str | None) -> bytes:
        """Writes a `result`, a `figure` or a `report` to the path. Without one, returns it."""


class EngineOutputs:
    """Those of a reply that the engine still holds."""

    def __init__(self, handle: _native.Handle | None) -> None:
        self._handle = handle

    def __reduce__(self) -> tuple[type, tuple[None]]:
        return EngineOutputs, (None,)

    def __deepcopy__(self, memo: object) -> EngineOutputs:
        return self

    def write(self, output: str, path: str | None, label: str | None, annotate: str | None) -> bytes:
        if self._handle is None or not self._handle.is_alive:
            raise without_graph()
        reply = _native.call("write", {"reply": self._handle, "output": output, "path": path, "label": label, "annotate": annotate})
        return bytes(reply.get("content", b""))


class Drawable:
    """A reply that can be drawn. It keeps its graph for that, but not through a pickle."""

    _outputs: Outputs | None = None

    def figure(self, path: str | os.PathLike[str] | None = None, *, label: str | None = None, annotate: str | None = None) -> Figure | None:
        """Draws an SVG figure. Without a path it is returned, and Jupyter shows it.

        `label` is the node attribute that names the nodes, and `annotate` one with which the communities are compared.
        """
        content = self._write("figure", path, label, annotate)
        return Figure(content.decode()) if path is None else None

    def report(self, path: str | os.PathLike[str], *, label: str | None = None, annotate: str | None = None) -> None:
        """Writes the HTML report, which works offline. `label` and `annotate` are as for `figure`."""
        self._write("report", os.fspath(path), label, annotate)

    def _write(self, output: str, path: str | os.PathLike[str] | None, label: str | None, annotate: str | None) -> bytes:
        if self._outputs is None:
            raise without_graph()
        return self._outputs.write(output, path_of(path), label, annotate)


def store(output: str, path: str, content: bytes, inputs: Sequence[str] = ()) -> None:
    """Writes a file that was made elsewhere as the engine writes its own: whole or not at all, and never over an input."""
    _native.call("store", {"output": output, "path": path, "content": np.frombuffer(content, np.uint8), "inputs": list(inputs)})


def without_graph() -> InputError:
    return InputError("This result came from another process, without its graph. modcsa.score(graph, result, details=True) can be saved and drawn.")
