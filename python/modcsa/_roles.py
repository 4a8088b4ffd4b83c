"""What `roles=True` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._members import Members


@dataclass(frozen=True, eq=False)
class Roles:
    """How each of the result's `nodes` is tied to its own community and to the others (Guimerà and Amaral 2005)."""

    participation: NDArray[np.float64]
    """0 for a node whose edges all go to one community, and near 1 if they are spread evenly over many."""
    within_z: NDArray[np.float64]
    """The node's strength within its community, in standard deviations above its members' mean."""


def roles_from(message: Mapping[str, Any] | None, members: Members) -> Roles | None:
    if message is None:
        return None
    return Roles(*(members.values_from(message[key], key) for key in ("participation", "withinZ")))
