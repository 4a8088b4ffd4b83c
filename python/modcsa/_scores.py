"""score and compare."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from . import _native, _trees
from ._changes import changes_from
from ._errors import InputError, ignore, snake_case, warn
from ._graph import heed
from ._inputs.naming import Naming, number_of
from ._inputs.partitions import as_membership, is_stored
from ._keywords import ScoreOptions, takes
from ._members import Kind, Members, are_same
from ._outputs import EngineOutputs
from ._previous import named_message
from ._requests import partition_reading, request_for
from ._results import Comparison, Partition, Scored, optional, partition_from

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def score(graph: object, partition: object, *, details: Literal[False] = False, **options: Unpack[ScoreOptions]) -> float | None: ...
@overload
def score(graph: object, partition: object, *, details: Literal[True], **options: Unpack[ScoreOptions]) -> Scored: ...
@takes(ScoreOptions)
def score(graph: object, partition: object, *, details: bool = False, **options: Unpack[ScoreOptions]) -> float | Scored | None:
    """Any partition's score, or None for a graph without edges. With `details=True`, a `Scored`, which describes each community and can be drawn.

    The partition is a dict from node to community, a list of sets of nodes, a label for each node in the graph's order, a pandas
    Series or table, a file's path, or anything with a `membership`, such as our results and igraph's. With `nested=True` it
    may be a tree: a nested result, a dict from node to path, or a table or file with levels.

    >>> import modcsa
    >>> modcsa.score([(1, 2), (3, 4)], [{1, 2}, {3, 4}])
    0.5
    >>> modcsa.score([(1, 2), (2, 3)], {1: "p", 2: "p", 3: "q"}, details=True).details[0]
    {'community': 'p', 'size': 2, 'internal_weight': 1, 'external_weight': 1, 'components': 1, 'conductance': 1}
    """
    loaded, request = request_for(graph, options)
    if options.get("nested"):
        request["partition"], own = named_message(partition, loaded.members, "partition", has_paths=True)
    else:
        request["partition"], labels = loaded.members.message_of(partition, "partition")
        names = [str(label) for label in labels or ()]
        own = dict(zip(names, labels or (), strict=True))
        request["communityNames"] = names if details else None
    reply = _native.call("score", {**request, "withDetails": details})
    notes = loaded.notes + heed(reply, options)
    if not details:
        return optional(reply["score"])
    rows = [{snake_case(key): value for key, value in row.items()} for row in reply["details"]]
    for row in rows:
        row["community"] = own.get(row["community"], number_of(row["community"]))
    fields = partition_from(reply["labels"], loaded.members)
    kept: dict[str, Any] = {"_outputs": EngineOutputs(reply["reply"]), "_tree": _trees.tree_from(reply, loaded.members)}
    return Scored(*fields, objective=reply["objective"], score=optional(reply["score"]), details=rows, notes=notes, **kept)


def compare(first: object, second: object, *, shared: bool = False, nested: bool = False, community_column: str | None = None) -> Comparison:
    """How alike two partitions of the same nodes are, and in `changes` what became of each community. Each takes any of the forms that `score` does.

    `shared=True` compares the nodes that both have, and counts the others as arrived or departed. Plain labels are matched by position: with
    other labels, or with the order of a result, a dict or a Series. `nested=True` gives the changes in every level of two trees.
    `community_column` picks the communities of a table.

    >>> import modcsa
    >>> modcsa.compare([{"a", "b"}, {"c"}], {"a": 7, "b": 7, "c": 1})
    Comparison(vi=0.0, nmi=1.0, rand=1.0, adjusted_rand=1.0)
    """
    members, forms = _aligned({"the first partition": _reusable(first), "the second partition": _reusable(second)})
    (earlier, _), (later, in_second) = (named_message(form, members, keyword, has_paths=bool(nested)) for keyword, form in forms.items())
    reading = partition_reading({"community_column": community_column})
    reply = _native.call("compare", {"first": earlier, "second": later, "shared": bool(shared), "nested": bool(nested), "reading": reading})
    heed(reply, {}, tell=ignore if shared else warn)
    measures = float(reply["vi"]), float(reply["nmi"]), float(reply["rand"]), float(reply["adjustedRand"])
    return Comparison(*measures, reply.get("shared"), changes_from(reply["changes"], in_second))


def _aligned(given: Mapping[str, Any]) -> tuple[Members, dict[str, Any]]:
    """The two partitions in forms that can be matched. Where both list the same nodes in the same order, no name needs to be sent."""
    first, second = given.values()
    kind: Kind = next((value._kind for value in given.values() if isinstance(value, Partition)), "nodes")
    if isinstance(first, Partition) and isinstance(second, Partition) and are_same(first.nodes, second.nodes):
        return _by_position(kind, first.nodes), dict(given)
    forms: dict[str, Any] = {keyword: value if is_stored(value) else as_membership(value, keyword) for keyword, value in given.items()}
    plain = [keyword for keyword, form in forms.items() if isinstance(form, (list, np.ndarray))]
    if len(plain) == 2:
        return _by_position(kind, range(len(forms[plain[0]]))), forms
    if len(plain) == 1:
        (other,) = set(forms) - set(plain)
        forms[plain[0]] = _named(forms[plain[0]], plain[0], given[other], forms[other])
    members = Members(kind, (), np.empty(0, dtype=np.int32), _naming_of(forms.values()))
    # A result has more than its membership: its labels and its tree.
    return members, {keyword: value if isinstance(value, Partition) else forms[keyword] for keyword, value in given.items()}


def _by_position(kind: Kind, items: Sequence[Any]) -> Members:
    return Members(kind, items, np.arange(len(items), dtype=np.int32))


def _naming_of(forms: Iterable[object]) -> Naming:
    """Nodes are matched by their text, as in files, unless one partition has two that read alike."""
    naming = Naming()
    for form in forms:
        if isinstance(form, Mapping) and len(set(map(type, form))) > 1 and len(set(map(naming.find, form))) < len(form):
            naming.of_nodes(list(form))
    return naming


def _named(labels: Any, keyword: str, other: object, form: Any) -> dict[Any, Any]:
    """Plain labels by the nodes of the other partition."""
    nodes = list(form) if isinstance(form, Mapping) else None
    if nodes is not None and isinstance(other, (list, tuple)):
        # Sets have no order, so the labels can only be those of the nodes 0, 1, 2 and so on.
        nodes = list(range(len(nodes))) if set(nodes) == set(range(len(nodes))) else None
    if nodes is None:
        raise InputError("Sets of nodes, tables and files cannot be matched with plain labels. Pass the labels as dict(zip(nodes, labels)).")
    if len(labels) != len(nodes):
        raise InputError(f"{keyword.capitalize()} has {len(labels):,} labels, and the other {len(nodes):,} nodes.")
    return dict(zip(nodes, labels, strict=True))


def _reusable(partition: object) -> object:
    return list(partition) if isinstance(partition, Iterable) and (iter(partition) is partition or isinstance(partition, (set, frozenset))) else partition
