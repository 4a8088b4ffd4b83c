"""Recognises other libraries' objects without importing them."""

from __future__ import annotations

import sys


def is_a(value: object, module: str, *names: str) -> bool:
    loaded = sys.modules.get(module)
    for name in names:
        kind = getattr(loaded, name, None)
        if isinstance(kind, type) and isinstance(value, kind):
            return True
    return False


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "spmatrix", "sparray")


def is_table(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "DataFrame") or is_a(value, "pyarrow", "Table")


def is_missing(value: object) -> bool:
    """None, NaN, and pandas' NA and NaT."""
    if isinstance(value, (str, int, tuple)):
        return False
    return value is None or type(value).__name__ == "NAType" or bool(value != value)
