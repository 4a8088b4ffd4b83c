"""The peers, each driven as well as we know how. Only their search is timed, and igraph's scorer rates every partition that they hand over."""

import functools
import itertools
import os
import random
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypedDict

import igraph
import leidenalg

import harness

# The seconds spent searching so far, and the modularity then.
Point = tuple[float, float]


class Attempt(TypedDict):
    """One seed of a peer."""

    score: float
    curve: list[Point]


def igraph_iterations(graph: igraph.Graph, seed: int) -> Iterator[list[int]]:
    """Each partition is fed back, since igraph's own n_iterations=-1 can end worse than two iterations do."""
    random.seed(seed)
    membership = None
    while True:
        # The base method spares igraph the cost of its Python wrapper. Newer releases add the quality to its answer.
        answer = igraph.GraphBase.community_leiden(graph, normalize_resolution=True, initial_membership=membership, n_iterations=1)
        membership = answer[0] if isinstance(answer, tuple) else answer
        yield membership


def leidenalg_iterations(graph: igraph.Graph, seed: int) -> Iterator[list[int]]:
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    partition = leidenalg.ModularityVertexPartition(graph)
    while True:
        optimiser.optimise_partition(partition, n_iterations=1)
        yield partition.membership


LEIDEN: dict[str, Callable[[igraph.Graph, int], Iterator[list[int]]]] = {"igraph": igraph_iterations, "leidenalg": leidenalg_iterations}


def converge(peer: str, graph: igraph.Graph, seed: int) -> Iterator[Point]:
    """Each iteration of one Leiden run, up to the first that brings no gain. The clock is this thread's processor time."""
    iterations = LEIDEN[peer](graph, seed)
    spent, best = 0.0, -1.0
    while True:
        start = time.thread_time()
        membership = next(iterations)
        spent += time.thread_time() - start
        score = harness.modularity(graph, membership)
        yield spent, max(score, best)
        if score <= best + 1e-12:
            return
        best = score


def restarted_leiden(peer: str, path: Path, seed: int, seconds: float) -> Attempt:
    """Runs to convergence again and again, and keeps the best. An iteration that the budget cuts short still counts."""
    graph = harness.load(path)
    curve: list[Point] = []
    before = 0.0
    for restart in itertools.count():
        for spent, score in converge(peer, graph, seed * 1_000_000 + restart):
            if not curve or score > curve[-1][1]:
                curve.append((before + spent, score))
            if before + spent >= seconds:
                return Attempt(score=curve[-1][1], curve=curve)
        before += spent
    raise AssertionError("unreachable")


def vieclus(path: Path, seed: int, seconds: float) -> Attempt:
    """One process of the binary in VIECLUS. It reports only at its end, and may overrun its limit."""
    graph = harness.load(path)
    with tempfile.TemporaryDirectory() as folder:
        metis, output = Path(folder, "network.graph"), Path(folder, "partition")
        rows = (" ".join(str(neighbour + 1) for neighbour in neighbours) + "\n" for neighbours in graph.get_adjlist())
        metis.write_text(f"{graph.vcount()} {graph.ecount()}\n" + "".join(rows))
        line = [os.path.abspath(os.environ["VIECLUS"]), str(metis), f"--time_limit={seconds}", f"--seed={seed}"]
        log = subprocess.run([*line, f"--output_filename={output}"], cwd=folder, check=True, capture_output=True, text=True).stdout
        score = harness.modularity(graph, [int(label) for label in output.read_text().split()])
    spent = re.search(r"time spent (\S+)", log)
    return Attempt(score=score, curve=[(float(spent[1]) if spent else seconds, score)])


def attempts(peer: str, out: Path, path: Path, seeds: int, seconds: float) -> list[Attempt]:
    """A peer's best within a budget, for each seed."""
    def search(seed: int) -> Attempt:
        return vieclus(path, seed, seconds) if peer == "vieclus" else restarted_leiden(peer, path, seed, seconds)

    cache = harness.Cache(out / f"peer-{peer}.json")
    return [cache.get(f"{path.name} {seconds:g}s seed {seed}", functools.partial(search, seed)) for seed in range(1, seeds + 1)]


def single_runs(out: Path, path: Path, seeds: int) -> list[list[Point]]:
    """Every iteration of igraph's Leiden up to convergence, for each seed."""
    def once(seed: int) -> list[Point]:
        return list(converge("igraph", harness.load(path), seed))

    cache = harness.Cache(out / "peer-igraph-once.json")
    return [cache.get(f"{path.name} seed {seed}", functools.partial(once, seed)) for seed in range(1, seeds + 1)]


def two_iterations(out: Path, path: Path, seeds: int) -> list[Point]:
    """igraph's Leiden as most people call it."""
    def once(seed: int) -> Point:
        graph = harness.load(path)
        random.seed(seed)
        start = time.thread_time()
        answer = igraph.GraphBase.community_leiden(graph, normalize_resolution=True, n_iterations=2)
        return time.thread_time() - start, harness.modularity(graph, answer[0] if isinstance(answer, tuple) else answer)

    cache = harness.Cache(out / "peer-igraph-twice.json")
    return [cache.get(f"{path.name} seed {seed}", functools.partial(once, seed)) for seed in range(1, seeds + 1)]


def gve_leiden(out: Path, path: Path, program: Path, runs: int) -> list[Point]:
    """GVE-Leiden's own time, which leaves out its loading and its buffers, and its own score. It has no seed, and differs on each run."""
    with tempfile.TemporaryDirectory() as folder:
        @functools.cache
        def converted() -> Path:
            graph, matrix = harness.load(path), Path(folder, "network.mtx")

            # The order of the nodes bears much on the time, so it gets the one that modcsa has: that of their numbers.
            names = [int(name) for name in graph.vs["name"]]
            places = {name: place for place, name in enumerate(sorted(names), 1)}
            rows = "".join(f"{places[names[source]]} {places[names[target]]}\n" for source, target in graph.get_edgelist())
            size = f"{graph.vcount()} {graph.vcount()} {graph.ecount()}\n"
            matrix.write_text("%%MatrixMarket matrix coordinate pattern symmetric\n" + size + rows)
            return matrix

        def once() -> Point:
            log = subprocess.run([program.resolve(), converted(), "1", "0"], check=True, capture_output=True, text=True).stdout
            found = re.search(r"\{([\d.]+)ms.* ([\d.]+) modularity.*leiden", log)
            if not found:
                raise ValueError(f"{program} printed no result of Leiden:\n{log}")
            return float(found[1]) / 1000, float(found[2])

        cache = harness.Cache(out / "peer-gve.json")
        return [cache.get(f"{path.name} run {run}", once) for run in range(1, runs + 1)]
