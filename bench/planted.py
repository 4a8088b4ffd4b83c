"""The planted objective against graph-tool, and on graphs without communities. Other code rescores every partition.

peer    each row of PLANTED.tsv, which took graph-tool 10 s: as short within 2 s on two cores, and shorter above 2,000 nodes
random  random graphs, half with heavy-tailed degrees: the default search must leave 98% of them as one community

The random graphs have 100 to 400 nodes. Half have Poisson degrees, and half a power law with an exponent from 2.1 to 3.
"""

import argparse
import csv
import functools
import random
import tempfile
from pathlib import Path
from typing import TypedDict

import igraph

import harness
import references
from harness import Cache, spread, table

SECONDS = 2
LARGE_NODES = 2000
LEAST_WHOLE = 0.98

# PLANTED.tsv has two decimals.
ROUNDING = 0.005


class Attempt(TypedDict):
    bits: float
    communities: int
    reached_at: float | None


def attempt(modcsa: str, path: Path, seed: int, goal: float) -> Attempt:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder) / "trace.csv"
        arguments = ["--objective", "planted", "--time-limit", f"{SECONDS}s", "--workers", 2, "--seed", seed, "--trace", trace]
        result = harness.run(modcsa, path, *arguments).result
        curve = [(float(row["seconds"]), float(row["score"])) for row in csv.DictReader(trace.read_text().splitlines()) if row["score"]]
    references.check(harness.load(path), result)
    reached_at = min((seconds for seconds, bits in curve if bits <= goal and seconds <= SECONDS), default=None)
    return Attempt(bits=result["score"], communities=result["communities"], reached_at=reached_at)


def peer(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for row in harness.read_table(options.data, "PLANTED.tsv"):
        path = options.data / "networks" / row["file"]
        if options.networks and path.stem not in options.networks:
            continue
        nodes = harness.load(path).vcount()
        goal = float(row["bits"]) + (-ROUNDING if nodes > LARGE_NODES else ROUNDING)
        runs = [cache.get(f"{path.name} {seed}", functools.partial(attempt, options.modcsa, path, seed, goal)) for seed in range(1, options.seeds + 1)]
        times = [run["reached_at"] for run in runs if run["reached_at"] is not None]
        rows.append([path.stem, f"{nodes:,}", row["bits"], row["communities"],
                     spread([run["bits"] for run in runs], ".2f"), spread([run["communities"] for run in runs], ".0f"),
                     f"{len(times)} of {len(runs)}", spread(times, ".2g") if times else "", harness.verdict(len(times) == len(runs))])
    header = ["Network", "Nodes", "graph-tool's bits", "Its communities", f"ModCsa's after {SECONDS} s", "Its communities",
              "Seeds that got there", "Got there at (s)", "Target"]
    return table(header, rows)


def random_graph(is_heavy_tailed: bool) -> igraph.Graph:
    """Erdős and Rényi's, or a simple graph with degrees from a power law of an exponent from 2.1 to 3."""
    nodes = random.randint(100, 400)
    if not is_heavy_tailed:
        return igraph.Graph.Erdos_Renyi(nodes, m=round(nodes * random.uniform(1, 5)))
    least, exponent = random.randint(1, 3), random.uniform(2.1, 3)
    while True:
        degrees = [min(int(least * random.paretovariate(exponent - 1)), nodes // 2) for _ in range(nodes)]
        if igraph.is_graphical(degrees):
            return igraph.Graph.Degree_Sequence(degrees, method="edge_switching_simple")


def community_counts(modcsa: str, graphs: int, is_heavy_tailed: bool) -> list[int]:
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        # Pajek's format keeps the nodes without edges.
        paths = [Path(folder) / f"{number}.net" for number in range(graphs)]
        for path in paths:
            random_graph(is_heavy_tailed).write_pajek(str(path))
        batch = harness.run(modcsa, *paths, "--objective", "planted", subcommand="batch").result
    return [result["communities"] for result in batch["results"]]


def without_communities(options: argparse.Namespace, cache: Cache) -> str:
    half = options.graphs // 2
    counts = {name: cache.get(f"{name} {half}", functools.partial(community_counts, options.modcsa, half, is_heavy_tailed))
              for name, is_heavy_tailed in {"Poisson": False, "Heavy-tailed": True}.items()}
    counts["All"] = [count for group in counts.values() for count in group]
    rows = [[name, len(group), group.count(1), harness.verdict(group.count(1) >= LEAST_WHOLE * len(group)) if name == "All" else ""]
            for name, group in counts.items()]
    return table(["Degrees", "Graphs", "With one community", f"At least {LEAST_WHOLE:.0%}"], rows)


def main() -> None:
    sections = {"peer": peer, "random": without_communities}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    parser.add_argument("--graphs", type=int, default=200, help="random ones (default: 200)")
    harness.run_sections("planted", sections, parser.parse_args())


if __name__ == "__main__":
    main()
