"""Data frames. The engine decides what their columns mean."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from .._native import Message, call, texts_of
from .columns import of_series
from .libraries import is_a
from .naming import Naming, number_of, text_of
from .source import Source


def from_table(table: Any, naming: Naming, *, is_windowed: bool) -> Source:
    table = as_pandas(table)
    message, columns = describe(table, naming.of_cell)

    def objects(reply: Message) -> list[Mapping[str, Hashable]]:
        if reply["fromMatrix"]:
            headings = {naming.find(label) if name is None else name: label for name, label in columns[message["indexColumns"] :]}
            rows = [table.index.to_flat_index() if column < 0 else _series_of(table)[column] for column in reply["columns"]]
            return [_by_name(rows[0], naming) if rows and not _only_counts(rows[0]) else {}, headings]
        return of_ends(*reply["columns"][:2].tolist())

    # A table with a group column is asked once for each of its graphs.
    @functools.cache
    def of_ends(source: int, target: int) -> list[Mapping[str, Hashable]]:
        ends = [_series_of(table)[column] for column in (source, target)]
        # Whole numbers and text give themselves back, unless they are mixed.
        if all(end.dtype.kind == "i" for end in ends) or all(_is_text(end) for end in ends):
            return [{}, {}]
        if ends[0].dtype == ends[1].dtype == np.float64:
            import pandas as pd

            # Most nodes are in both columns.
            both = _by_name(pd.Series(np.concatenate(ends)), naming)
            return [both, both]
        return [_by_name(end, naming) for end in ends]

    @functools.cache
    def of_layers(position: int) -> tuple[Any, Mapping[str, Hashable]]:
        column = _series_of(table)[position]
        return column, {} if is_windowed else _by_name(column, naming)

    def layers(reply: Message) -> list[Hashable]:
        column, own = of_layers(int(reply["columns"][2]))
        return [own[name] if name in own else _window_start(name, column) for name in reply["partNames"]]

    return Source({"table": message}, columns=columns, objects=objects, layers=layers)


def as_pandas(table: Any) -> Any:
    return table if is_a(table, "pandas", "DataFrame") else table.to_pandas()


def values_at(table: Any, column: int, rows: list[int]) -> list[Hashable]:
    """Some values of a column, which is counted as the engine counts it."""
    return list(_series_of(table)[column].take(rows).tolist())


def named_apart(table: Any, column: int) -> Message | None:
    """A column whose different values read alike, as 1 and "1" do, with a name of its own for each. None for any other column."""
    values = _series_of(table)[column]
    if values.dtype.kind != "O" or _is_text(values):
        return None
    naming = Naming()
    apart = of_series(values, lambda value: naming.of_nodes([value])[0])
    return apart if any(text_of(value) not in (name, None) for value, name in naming.names.items()) else None


def describe(table: Any, name: Callable[[Hashable], str]) -> tuple[Message, list[tuple[str | None, Hashable]]]:
    """The table's message, and its columns' names and labels. An index with a name is a column, as in a CSV file."""
    index = [table.index.names[level] for level in _levels_as_columns(table)]
    own = list(table.columns)
    if table.columns.nlevels > 1 and table.columns.droplevel(-1).nunique() == 1:
        # A pivot repeats the name of its values above every column.
        own = list(table.columns.get_level_values(-1))
    has_header = bool(index) or own != list(range(len(own)))
    columns = [(_heading(label, name) if has_header else None, label) for label in [*index, *own]]
    message: Message = {
        "columns": [{"name": text, **of_series(values, name)} for (text, _), values in zip(columns, _series_of(table), strict=True)],
        "indexColumns": len(index),
        "headerIsText": all(isinstance(label, str) for label in own),
    }
    if not index and not _only_counts(table.index):
        message["rowLabels"] = of_series(table.index.to_flat_index(), name)
    return message, columns


def _heading(label: Hashable, name: Callable[[Hashable], str]) -> str:
    return label if isinstance(label, str) and label.isprintable() else name(label)


def _only_counts(index: Any) -> bool:
    return is_a(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)


def _levels_as_columns(table: Any) -> list[int]:
    """Those that have names. But the levels of a crosstab's rows make one label together, and a name adds nothing to a mere count."""
    is_crosstab = any(name is not None for name in table.columns.names)
    if (is_crosstab and table.index.nlevels > 1) or (not is_crosstab and _only_counts(table.index)):
        return []
    # `set_index(..., drop=False)` leaves a column twice.
    taken = set() if is_crosstab else {str(label).casefold() for label in table.columns}
    return [level for level, label in enumerate(table.index.names) if label is not None and str(label).casefold() not in taken]


def _series_of(table: Any) -> list[Any]:
    return [*map(table.index.get_level_values, _levels_as_columns(table)), *(values for _, values in table.items())]


def _is_text(column: Any) -> bool:
    import pandas as pd

    return bool(pd.api.types.infer_dtype(getattr(column.dtype, "categories", column)) == "string")


def _by_name(column: Any, naming: Naming) -> dict[str, Hashable]:
    """A column's distinct values, by what the engine calls them."""
    distinct = column.dropna().drop_duplicates()
    names = texts_of(call("spell", {"column": of_series(distinct, naming.of_cell)})["names"])
    return dict(zip(reversed(names), reversed(distinct.tolist()), strict=True))


def _window_start(name: str, column: Any) -> Any:
    """As its column's kind of value, except that Unix times start at a date."""
    import pandas as pd

    if column.dtype.kind not in "iufmM":
        return name
    if column.dtype.kind == "m":
        return pd.Timedelta(seconds=float(name))
    if column.dtype.kind != "M" and not isinstance(number := number_of(name), str):
        return float(name) if column.dtype.kind == "f" else number
    with contextlib.suppress(ValueError):
        time = pd.Timestamp(name.removesuffix("Z"), tz="UTC")
        return time.tz_convert(getattr(column.dtype, "tz", None)) if column.dtype.kind == "M" else time
    return name
