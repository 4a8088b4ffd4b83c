"""One table of edges with a graph for each value in a column. The engine splits it."""

from __future__ import annotations

import functools
from collections.abc import Hashable, Mapping
from typing import Any

from . import _native
from ._batch import warn_once
from ._graph import Loaded, Unread
from ._inputs.graphs import path_of
from ._inputs.libraries import is_table
from ._inputs.tables import as_pandas, named_apart, values_at
from ._results import Failure


def groups_of(table: object, column: Hashable, options: Mapping[str, Any]) -> dict[Hashable, Loaded | Failure]:
    """By the column's own values, or for a file by their text. The rows without a value are under None."""
    if not is_table(table) and path_of(table) is None:
        raise TypeError(f"group_column is for one table of edges, or its path, not {type(table).__name__}.")
    frame = as_pandas(table) if is_table(table) else None
    unread = Unread(table if frame is None else frame, options)
    label_of = unread.source.label_of
    request = {**unread.take_request(), "groupColumn": unread.source.column_named(column)}
    reply = _native.call("read", request, label_of)
    if frame is not None and (apart := named_apart(frame, reply["groupColumn"])) is not None:
        request["graph"]["table"]["columns"][reply["groupColumn"]].update(apart)
        reply = _native.call("read", request, label_of)
    groups = reply["groups"]
    names = [group["name"] for group in groups]
    values = names if frame is None else values_at(frame, reply["groupColumn"], [group["firstRow"] for group in groups])
    doubts: set[str] = set()
    loaded: dict[Hashable, Loaded | Failure] = {}
    for group, value in zip(groups, values, strict=True):
        key = value if group["name"] else None
        if "error" in group:
            loaded[key] = Failure(key, _native.error_from(group["status"], group, label_of))
        else:
            loaded[key] = unread.loaded_from(group, functools.partial(warn_once, doubts, key))
    return loaded
