"""Communities within communities, between the engine's arrays and Python's paths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs.partitions import ABSENT
from ._members import Members


@dataclass(frozen=True, eq=False)
class Tree:
    """Both arrays have a row for each level, and a column for each node in the input's order."""

    steps: NDArray[np.int64]
    """Numbers within the parent, and ABSENT where a path has ended."""
    levels: NDArray[np.int64]
    """Numbers within the level, in which a branch that has ended carries on."""

    def paths(self) -> list[tuple[int, ...]]:
        lengths = (self.steps != ABSENT).sum(axis=0).tolist()
        return [tuple(steps[:length]) for steps, length in zip(self.steps.T.tolist(), lengths, strict=True)]


def tree_from(message: Mapping[str, Any], members: Members) -> Tree | None:
    if "steps" not in message:
        return None
    shape = (message["depth"], len(members.places))
    steps, levels = (message[key].reshape(shape)[:, members.places].astype(np.int64) for key in ("steps", "levels"))
    return Tree(steps, levels)


def arrays_of(answer: Mapping[str, Any], paths: Sequence[Sequence[int]]) -> dict[str, NDArray[np.int64]]:
    """The arrays that the engine would give, from a service's JSON and its paths in the engine's order."""
    levels = {tuple(leaf["path"]): leaf["levels"] for leaf in answer["leaves"]}
    steps = [[*path, *[ABSENT] * (answer["depth"] - len(path))] for path in paths]
    return {"steps": np.array(steps, dtype=np.int64).T, "levels": np.array([levels[tuple(path)] for path in paths], dtype=np.int64).T}
