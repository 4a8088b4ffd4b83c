"""Turns the keywords that say how to read a graph into the engine's options, which are the command's flags."""

from __future__ import annotations

import datetime
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._catalogue import FileOptions
from .._errors import InputError, quote
from .source import Source

DEFAULT_WEIGHT = "weight"

_COLUMNS = ("source_column", "target_column", "layer_column")
PARTITION_KEYWORDS = ("community_column", "infomap_ids", "encoding")
KEYWORDS = frozenset({"weight", "directed", "signed", "bipartite", "window", "nodes", "node_sizes", *_COLUMNS, *FileOptions.__annotations__})


class Reading:
    """The values of `modcsa.GraphOptions`."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        for name in ("directed", "signed", "bipartite", "ordered"):
            if not isinstance(value := options.get(name), (bool, np.bool_, type(None))):
                raise TypeError(f"{name} must be True or False, not {quote(value)}.")
        self.given = {keyword: value for keyword, value in options.items() if keyword in KEYWORDS}
        self.weight = options.get("weight", DEFAULT_WEIGHT)
        self.directed = options.get("directed")
        self.bipartite = bool(options.get("bipartite"))
        self.ordered = bool(options.get("ordered"))
        if isinstance(self.weight, (bool, np.bool_)):
            raise TypeError("weight names an edge attribute or a column. Leave it out to use the weights, or pass None to ignore them.")
        self.weight_is_default = isinstance(self.weight, str) and self.weight == DEFAULT_WEIGHT
        self.weight_is_values = isinstance(self.weight, (list, tuple)) or (not self.weight_is_default and np.ndim(self.weight) > 0)

    def weight_attributes(self, known: Iterable[Hashable]) -> list[Hashable]:
        """Those of a graph's edge attributes that the engine may want as weights."""
        known = list(known)
        if self.weight is None:
            return []
        if self.weight_is_default:
            return [key for key in known if key == DEFAULT_WEIGHT] if "weight" in self.given else known
        if known and self.weight not in known:
            raise InputError(f"No edge has the attribute {quote(self.weight)}. The attributes are: {', '.join(map(quote, known))}.")
        return known and [self.weight]

    def shared_options(self) -> dict[str, str]:
        """The engine's options that are the same for any graph."""
        own = ("weight", "directed", "nodes", "node_sizes")
        options = {keyword.replace("_", "-"): _text(value) for keyword, value in self.given.items() if value is not None and keyword not in own}
        if isinstance(sizes := self.given.get("node_sizes"), str):
            options["node-sizes"] = sizes
        if self.directed is not None:
            options["directed" if self.directed else "undirected"] = "true"
        if self.weight is None:
            options["unweighted"] = "true"
        return options

    def options(self, source: Source) -> dict[str, str]:
        if not self.given:
            return {}
        options = self.shared_options()
        options |= {keyword.replace("_", "-"): source.column_named(self.given[keyword]) for keyword in _COLUMNS if self.given.get(keyword) is not None}
        if self.weight_is_default:
            # By its position, since the engine would take `Weight` for the same name.
            names = [name for name, _ in source.columns]
            if "weight" in self.given and DEFAULT_WEIGHT in names:
                options["weight-column"] = str(names.index(DEFAULT_WEIGHT) + 1)
        elif self.weight is not None and not self.weight_is_values:
            options["weight-column"] = source.column_named(self.weight)
        return options


def _text(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return ",".join(map(_text, value))
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        seconds = value.total_seconds() if isinstance(value, datetime.timedelta) else value / np.timedelta64(1, "s")
        return f"{_text(seconds)}s"
    return np.format_float_positional(value, trim="-") if isinstance(value, (float, np.floating)) else str(value)
