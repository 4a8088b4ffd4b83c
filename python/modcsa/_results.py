"""What the searches return."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._chance import Robustness, Significance, robustness_from, significance_from
from ._changes import Changes, changes_from
from ._errors import InputError, quote, snake_case
from ._inputs.graphs import path_of
from ._inputs.naming import Naming
from ._members import COLUMNS, Kind, Members
from ._outputs import Drawable, Outputs, store
from ._roles import Roles, roles_from
from ._trees import Tree, tree_from

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Partition:
    """A division into communities, which are numbered from 0 by falling size unless they keep the numbers of a `previous` one."""

    nodes: Sequence[Any]
    """What is grouped, in the input's order: the graph's own nodes, as a rule. They are `(name, side)` where two sides have
    separate names, `(node, layer)` in a layered network, and `(u, v)` for partition density, which groups edges."""
    labels: NDArray[np.int64]
    """The community of each of `nodes`. The array is read-only."""
    _kind: Kind

    def __post_init__(self) -> None:
        self.labels.flags.writeable = False

    def __repr__(self) -> str:
        return f"<modcsa.Partition: {self._size()}>"

    @cached_property
    def membership(self) -> dict[Any, int]:
        """Each node's community."""
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    @cached_property
    def communities(self) -> list[set[Any]]:
        """Each community's nodes, as networkx expects them, in the order of `community_numbers`."""
        communities: dict[int, set[Hashable]] = {number: set() for number in self.community_numbers}
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            communities[label].add(node)
        return list(communities.values())

    @cached_property
    def community_numbers(self) -> list[int]:
        """The communities' numbers in rising order. After `previous` they have gaps."""
        numbers: list[int] = np.unique(self.labels).tolist()
        return numbers

    @property
    def n_communities(self) -> int:
        """The number of communities."""
        return len(self.community_numbers)

    def to_pandas(self) -> pd.DataFrame:
        """A table with a row for each node, and the columns of the command's: `community`, and any levels, `stability` and alternatives."""
        import pandas as pd

        names = COLUMNS[self._kind]
        ends = {"node": list(self.nodes)} if len(names) == 1 else {name: [node[part] for node in self.nodes] for part, name in enumerate(names)}
        return pd.DataFrame({**ends, **self._columns()})

    def _columns(self) -> dict[str, NDArray[Any]]:
        return {"community": self.labels.copy()}

    def _size(self) -> str:
        noun = "node" if self._kind == "sides" else self._kind[:-1]
        count = f"{self.n_communities:,} {'community' if self.n_communities == 1 else 'communities'}"
        return f"{count} of {len(self.nodes):,} {noun}{'' if len(self.nodes) == 1 else 's'}"


