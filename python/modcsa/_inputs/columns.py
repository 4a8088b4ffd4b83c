"""Values as the typed columns of modcsa.h. Numbers stay where they are; other values become codes and their distinct texts."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import compress, count
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import TYPES, Message
from .libraries import is_missing
from .naming import packed

_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_NO_WHOLE_NUMBER = np.iinfo(np.int64).min


def numbers(array: NDArray[Any]) -> NDArray[Any]:
    """The same array if the engine has its type, and otherwise the nearest type that it has."""
    if array.dtype in TYPES and array.dtype != np.uint8:
        return array
    return array.astype(np.int64 if array.dtype.kind in "iu" and array.max(initial=0) < 2**63 else np.float64)


def is_real(value: object) -> bool:
    return isinstance(value, (Number, np.bool_)) and not isinstance(value, (complex, np.complexfloating, np.timedelta64))


def of_names(levels: Sequence[Any], name: Callable[[Sequence[Any]], list[str]]) -> Message:
    """A column of these objects. `name` is asked only if they are not all text, or all whole numbers."""
    kinds = set(map(type, levels))
    if kinds == {int} and (whole := np.array(levels)).dtype.kind == "i" and whole.min() > _NO_WHOLE_NUMBER:
        return {"values": whole}
    return of_texts(levels, name)


def of_texts(levels: Sequence[Any], name: Callable[[Sequence[Any]], list[str]]) -> Message:
    content = packed(levels) if set(map(type, levels)) <= {str} else None
    return {"texts": np.frombuffer(packed(name(levels)) or b"" if content is None else content, np.uint8)}


def factorize(values: Iterable[Any]) -> tuple[NDArray[np.int32], list[Any]]:
    """A code for each value, or -1 for a missing one, and the distinct values."""
    # A value gets the next code when it is first looked up, so one pass does it.
    known: dict[Hashable, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(known.__getitem__, values), np.int32)
    if set(map(type, known)) <= {str, int}:
        return codes, list(known)
    is_kept = [not is_missing(value) for value in known]
    return np.where(is_kept, np.cumsum(is_kept) - 1, -1).astype(np.int32)[codes], list(compress(known, is_kept))


def of_attribute(values: Sequence[Any]) -> Message | None:
    """One attribute of a graph's nodes, or None if it holds lists or other compound values."""
    kinds = set(map(type, values))
    if all(issubclass(kind, (int, float, np.number, np.bool_)) for kind in kinds) and (array := np.array(values)).dtype.kind in "biuf":
        return {"values": numbers(array)}
    if kinds == {str} and (content := packed(values)) is not None:
        return {"texts": np.frombuffer(content, np.uint8)}
    if not all(issubclass(kind, (str, int, float, np.number, np.bool_, type(None))) for kind in kinds):
        return None
    codes, levels = factorize([None if value == "" else value for value in values])
    content = packed([str(level) for level in levels])
    return None if content is None else {"codes": codes, "texts": np.frombuffer(content, np.uint8)}


def of_series(series: Any, name: Callable[[Hashable], str]) -> Message:
    """A pandas column or index."""
    kind = series.dtype.kind
    if kind in "mM":
        times = np.asarray(series.array.tz_convert(None) if hasattr(series.array, "tz_convert") and series.array.tz else series.to_numpy())
        if times.dtype.kind == kind:
            return {"values": times.view(np.int64), "ticksPerSecond": _TICKS_PER_SECOND[np.datetime_data(times.dtype)[0]], "isDate": kind == "M"}
    elif kind == "f" or (kind == "b" and series.hasnans):
        return {"values": numbers(series.to_numpy() if isinstance(series.dtype, np.dtype) else series.to_numpy(np.float64, na_value=np.nan))}
    elif kind == "b" or (kind in "iu" and not (kind == "u" and series.count() and series.max() >= 2**63)):
        return {"values": numbers(series.to_numpy(np.int64, na_value=_NO_WHOLE_NUMBER) if series.hasnans else np.asarray(series.to_numpy()))}
    return _of_objects(series, name)


def _of_objects(series: Any, name: Callable[[Hashable], str]) -> Message:
    is_ordered = bool(getattr(series.dtype, "ordered", False))
    try:
        codes, found = series.factorize(sort=is_ordered)
    except (TypeError, NotImplementedError):
        # Lists and dicts can be neither nodes nor weights.
        codes, found = np.full(len(series), -1), np.array([])
    levels = found.tolist()
    are_texts = set(map(type, levels)) == {str}
    is_kept = list(map(bool, levels)) if are_texts else [bool(level) if isinstance(level, str) else not is_missing(level) for level in levels]
    if not all(is_kept):
        codes = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1)[codes]
        levels = list(compress(levels, is_kept))
    if not is_ordered and (values := _as_numbers(levels)) is not None:
        return {"values": values[codes]}
    if not is_ordered and levels and isinstance(levels[0], (datetime.datetime, datetime.timedelta, bool)):
        import pandas as pd

        # So that they are spelt as in another column that has their own type.
        if (typed := pd.array(levels)).dtype.kind in "mMb":
            return of_series(pd.Series(typed.take(codes, allow_fill=True)), name)
    texts = of_texts(levels, lambda values: [name(value) for value in values])
    return {"codes": codes.astype(np.int32, copy=False), "isOrdered": is_ordered, **texts}


def _as_numbers(levels: Sequence[Any]) -> NDArray[Any] | None:
    """Objects such as Decimals, followed by the mark of a missing value. None unless all are numbers, and stay apart."""
    if not levels or not all(is_real(level) and not isinstance(level, (bool, np.bool_)) for level in levels):
        return None
    if all(abs(level) < 2**63 and level == int(level) for level in levels):
        return np.array([*map(int, levels), _NO_WHOLE_NUMBER], np.int64)
    if any(abs(level) >= 2**53 and not isinstance(level, (float, np.floating)) for level in levels):
        return None
    return np.array([*map(float, levels), np.nan])
