"""How modcsa follows a network that changes, beside igraph's Leiden started from the old partition and matched to it.

once    0.5% of the edges replaced
series  50 such changes in a row, against a fresh search of the last graph
quick   --effort quick on com_dblp with 0.1% replaced, against quick from nothing. Only this section needs an idle machine.
nested  the leaves that survive 0.5% replaced, with --nested --leaf-size 10

A change replaces edges by new ones between random nodes. igraph's Leiden is iterated until its score stops rising, and its
communities take the old numbers by largest overlap. Each search of ours has 60 trials, and each step of a series has 12.
"""

import argparse
import functools
import json
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any

import harness
import igraph
from harness import Cache, spread, table, verdict

SHARE = 0.005
QUICK_SHARE = 0.001


class Series:
    """A network in a folder of its own, with the tool's last result on it."""

    def __init__(self, options: argparse.Namespace, name: str, seed: int) -> None:
        lines = (options.data / "networks" / f"{name}.edges").read_text().splitlines()
        self.edges = [tuple(line.split()[:2]) for line in lines if not line.startswith("#")]
        self.names = sorted({node for edge in self.edges for node in edge})
        self.modcsa, self.seed, self.stream = options.modcsa, seed, random.Random(seed)
        self.folder = tempfile.TemporaryDirectory()
        self.path, self.previous = Path(self.folder.name, "today.edges"), Path(self.folder.name, "yesterday.json")
        self.replace(0)

    def replace(self, share: float) -> None:
        """Replaces random edges by new ones between random nodes. A node departs with its last edge, and may come back."""
        taken = set(self.edges)
        for place in self.stream.sample(range(len(self.edges)), round(share * len(self.edges))):
            while (edge := tuple(self.stream.sample(self.names, 2))) in taken or edge[::-1] in taken:
                pass
            taken.add(edge)
            self.edges[place] = edge
        self.path.write_text("".join(f"{source} {target}\n" for source, target in self.edges))

    def search(self, *flags: object) -> dict[str, Any]:
        return harness.run(self.modcsa, self.path, "--seed", self.seed, *flags).result

    def follow(self, earlier: Mapping[str, Any], *flags: object) -> dict[str, Any]:
        self.previous.write_text(json.dumps(earlier))
        return self.search("--previous", self.previous, *flags)

    def graph(self) -> igraph.Graph:
        return igraph.Graph.TupleList(self.edges)


def leiden_from(graph: igraph.Graph, old: Mapping[str, int], seed: int) -> list[int]:
    """Iterated until its score stops rising. A node that has arrived starts alone."""
    random.seed(seed)
    numbers: dict[object, int] = {}
    best = [numbers.setdefault(old.get(name, name), len(numbers)) for name in graph.vs["name"]]
    while True:
        found: list[int] = graph.community_leiden("modularity", initial_membership=best, n_iterations=1).membership
        if harness.modularity(graph, found) <= harness.modularity(graph, best) + 1e-12:
            return best
        best = found


def share_renumbered(old: Mapping[str, int], new: Mapping[str, int]) -> float:
    survivors = old.keys() & new.keys()
    return sum(old[name] != new[name] for name in survivors) / len(survivors)


def matched(old: Mapping[str, int], new: Mapping[str, int]) -> dict[str, int]:
    """Gives the new communities old numbers, the largest overlaps first. Those left without one get -1."""
    numbers: dict[int, int] = {}
    for (before, after), _ in Counter((old[name], new[name]) for name in new if name in old).most_common():
        if after not in numbers and before not in numbers.values():
            numbers[after] = before
    return {name: numbers.get(community, -1) for name, community in new.items()}


def each_network(options: argparse.Namespace, cache: Cache, measure: Any, seeds: int) -> Iterator[tuple[str, list[list[float]]]]:
    """Each network's figures, with a value for each seed."""
    for name in options.networks:
        runs = [cache.get(f"{name} {options.flags} seed {seed}", functools.partial(measure, name, seed)) for seed in range(1, seeds + 1)]
        yield name, [list(column) for column in zip(*runs)]


def once(options: argparse.Namespace, cache: Cache) -> str:
    def measure(name: str, seed: int) -> list[float]:
        network = Series(options, name, seed)
        first = network.search(*options.flags)
        network.replace(SHARE)
        ours, graph, old = network.follow(first, *options.flags), network.graph(), first["membership"]
        theirs = leiden_from(graph, old, seed)
        return [share_renumbered(old, ours["membership"]), share_renumbered(old, matched(old, dict(zip(graph.vs["name"], theirs)))),
                harness.checked_score(graph, ours) - harness.modularity(graph, theirs)]

    rows = [[name, spread(ours, ".2%"), spread(theirs, ".2%"), spread(leads, "+.5f"),
             verdict(median(ours) <= 0.02 and median(ours) < median(theirs) and median(leads) >= -0.0005)]
            for name, (ours, theirs, leads) in each_network(options, cache, measure, options.seeds)]
    return f"### One change\n\n{table(['Network', 'Nodes renumbered', 'By igraph', 'Score over igraph', 'Target'], rows)}"