@dataclass(frozen=True, eq=False, repr=False)
class Alternative(Partition):
    """A good partition that is clearly different from the best."""

    score: float
    distance: float
    """The variation of information from the best partition, in nats."""

    def __repr__(self) -> str:
        return f"<modcsa.Alternative: score {self.score:.6f}, {self._size()}, distance {self.distance:.3f}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Written(Partition, Drawable):
    """A partition that can be saved and drawn."""

    notes: list[str] = field(default_factory=list)
    """What was guessed or left out in reading the input, as the command says it."""
    _outputs: Outputs | None = None
    _tree: Tree | None = None

    @property
    def depth(self) -> int:
        """The number of levels, which is 1 without `nested=True`."""
        return len(self._whole_tree.levels)

    @cached_property
    def paths(self) -> dict[Any, tuple[int, ...]]:
        """Each node's communities from the top, numbered within their parent by falling size. Paths may differ in length."""
        return dict(zip(self.nodes, self._whole_tree.paths(), strict=True))

    def level(self, number: int) -> Partition:
        """One level, from 1, the top, to `depth`. It holds every node: where a branch ends higher up, its last community carries on."""
        if not isinstance(number, (int, np.integer)) or not 1 <= number <= self.depth:
            raise InputError(f"The level must be from 1 to the result's depth, {self.depth}, not {quote(number)}.")
        return Partition(self.nodes, self._whole_tree.levels[number - 1], self._kind)

    @property
    def _whole_tree(self) -> Tree:
        return self._tree or Tree(self.labels[np.newaxis], self.labels[np.newaxis])

    def _columns(self) -> dict[str, NDArray[Any]]:
        levels = [] if self._tree is None else list(self._tree.levels)
        return {**super()._columns(), **{f"level{number}": labels.copy() for number, labels in enumerate(levels, 1)}}

    def _size(self) -> str:
        return super()._size() + (f" in {self.depth} levels" if self.depth > 1 else "")

    def save(self, path: str | os.PathLike[str], *, label: str | None = None) -> None:
        """Writes the partition as the command's `--output` does.

        The extension picks the format: .tsv, .csv, .json, .clu, .graphml, .gexf, .gml, .parquet, .tree or .ftree.
        """
        if not os.fspath(path).lower().endswith(".parquet"):
            self._write("result", path, label, None)
            return
        table = self.to_pandas()
        # Objects that Parquet has no type for go by the names that they have in other files.
        ends = [column for column in COLUMNS[self._kind] if table[column].dtype == object]
        objects = list(dict.fromkeys(node for column in ends for node in table[column]))
        names = dict(zip(objects, Naming().of_nodes(objects, alone=True), strict=True))
        table = table.assign(**{column: [names[node] for node in table[column]] for column in ends})
        store("result", str(path_of(path)), table.to_parquet(index=False))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(_Written):
    """The best partition that a search found."""

    score: float | None
    """None for a graph without edges."""
    objective: str
    resolution: float | None
    method: str
    seed: int
    stop_reason: str | None
    """`converged`, `time_limit`, `max_trials`, `target`, `cancelled`, `failed` or `no_edges`; None for a job that still runs."""
    still_improving: bool
    """Whether the best was found so recently that more work would likely find a better one. It can be True with any `stop_reason`."""
    trials: int
    """The same call with this as `max_trials`, in place of its limits, repeats the result."""
    evaluations: int
    seconds: float
    seconds_to_best: float
    n_nodes: int
    """Those of the graph, with each state of a layered one."""
    n_edges: int
    bits_saved: float | None = None
    """With `objective="planted"`: the bits saved over one community. Unless that is above 0, the partition is no evidence of communities."""
    stability: NDArray[np.float64] | None = None
    """With `stability=True`: for each of `nodes`, from 0 to 1, how well near-optimal partitions agree on its community."""
    roles: Roles | None = None
    """With `roles=True`: each node's participation coefficient and within-community z-score."""
    significance: Significance | None = None
    """With `significance=N`: the score against those of N random graphs with the same degrees."""
    robustness: Robustness | None = None
    """With `robustness=N`: how well each node and community comes back in N searches that each lack a tenth of the edges."""
    alternatives: list[Alternative] = field(default_factory=list)
    changes: Changes | None = None
    """With `previous`: the nodes that moved, arrived and departed, and what became of each community."""
    community_labels: dict[int, str] = field(default_factory=dict)
    """By number, the text labels that `previous` handed on. Add to them before this result becomes a `previous` itself."""
    inertia_cost: float | None = None
    """With `previous`: the score that a short search without inertia gains. A quick search of a large graph does not measure it."""
    upper_bound: float | None = None
    """With `prove`: no partition scores more, whether or not it obeys `fixed` and the size limits."""
    gap: float | None = None
    """With `prove`: the most that another partition could gain."""
    optimal: bool | None = None
    """With `prove`: whether it obeys its limits, and no partition scores higher by more than a millionth of the score's scale."""
    certificate: bytes | None = None
    """With `prove`: what `modcsa.verify`, and the command of that name, check."""
    job: str | None = None
    """The id of the service's job, if it ran on one."""

    def __repr__(self) -> str:
        score = "no score" if self.score is None else f"{self.objective} {self.score:.6f}"
        states = [] if self.still_improving and self.stop_reason == "converged" else [self.stop_reason or "running"]
        states += ["still improving"] * self.still_improving + ([] if self.gap is None else [_verdict(self.gap, self.optimal)])
        if self.bits_saved is not None:
            states.insert(0, f"saves {f'{self.bits_saved:,.1f}' if self.bits_saved > 0 else 'no'} bits over one community")
        return f"<modcsa.Result: {score}, {self._size()}, {', '.join(states)}>"

    def _columns(self) -> dict[str, NDArray[Any]]:
        stability = {} if self.stability is None else {"stability": self.stability}
        roles = {} if self.roles is None else {"participation": self.roles.participation, "within_z": self.roles.within_z}
        robustness: dict[str, NDArray[Any]] = {}
        if (test := self.robustness) is not None:
            robustness = {"robustness": test.nodes, "community_robustness": np.array([test.communities[label] for label in self.labels.tolist()])}
        alternatives = {f"alternative{number}": other.labels.copy() for number, other in enumerate(self.alternatives, 1)}
        columns = super()._columns()
        if self.community_labels:
            texts = np.array([self.community_labels.get(label) for label in self.labels.tolist()], dtype=object)
            columns = {"community": columns["community"], "community_label": texts, **columns}
        return {**columns, **stability, **roles, **robustness, **alternatives}


