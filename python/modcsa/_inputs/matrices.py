"""Dense and sparse matrices, handed over as they lie in memory."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._errors import InputError
from .columns import numbers
from .libraries import is_sparse
from .source import Source


def from_matrix(matrix: Any, *, bipartite: bool) -> Source:
    if len(matrix.shape) != 2:
        raise InputError(f"A matrix has 2 dimensions, and this array has {len(matrix.shape)}. For layers, pass a list of matrices.")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"A matrix must hold real numbers, and this one holds {matrix.dtype}.")
    height, width = matrix.shape
    if is_sparse(matrix):
        arrays = _sparse(matrix)
    elif height != width and width in (2, 3) and not bipartite:
        raise InputError(f"This array is {height} by {width}. If its rows are edges, pass map(tuple, array). For a two-mode network, pass bipartite=True.")
    else:
        arrays = {"layout": "dense", "values": numbers(np.asarray(np.ma.filled(matrix, 0))).reshape(-1)}
    return Source({"matrix": {"rows": int(height), "columns": int(width), **arrays}}, None if bipartite else range(height))


def _sparse(matrix: Any) -> dict[str, object]:
    if matrix.format in ("csr", "csc"):
        return {"layout": matrix.format, "starts": matrix.indptr, "indices": matrix.indices, "values": numbers(matrix.data)}
    matrix = matrix.tocoo()
    return {"layout": "coo", "rowIndices": matrix.row, "columnIndices": matrix.col, "values": numbers(matrix.data)}
