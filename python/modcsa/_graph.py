"""A graph that the engine has read."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError, ignore, keyword_of, spelled, warn
from ._inputs.graphs import path_of, source_of
from ._inputs.naming import Naming
from ._inputs.reading import PARTITION_KEYWORDS, Reading
from ._inputs.sizes import size_values
from ._inputs.source import Source
from ._inputs.tables import as_pandas, describe
from ._keywords import ReadOptions, takes
from ._members import Members, members_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Loaded:
    """A call's graph, in the engine."""

    handle: _native.Handle
    members: Members
    notes: list[str]
    reply: _native.Message
    paths: list[str]
    """The files that it was read from."""


class Unread:
    """A call's graph, converted for the engine. `tell` takes the doubts that reading it raises."""

    def __init__(self, graph: object, options: Mapping[str, Any], *, with_names: bool = False) -> None:
        reading = Reading(options)
        self._options = options
        self._naming = Naming()
        self.source = source_of(graph, reading, self._naming)
        self.size = self.source.size
        self._request = {
            "graph": self.source.message,
            "nodes": _node_table(options.get("nodes"), self._naming),
            "nodeSizes": size_values(options.get("node_sizes"), self.source.nodes),
            "reading": reading.options(self.source),
            "withNames": with_names or self.source.nodes is None,
            "withEdges": _groups_edges(options),
        }
        self._paths = [path for path in (self.source.message.get("path"), path_of(options.get("nodes"))) if path is not None]

    def take_request(self) -> _native.Message:
        """The keys that make the engine read it. Its arrays are let go with them."""
        request, self._request = self._request, {}
        self.source = self.source.without_message()
        return request

    def load(self, tell: Callable[[str], None] = warn) -> Loaded:
        return self.loaded_from(_native.call("read", self.take_request(), self.source.label_of), tell)

    def loaded_from(self, reply: _native.Message, tell: Callable[[str], None]) -> Loaded:
        return Loaded(reply.pop("graph"), *self.described(reply, tell), reply, self._paths)

    def described(self, reply: _native.Message, tell: Callable[[str], None] = warn) -> tuple[Members, list[str]]:
        """Its members and notes, from the engine's description."""
        notes = heed(reply, self._options, self.source, tell=tell)
        return members_of(reply, self.source, self._naming), notes


class Graph:
    """What `modcsa.read` returns. Every function takes one in place of its input, and does not read that again."""

    def __init__(self, graph: object, options: Mapping[str, Any]) -> None:
        self._input = path_of(graph) or graph
        self._options = dict(options)
        self._loaded: Loaded | None = load(self._input, options)
        self._summary: str = self._loaded.reply["summary"]
        self.nodes: Sequence[Any] = self._loaded.members.items
        """As in a result: in the input's order, with `(name, side)` or `(node, layer)` where there are sides or layers."""
        self.notes = self._loaded.notes
        """What was guessed or left out, as the command says it."""

    def __repr__(self) -> str:
        return f"<modcsa.Graph: {self._summary}>"

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_loaded": None}

    def inspect(self) -> dict[str, Any]:
        """What `modcsa inspect --json` prints: how the input was read, and the outline of its graph."""
        return {**_native.call("inspect", {"graph": self.loaded().handle}), "notes": self.notes}

    def loaded(self) -> Loaded:
        """The engine's copy. Another process, which cannot reach that, reads the input again."""
        if self._loaded is None or not self._loaded.handle.is_alive:
            self._loaded = Unread(self._input, self._options).load(tell=ignore)
        if self._loaded.reply["summary"] != self._summary:
            raise InputError(f"The graph's input has changed since it was read. It had {self._summary}.")
        return self._loaded


@takes(ReadOptions)
def read(graph: object, **options: Unpack[ReadOptions]) -> Graph:
    """Reads a file, or anything else that `find` takes, by the command's rules. Use it to check a reading, or to read once for many calls.

    >>> import modcsa
    >>> modcsa.read([("a", "b", 2), ("b", "c", 1)])
    <modcsa.Graph: 3 nodes, 2 edges, undirected, weights from 'weight'>

    Notes
    -----
    - A matrix's entry is an arc from its row to its column. `directed=True` keeps both halves of a symmetric matrix, and gives
      a table or plain edges a direction. With `directed=False`, opposite weights add up.
    - A loop counts twice in an undirected node's strength. The diagonal of a matrix of similarities is dropped, also after
      `df.stack()` or `nx.from_numpy_array`, unless `diagonal="keep"`.
    - In a table or plain edges, a repeated pair counts once without weights, and adds up with them.
    - `1` and `"1"` are two nodes, except in or beside a DataFrame or a matrix.
    - With `bipartite=True`, a connected networkx or igraph graph needs no attribute for its sides.
    - A list or dict of layers has its own order. A column of layers goes by its categories if those are ordered, and otherwise
      as in a file, where `layer_order` settles any doubt.
    - A note that offers another reading, or says that something was left out, is an `InputWarning`. A question is an
      `InputError` that names the keywords which answer it.
    """
    return graph if isinstance(graph, Graph) and not options else Graph(graph, options)


def load(graph: object, options: Mapping[str, Any], *, with_names: bool = False) -> Loaded:
    """`with_names` asks for the nodes' names even where the input lists its nodes."""
    if isinstance(graph, Graph):
        return _already_read(graph, Reading(options), groups_edges=_groups_edges(options), with_names=with_names)
    return Unread(graph, options, with_names=with_names).load()


def heed(reply: _native.Message, options: Mapping[str, Any], source: Source | None = None, *, tell: Callable[[str], None] = warn) -> list[str]:
    """A reply's notes. A doubt among them becomes a warning, unless the call has a keyword that settles it."""
    notes = []
    for note in reply.pop("notes", ()):
        notes.append(spelled(note["parts"], str if source is None else source.label_of))
        is_settled = any(_is_answered(part, options) for part in note["parts"] if part.get("option"))
        if note["isDoubt"] and not is_settled:
            tell(notes[-1])
    return notes


def _groups_edges(options: Mapping[str, Any]) -> bool:
    return "objective" in options and str(options["objective"]).replace("_", "-") == "partition-density"


def _is_answered(mention: Mapping[str, Any], options: Mapping[str, Any]) -> bool:
    given = options.get(keyword_of(mention["option"]))
    return given is False or (isinstance(given, str) and given == mention.get("value"))


def _already_read(graph: Graph, reading: Reading, *, groups_edges: bool, with_names: bool) -> Loaded:
    if extra := sorted(set(reading.given) - set(PARTITION_KEYWORDS)):
        raise InputError(f"The graph has been read already, so give {extra[0]} to modcsa.read.")
    loaded = graph.loaded()
    if not groups_edges and not with_names:
        return loaded
    reply = _native.call("read", {"graph": loaded.handle, "withNames": with_names, "withEdges": groups_edges})
    nodes: Sequence[Hashable] = loaded.members.items
    members = members_of(reply, Source({}, nodes), loaded.members.naming) if groups_edges else loaded.members
    return Loaded(loaded.handle, members, loaded.notes, reply, loaded.paths)


def _node_table(nodes: object, naming: Naming) -> _native.Message | None:
    if nodes is None:
        return None
    if (path := path_of(nodes)) is not None:
        return {"path": path}
    if not hasattr(nodes, "columns"):
        raise TypeError(f"nodes must be a table of nodes and their attributes, or its path, not {type(nodes).__name__}.")
    return {"name": "nodes", "table": describe(as_pandas(nodes), naming.find)[0]}