@dataclass(frozen=True, eq=False)
class Failure:
    """Stands in `find_each`'s results for a graph that could not be used. It counts as false, and any part of a `Result` raises its error."""

    name: Hashable
    """The graph's key, or its place from 0."""
    error: Exception
    """What `find` would have raised."""

    def __bool__(self) -> bool:
        return False

    if not TYPE_CHECKING:

        def __getattr__(self, part: str) -> NoReturn:
            if not part.startswith("_") and (part in Result.__dataclass_fields__ or hasattr(Result, part)):
                raise InputError(f"Graph {quote(self.name)} has no result: {self.error}") from self.error
            raise AttributeError(f"'Failure' object has no attribute {part!r}")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Proof(_Written):
    """A partition, and a bound on every other that was checked in exact arithmetic."""

    objective: str
    resolution: float
    score: float
    upper_bound: float
    gap: float
    """The most that another partition could gain. It is 0 only when none is better at all."""
    optimal: bool
    """Whether no partition scores higher by more than a millionth of the score's scale."""
    certificate: bytes

    def __repr__(self) -> str:
        resolution = "" if (self.objective, self.resolution) == ("modularity", 1) else f" at resolution {self.resolution:g}"
        return f"<modcsa.Proof: {self.objective} {self.score:.6f}{resolution}, {self._size()}, {_verdict(self.gap, self.optimal)}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Scored(_Written):
    """Anyone's partition, with its score and what each of its communities is made of."""

    objective: str
    score: float | None
    details: list[dict[str, Any]]
    """For each community, largest first: its own label as `community`, its `size`, `internal_weight`, `external_weight`, `components`
    and `conductance`."""

    def __repr__(self) -> str:
        return f"<modcsa.Scored: {'no score' if self.score is None else f'{self.objective} {self.score:.6f}'}, {self._size()}>"

    def table(self) -> pd.DataFrame:
        """`details` as a table, with a row for each community."""
        import pandas as pd

        return pd.DataFrame(self.details)


def _verdict(gap: float, optimal: bool | None) -> str:
    return "proven optimal" if optimal else f"gap {gap:.3g}"


@dataclass(frozen=True, eq=False, repr=False)
class Plateau(Partition):
    """A partition of a sweep, with the range of resolutions in which it was searched and won."""

    start: float
    end: float
    scores: dict[float, float]
    """Its score at each of the resolutions asked for that lie in that range."""
    verdict: str
    """`stable` if the range is wide and more than chance. Otherwise `trivial`, `narrow`, `chance` or `untested`."""
    description_length: float | None
    """In bits, under the planted partition model. None unless the graph is simple, undirected and unweighted."""

    def __repr__(self) -> str:
        return f"<modcsa.Plateau: resolution {self.start:g} to {self.end:g}, {self._size()}, {self.verdict}>"


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Drawable):
    """The best partitions by rising resolution. Iterate over it, or index it, for each `Plateau`."""

    plateaus: list[Plateau]
    complete: bool
    """False if it was stopped early."""
    _outputs: Outputs | None = None
    recommended: Plateau | None = None
    """The widest stable range, if there is one."""

    def __iter__(self) -> Iterator[Plateau]:
        return iter(self.plateaus)

    def __len__(self) -> int:
        return len(self.plateaus)

    def __getitem__(self, index: int) -> Plateau:
        return self.plateaus[index]

    def __repr__(self) -> str:
        resolutions = sum(len(plateau.scores) for plateau in self)
        counts = f"{len(self)} partition{'s' * (len(self) != 1)} at {resolutions} resolution{'s' * (resolutions != 1)}"
        return f"<modcsa.Sweep: {counts}{'' if self.complete else ', incomplete'}>"

    def to_pandas(self) -> pd.DataFrame:
        """A row for each resolution. `partition` is an index into this sweep."""
        import pandas as pd

        rows = [
            (*row, part.n_communities, index, part.start, part.end, part.description_length, part.verdict, part is self.recommended)
            for index, part in enumerate(self)
            for row in part.scores.items()
        ]
        columns = ["resolution", "score", "communities", "partition", "start", "end", "description_length", "verdict", "recommended"]
        return pd.DataFrame(rows, columns=columns)


