"""What has changed since an earlier partition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    import pandas as pd


class CommunityChange(NamedTuple):
    """One community of the earlier partition, the later one, or both."""

    community: int
    """Its lasting number."""
    label: str | None
    status: Literal["unchanged", "changed", "new", "split", "merged", "gone"]
    """Only an unchanged community has exactly the nodes that it had."""
    size: int
    """It is 0 if the community has ended."""
    previous_size: int
    """It is 0 if the number is new."""
    arrived: int
    departed: int
    sources: dict[int, int]
    """How many nodes it took from each other community."""
    targets: dict[int, int]
    """How many nodes it lost to each other community."""
    path: tuple[int, ...] | None
    """In a level under the top one, its path, or its last one if it has ended."""
    second: Any
    """From `compare`: what the second partition calls it."""


@dataclass(frozen=True, repr=False)
class Changes:
    """How a partition differs from an earlier one."""

    moved: int
    """The nodes of both whose community has another number now."""
    arrived: int
    departed: int
    communities: dict[int, CommunityChange]
    """Every community of either partition, by number."""
    next_number: int
    """The lowest number that this chain of results has never used."""
    sublevels: list[Changes]
    """With `nested=True`: the same for level 2, level 3 and so on."""

    def __repr__(self) -> str:
        statuses = Counter(change.status for change in self.communities.values())
        counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
        return f"<modcsa.Changes: {self.moved:,} moved, {self.arrived:,} arrived, {self.departed:,} departed; communities: {counts}>"

    def to_pandas(self) -> pd.DataFrame:
        """A table with a row for each of `communities`."""
        import pandas as pd

        return pd.DataFrame(list(self.communities.values()), columns=list(CommunityChange._fields)).dropna(axis="columns", how="all")


def changes_from(message: Mapping[str, Any], in_second: Mapping[str, Any] | None = None) -> Changes:
    """From a reply's `changes`. `in_second` gives the second partition's own labels by their texts."""

    def level_from(level: Mapping[str, Any], sublevels: list[Changes]) -> Changes:
        communities = {row["community"]: _change_from(row, in_second or {}) for row in level["communities"]}
        return Changes(level["moved"], level["arrived"], level["departed"], communities, message["nextNumber"], sublevels)

    return level_from(message, [level_from(level, []) for level in message.get("sublevels", ())])


def _change_from(row: Mapping[str, Any], in_second: Mapping[str, Any]) -> CommunityChange:
    sources, targets = ({int(community): nodes for community, nodes in row[key].items()} for key in ("from", "to"))
    path = tuple(row["path"]) if "path" in row else None
    second = row.get("second")
    return CommunityChange(
        row["community"], row.get("label"), row["status"], row["size"], row["previousSize"], row["arrived"], row["departed"],
        sources, targets, path, second and in_second.get(second, second),
    )
