"""The part of a request that every search and score shares."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ._graph import Loaded, load
from ._inputs.partitions import several
from ._inputs.reading import PARTITION_KEYWORDS
from ._native import Message
from ._previous import named_message
from ._settings import texts_of, worker_count


def request_for(graph: object, options: Mapping[str, Any]) -> tuple[Loaded, Message]:
    settings = settings_for(options)
    loaded = load(graph, options)
    return loaded, {**settings, **partitions_for(loaded, options)}


def settings_for(options: Mapping[str, Any]) -> Message:
    return {"settings": texts_of(options), "workers": worker_count(options.get("workers"))}


def has_partitions(options: Mapping[str, Any]) -> bool:
    return any(options.get(keyword) is not None for keyword in ("initial", "fixed", "previous"))


def partitions_for(loaded: Loaded, options: Mapping[str, Any]) -> Message:
    """The graph's handle, and the given partitions of it."""
    initial = [partition for partition in several(options.get("initial")) if not _is_empty(partition)]
    request: Message = {"graph": loaded.handle, "reading": partition_reading(options)}
    request["initial"] = [loaded.members.message_of(partition, "initial", partial=True)[0] for partition in initial]
    if not _is_empty(options.get("fixed")):
        request["fixed"] = loaded.members.message_of(options["fixed"], "fixed", partial=True)[0]
    if (previous := options.get("previous")) is not None:
        request["previous"] = named_message(previous, loaded.members, "previous", has_paths=True)[0]
    return request


def partition_reading(options: Mapping[str, Any]) -> dict[str, str]:
    """The engine's options for a partition that is a table or a file."""
    return {keyword.replace("_", "-"): str(options[keyword]) for keyword in PARTITION_KEYWORDS if options.get(keyword) is not None}


def _is_empty(partition: object) -> bool:
    return partition is None or (isinstance(partition, (Mapping, list, tuple)) and not partition)
