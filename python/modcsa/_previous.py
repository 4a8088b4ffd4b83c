"""Hands over a partition whose communities' own numbers and labels matter: a previous one, or one of two to compare.

Each node goes with a code, and `paths` spells what each code stands for. The engine works out which are numbers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._errors import InputError, quote
from ._inputs.partitions import is_stored
from ._members import Members
from ._native import Message
from ._results import Partition, Result


@dataclass(frozen=True)
class Chained:
    """A partition in a form that cannot say which numbers its chain of results has used."""

    partition: object
    next_number: int


def named_message(partition: Any, members: Members, keyword: str, *, has_paths: bool) -> tuple[Message, dict[str, Any]]:
    """The message, and the partition's own labels by their texts. `has_paths` says that a tuple is a path from the top."""
    if isinstance(partition, Chained):
        message, own = named_message(partition.partition, members, keyword, has_paths=has_paths)
        return {**message, "changes": {"nextNumber": partition.next_number}}, own
    if is_stored(partition):
        return members.message_of(partition, keyword)[0], {}
    handover = _handover(partition) if isinstance(partition, Result) else {}
    if has_paths and isinstance(partition, Partition) and (tree := getattr(partition, "_tree", None)) is not None:
        # The last level has a number for each leaf.
        message, leaves = members.message_of(Partition(partition.nodes, tree.levels[-1], partition._kind), keyword)
        numbers, firsts = np.unique(tree.levels[-1], return_index=True)
        nodes = firsts[np.searchsorted(numbers, leaves or [])]
        paths = [[step for step in steps if step >= 0] for steps in tree.steps[:, nodes].T.tolist()]
        handover["leaves"] = [{"path": path, "levels": levels} for path, levels in zip(paths, tree.levels[:, nodes].T.tolist(), strict=True)]
        return {**message, **handover, "paths": [list(map(str, path)) for path in paths]}, {str(path[0]): path[0] for path in paths}
    if has_paths and isinstance(partition, Mapping):
        partition = {node: tuple(path) if isinstance(path, list) else path for node, path in partition.items()}
    message, labels = members.message_of(partition, keyword)
    if has_paths and any(isinstance(label, tuple) and label for label in labels or ()):
        return {**message, "paths": [list(map(str, label)) if isinstance(label, tuple) and label else [str(label)] for label in labels or ()]}, {}
    texts = _texts_of(labels or [])
    return {**message, **handover, "paths": [[text] for text in texts]}, dict(zip(texts, labels or [], strict=True))


def _handover(result: Result) -> Message:
    """What a result's JSON says beside its membership. Its labels are the user's to edit."""
    for number, label in result.community_labels.items():
        if not isinstance(number, (int, np.integer)) or not isinstance(label, str):
            raise InputError(f"community_labels must go from a community's number to a text, not from {quote(number)} to {quote(label)}.")
    labels = {str(number): label for number, label in result.community_labels.items()}
    return {"communityLabels": labels, "changes": {"nextNumber": 0 if result.changes is None else result.changes.next_number}}


def _texts_of(labels: list[Any]) -> list[str]:
    """Labels that differ stay different, as 1 and "1" do. An empty text would be a node that is not listed."""
    texts = [str(label) or " " for label in labels]
    counts = Counter(texts)
    return [repr(label) if counts[text] > 1 and isinstance(label, str) else text for label, text in zip(labels, texts, strict=True)]
