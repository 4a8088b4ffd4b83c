"""Data frames. The engine decides what their columns mean."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Hashable
from typing import Any

from .._native import Message
from .columns import of_series
from .libraries import is_a
from .naming import Naming, number_of
from .source import Source


def from_table(table: Any, naming: Naming) -> Source:
    table = as_pandas(table)
    message, columns = describe(table, naming.of_cell)
    # A matrix has about as many rows as columns, or else rows whose labels are plain text or numbers.
    labels = [*columns, *((None, label) for label in table.index[: 2 * table.shape[1]])]
    return Source(
        {"table": message},
        columns=columns,
        row_and_column_labels={naming.find(label) if name is None else name: label for name, label in labels},
        layer_of=lambda name, column: _layer(name, _series_of(table)[column], naming),
    )


def as_pandas(table: Any) -> Any:
    return table if is_a(table, "pandas", "DataFrame") else table.to_pandas()


def describe(table: Any, name: Callable[[Hashable], str]) -> tuple[Message, list[tuple[str | None, Hashable]]]:
    """The table's message, and its columns' names and labels. An index with a name is a column, as in a CSV file."""
    index = [label for label in table.index.names if label is not None]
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
    if not index and not (is_a(table.index, "pandas", "RangeIndex") and (table.index.start, table.index.step) == (0, 1)):
        message["rowLabels"] = of_series(table.index.to_flat_index(), name)
    return message, columns


def _heading(label: Hashable, name: Callable[[Hashable], str]) -> str:
    return label if isinstance(label, str) and label.isprintable() else name(label)


def _series_of(table: Any) -> list[Any]:
    levels = [table.index.get_level_values(level) for level, label in enumerate(table.index.names) if label is not None]
    return [*levels, *(values for _, values in table.items())]


def _layer(name: str, column: Any, naming: Naming) -> Any:
    """A layer as its column's kind of value. A window is named by its start, which is a date for Unix times too."""
    import pandas as pd

    if name in naming.objects or column.dtype.kind not in "biufmM":
        return naming.objects.get(name, name)
    if column.dtype.kind == "b":
        return name == "TRUE"
    if column.dtype.kind == "m":
        return pd.Timedelta(seconds=float(name))
    if column.dtype.kind != "M" and not isinstance(number := number_of(name), str):
        return number
    with contextlib.suppress(ValueError):
        time = pd.Timestamp(name.removesuffix("Z"), tz="UTC")
        return time.tz_convert(getattr(column.dtype, "tz", None)) if column.dtype.kind == "M" else time
    return name
