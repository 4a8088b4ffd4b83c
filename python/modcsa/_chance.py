"""What the tests of significance and robustness return."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._members import Members


@dataclass(frozen=True, eq=False)
class Significance:
    """How the score compares with those of random graphs with the same degrees, each searched for as many trials."""

    nulls: int
    """How many random graphs were searched."""
    mean: float
    deviation: float | None
    """None for a single random graph."""
    z: float | None
    """The score's distance from their mean in deviations, positive when it is better. None if their scores do not vary."""
    p: float
    """One more than the random graphs that score at least as well, over one more than all of them."""
    score: float
    """The score that was tested. It is the result's, unless given partitions, a proof or further levels have changed that."""
    null_scores: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Robustness:
    """How well the communities come back when the search is repeated with a random tenth of the edges left out."""

    repeats: int
    edges_left_out: int
    nodes: NDArray[np.float64] = field(repr=False)
    """For each of the result's `nodes`, from 0 to 1: the mean Jaccard index of its fellow members in the result and in a repeat."""
    communities: dict[int, float] = field(repr=False)
    """For each community, the mean over its nodes."""


def significance_from(message: Mapping[str, Any] | None) -> Significance | None:
    if message is None:
        return None
    deviation, z = (None if message[key] is None else float(message[key]) for key in ("deviation", "z"))
    null_scores = np.array(message["nullScores"], dtype=np.float64)
    return Significance(message["nulls"], float(message["mean"]), deviation, z, float(message["p"]), float(message["score"]), null_scores)


def robustness_from(message: Mapping[str, Any] | None, members: Members) -> Robustness | None:
    if message is None:
        return None
    communities = {int(community): float(value) for community, value in message["communities"].items()}
    return Robustness(message["repeats"], message["edgesLeftOut"], members.values_from(message["nodes"], "robustness"), communities)
