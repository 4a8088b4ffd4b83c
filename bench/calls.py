"""Whole calls from Python against igraph's Leiden: one small graph, and a thousand of them.

Both sides get the same igraph graphs, with planted communities of 10 to 40 nodes and a mean degree of about 10. Leiden runs its
default two iterations on modularity. The sides take turns, and each time is the median of the repeats. igraph scores every partition.
It needs the modcsa package and python-igraph, and a machine that does nothing else.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Sequence
from typing import Any

import igraph
import numpy as np

import modcsa

EDGES_PER_NODE = 5
MIXING = 0.3


def planted(nodes: int, generator: np.random.Generator) -> igraph.Graph:
    """Each edge stays within its first node's community, but for a share of MIXING. The nodes are shuffled."""
    ends = np.minimum(np.cumsum(generator.integers(10, 41, nodes // 10 + 1)), nodes)
    starts = np.concatenate([[0], ends[:-1]])
    sources = generator.integers(0, nodes, EDGES_PER_NODE * nodes)
    community = np.searchsorted(ends, sources, side="right")
    inside = generator.integers(starts[community], ends[community])
    targets = np.where(generator.random(len(sources)) < MIXING, generator.integers(0, nodes, len(sources)), inside)
    shuffled = generator.permutation(nodes)
    return igraph.Graph(nodes, np.column_stack([shuffled[sources], shuffled[targets]]).tolist()).simplify()


def leiden(graphs: Sequence[igraph.Graph]) -> list[Any]:
    return [graph.community_leiden(objective_function="modularity").membership for graph in graphs]


def race(name: str, graphs: Sequence[igraph.Graph], ours: Callable[[int], Sequence[modcsa.Result]], repeats: int) -> None:
    """Prints a row. `ours` takes a seed."""
    seconds: list[list[float]] = [[], []]
    scores: list[list[float]] = [[], []]
    ours(0)
    for seed in range(1, repeats + 1):
        random.seed(seed)
        start = time.perf_counter()
        theirs = leiden(graphs)
        middle = time.perf_counter()
        results = ours(seed)
        seconds[0].append(middle - start)
        seconds[1].append(time.perf_counter() - middle)
        for side, partitions in enumerate([theirs, [result.labels.tolist() for result in results]]):
            scores[side] += [graph.modularity(labels) for graph, labels in zip(graphs, partitions, strict=True)]
    their_time, our_time = map(statistics.median, seconds)
    their_score, our_score = map(statistics.fmean, scores)
    times = f"{1e3 * their_time:,.2f} | {1e3 * our_time:,.2f} | {their_time / our_time:.2f}×"
    print(f"| {name} | {times} | {their_score:.5f} | {our_score:.5f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--nodes", type=int, nargs="*", default=[100, 1000, 3000, 10_000, 30_000], help="the sizes for find")
    parser.add_argument("--graphs", type=int, default=1000, help="how many of 60 to 300 nodes for find_each, or 0")
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument("--workers", type=int, help="modcsa's threads (default: one per core)")
    arguments = parser.parse_args()
    generator = np.random.default_rng(1)

    def race_find(graph: igraph.Graph) -> None:
        name = f"`find`, {graph.vcount():,} nodes and {graph.ecount():,} edges"
        repeats = arguments.repeats * max(1, 10_000 // graph.vcount())
        race(name, [graph], lambda seed: [modcsa.find(graph, effort="quick", seed=seed, workers=arguments.workers)], repeats)

    print("| Call | Leiden, ms | ModCsa, ms | As fast | Leiden's mean score | ModCsa's |\n|---|--:|--:|--:|--:|--:|")
    for nodes in arguments.nodes:
        race_find(planted(nodes, generator))
    graphs = [planted(nodes, generator) for nodes in generator.integers(60, 301, arguments.graphs).tolist()]
    if graphs:
        name = f"`find_each`, {len(graphs):,} graphs of 60 to 300 nodes"
        race(name, graphs, lambda seed: modcsa.find_each(graphs, effort="quick", seed=seed, workers=arguments.workers), arguments.repeats)


if __name__ == "__main__":
    main()