@dataclass(frozen=True)
class Comparison:
    """How alike two partitions are."""

    vi: float
    """The variation of information in nats: 0 for equal partitions."""
    nmi: float
    """Mutual information over the mean of the two entropies."""
    rand: float
    """The share of pairs that both keep together or both keep apart."""
    adjusted_rand: float
    """The Rand index, scaled so that chance gives 0 and equal partitions 1."""
    shared: int | None = field(default=None, repr=False)
    """With `shared=True`: how many nodes both partitions have."""
    changes: Changes | None = field(default=None, repr=False, compare=False)
    """What changed from the first to the second, in the first one's numbers."""


def partition_from(labels: NDArray[Any], members: Members) -> tuple[Sequence[Hashable], NDArray[np.int64], Kind]:
    """A `Partition`'s fields, from labels in the engine's order."""
    return members.items, labels[members.places].astype(np.int64), members.kind


def result_from(message: Mapping[str, Any], members: Members, **more: Any) -> Result:
    """From the command's JSON, with arrays as `labels` and `stability` in place of what goes by name."""
    nodes, labels, kind = partition_from(message["labels"], members)
    return Result(
        nodes,
        labels,
        kind,
        score=optional(message["score"]),
        objective=message["objective"],
        resolution=optional(message["resolution"]),
        method=message["method"],
        seed=message["seed"],
        stop_reason=message["stopReason"] and snake_case(message["stopReason"]),
        still_improving=bool(message.get("stillImproving")),
        trials=message["trials"],
        evaluations=message["evaluations"],
        seconds=float(message["seconds"]),
        seconds_to_best=float(message["secondsToBest"]),
        n_nodes=message["nodes"],
        n_edges=message["edges"],
        _tree=tree_from(message, members),
        bits_saved=optional(message.get("bitsSaved")),
        stability=None if message.get("stability") is None else message["stability"][members.places].astype(np.float64),
        roles=roles_from(message.get("roles"), members),
        significance=significance_from(message.get("significance")),
        robustness=robustness_from(message.get("robustness"), members),
        alternatives=[
            Alternative(*partition_from(other["labels"], members), float(other["score"]), float(other["distance"]))
            for other in message.get("alternatives") or ()
        ],
        changes=changes_from(message["changes"]) if "changes" in message else None,
        community_labels={int(number): label for number, label in message.get("communityLabels", {}).items()},
        inertia_cost=optional(message.get("inertiaCost")),
        **({} if message.get("upperBound") is None else bound_from(message)),
        **more,
    )


def sweep_from(message: Mapping[str, Any], members: Members, outputs: Outputs) -> Sweep:
    plateaus = [
        Plateau(
            *partition_from(part["labels"], members),
            float(part["from"]),
            float(part["to"]),
            {float(row["resolution"]): float(row["score"]) for row in message["resolutions"] if row["partition"] == part["partition"]},
            part["verdict"],
            optional(part["descriptionLength"]),
        )
        for part in message["partitions"]
    ]
    recommended = None if message["recommended"] is None else plateaus[int(message["recommended"]) - 1]
    return Sweep(plateaus, message["complete"], outputs, recommended)


def bound_from(message: Mapping[str, Any]) -> dict[str, Any]:
    certificate = None if message.get("certificate") is None else bytes(message["certificate"])
    return {"upper_bound": float(message["upperBound"]), "gap": float(message["gap"]), "optimal": message["optimal"], "certificate": certificate}


def optional(number: float | None) -> float | None:
    return None if number is None else float(number)