def series(options: argparse.Namespace, cache: Cache) -> str:
    def measure(name: str, seed: int) -> list[float]:
        network = Series(options, name, seed)
        ours = network.search(*options.flags)
        theirs, our_shares, their_shares = ours["membership"], [], []
        with ThreadPoolExecutor(1) as beside:
            for _ in range(options.changes):
                network.replace(SHARE)
                following, graph = beside.submit(network.follow, ours, *options.series_flags), network.graph()
                found = dict(zip(graph.vs["name"], leiden_from(graph, theirs, seed)))
                their_shares.append(share_renumbered(theirs, matched(theirs, found)))
                our_shares.append(share_renumbered(ours["membership"], following.result()["membership"]))
                ours, theirs = following.result(), found
        fresh = harness.checked_score(graph, network.search(*options.flags))
        return [harness.checked_score(graph, ours) / fresh - 1, harness.modularity(graph, harness.labels(graph, theirs)) / fresh - 1,
                median(our_shares), median(their_shares)]

    rows = [[name, spread(ours, "+.2%"), spread(theirs, "+.2%"), spread(moved, ".2%"), spread(their_moved, ".2%"), verdict(median(ours) >= -0.01)]
            for name, (ours, theirs, moved, their_moved) in each_network(options, cache, measure, seeds=1)]
    header = ["Network", "Score over a fresh search", "igraph's", "Nodes renumbered by a change", "By igraph", "Target"]
    return f"### {options.changes} changes in a row\n\n{table(header, rows)}"


def quick(options: argparse.Namespace, cache: Cache) -> str:
    def measure() -> list[list[float]]:
        network = Series(options, "com_dblp", seed=1)
        first = network.search("--effort", "quick")
        network.replace(QUICK_SHARE)
        runs = [(network.search("--effort", "quick"), network.follow(first, "--effort", "quick")) for _ in range(5)]
        return [[run[key] for run in side] for key in ("seconds", "score") for side in zip(*runs)]

    fresh, ours, fresh_scores, our_scores = cache.get("com_dblp", measure)
    ratio = median(fresh) / median(ours)
    header = ["From nothing (s)", "With `--previous` (s)", "Ratio", "Score from nothing", "With `--previous`", "Target"]
    row = [spread(fresh), spread(ours), f"{ratio:.1f}×", spread(fresh_scores, ".5f"), spread(our_scores, ".5f"), verdict(ratio >= 3)]
    return f"### Quick, on com_dblp\n\n{table(header, [row])}"


def leaves(result: Mapping[str, Any]) -> set[frozenset[str]]:
    members = defaultdict(set)
    for name, path in result["paths"].items():
        members[tuple(path)].add(name)
    return set(map(frozenset, members.values()))


def nested(options: argparse.Namespace, cache: Cache) -> str:
    def measure(name: str, seed: int) -> list[float]:
        network, flags = Series(options, name, seed), ["--nested", "--leaf-size", 10, *options.flags]
        first = network.search(*flags)
        network.replace(SHARE)
        return [len(found & leaves(first)) / len(found) for found in (leaves(network.follow(first, *flags)), leaves(network.search(*flags)))]

    rows = [[name, spread(ours, ".1%"), spread(fresh, ".1%"), verdict(median(ours) >= 0.8)]
            for name, (ours, fresh) in each_network(options, cache, measure, seeds=1)]
    return f"### Leaves\n\n{table(['Network', 'Unchanged', 'Without `--previous`', 'Target'], rows)}"


def main() -> None:
    sections = {"once": once, "series": series, "quick": quick, "nested": nested}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", default=["email", "pgp", "pubmed", "astroph"])
    parser.add_argument("--seeds", type=int, default=3, help="for the once section (default: 3)")
    parser.add_argument("--changes", type=int, default=50, help="for the series section (default: 50)")
    parser.add_argument("--flags", type=str.split, default="--max-trials 60", help="of each search; '' for the default effort (default: %(default)s)")
    parser.add_argument("--series-flags", type=str.split, default="--max-trials 12", help="of each step of a series (default: %(default)s)")
    harness.run_sections("changes", sections, parser.parse_args())


if __name__ == "__main__":
    main()
