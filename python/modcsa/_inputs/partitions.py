"""Partitions, in the forms in which other libraries give them."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError, quote
from .columns import factorize
from .libraries import is_a, is_table

ABSENT = -1


def as_membership(partition: Any, keyword: str) -> Mapping[Hashable, Any] | list[Any] | NDArray[Any]:
    """Each node's label by node, or a list of labels by position."""
    partition = getattr(partition, "membership", partition)
    if is_a(partition, "pandas", "Series"):
        if not partition.index.is_unique:
            raise InputError(f"{keyword} has {quote(partition.index[partition.index.duplicated()][0])} twice in its index.")
        return dict(partition.items())
    if isinstance(partition, Mapping) or _is_whole_array(partition):
        return partition
    if isinstance(partition, (str, bytes)) or not isinstance(partition, Iterable) or is_table(partition) or getattr(partition, "ndim", 1) != 1:
        forms = "a dict from node to community, a list of sets of nodes, a label for each node, a table or a path"
        raise TypeError(f"{keyword} must be {forms}, not {type(partition).__name__}.")
    items = partition.tolist() if isinstance(partition, np.ndarray) else list(partition)
    if not any(map(_is_community, items)):
        if isinstance(partition, Set) and items:
            raise TypeError(f"{keyword} is one set of nodes. Put it in a list, with the other communities.")
        return items
    membership: dict[Hashable, int] = {}
    for label, community in enumerate(items):
        if not _is_community(community):
            raise TypeError(f"{keyword} mixes communities with labels: item {label} is {quote(community)}.")
        for node in community:
            if node in membership:
                raise InputError(f"{keyword} has {quote(node)} {'twice in one community' if membership[node] == label else 'in two communities'}.")
            membership[node] = label
    return membership


def numbered(labels: Iterable[Any], keyword: str) -> tuple[NDArray[np.int32], list[Any]]:
    """A number from 0 for each label, or ABSENT for a missing one, and the label that each number stands for."""
    if _is_whole_array(labels):
        distinct, codes = np.unique(labels, return_inverse=True)
        return codes.astype(np.int32), distinct.tolist()
    try:
        return factorize(labels)
    except (TypeError, ValueError):
        raise TypeError(f"{keyword} must give each node one label, such as a number or a string.") from None


def is_stored(partition: object) -> bool:
    """Whether it is a table or a file, whose meaning the engine works out."""
    return is_table(partition) or isinstance(partition, (str, os.PathLike))


def several(initial: Any) -> list[Any]:
    """`initial` is one partition or a list of them."""
    if initial is None:
        return []
    initial = getattr(initial, "plateaus", initial)
    return list(initial) if isinstance(initial, (list, tuple)) and all(map(_is_partition, initial)) else [initial]


def _is_whole_array(labels: object) -> TypeGuard[NDArray[Any]]:
    return type(labels) is np.ndarray and labels.ndim == 1 and labels.dtype.kind in "iu"


def _is_community(item: object) -> bool:
    return isinstance(item, (Set, list, tuple, range, np.ndarray))


def _is_partition(item: object) -> bool:
    if isinstance(item, (Mapping, np.ndarray, os.PathLike)) or hasattr(item, "membership") or is_table(item):
        return True
    if is_a(item, "pandas", "Series", "Categorical"):
        return True
    if not isinstance(item, (list, tuple)) or not item:
        return False
    # A community holds no sets, and no node twice, as a list of labels would.
    return all(isinstance(part, (Set, list)) for part in item) or (all(isinstance(part, Hashable) for part in item) and len(set(item)) < len(item))
