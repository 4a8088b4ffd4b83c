"""How modcsa starts, and how it grows with cores and edges. Run it on an idle machine, with the installed tool.

startup  the whole process on the karate club
workers  trials per second with two workers against one, on condmat2005
million  a generated graph of 1 million nodes and 10 million edges, beside igraph's Leiden
tenfold  --effort quick on generated graphs of 10 and 100 million edges
pairs    100 trials on 300,000 separate pairs
"""

import argparse
import functools
import math
from pathlib import Path
from statistics import median

import harness
import numpy as np
import baselines
from harness import Cache, spread, table

EDGES_PER_NODE = 10
MIXING = 0.3
HEADER = ["What", "Measured"]
COST = ["Edges", "Modularity", "Search (s)", "Whole process (s)", "Peak GB", "Bytes an edge"]


def planted(out: Path, nodes: int) -> Path:
    """Communities of 50 to 5,000 nodes, sized by a power law, with 30% of the edges drawn at large. Names do not betray them."""
    path = out / f"planted-{nodes}.edges"
    if path.exists():
        return path
    stream = np.random.default_rng(1)
    names, sizes = stream.permutation(nodes), np.minimum(50 * (1 + stream.pareto(0.8, nodes // 50)), 5000).astype(np.int64)
    starts = np.concatenate([[0], np.cumsum(sizes)])
    draft = path.with_suffix(".tmp")
    with open(draft, "wb") as file:
        for first in range(0, nodes, 100_000):
            sources = np.repeat(np.arange(first, min(first + 100_000, nodes)), EDGES_PER_NODE)
            homes = np.searchsorted(starts, sources, side="right") - 1
            at_home = stream.integers(starts[homes], np.minimum(starts[homes + 1], nodes))
            targets = np.where(stream.random(len(sources)) < MIXING, stream.integers(nodes, size=len(sources)), at_home)
            file.write(b"%d %d\n" * len(sources) % tuple(np.column_stack([names[sources], names[targets]]).ravel().tolist()))
    return draft.replace(path)


def startup(options: argparse.Namespace, cache: Cache) -> str:
    def once() -> float:
        return harness.run(options.modcsa, harness.ROOT / "examples" / "karate.edges").wall_seconds

    times = [cache.get(f"run {index}", once) for index in range(21)]
    row = [f"Whole process on karate, {len(times)} runs", f"{spread(times)} s"]
    return f"### Start-up\n\n{table(HEADER, [row])}"


def workers(options: argparse.Namespace, cache: Cache) -> str:
    def rates(count: int) -> list[float]:
        # Equal trials and seeds make both sides do exactly the same work.
        runs = harness.measure_seeds(options.modcsa, cache, options.data / "networks" / "condmat2005.edges", options.seeds,
                                     "--workers", count, "--max-trials", options.trials)
        return [run["trials"] / run["seconds"] for run in runs]

    one, two = rates(1), rates(2)
    ratios = [pair / single for single, pair in zip(one, two)]
    rows = [["Trials per second, one worker", spread(one)], ["Trials per second, two workers", spread(two)],
            ["Ratio", f"{spread(ratios)}×"]]
    return f"### Two workers against one\n\ncondmat2005, {options.trials:,} trials, {options.seeds} seeds.\n\n{table(HEADER, rows)}"


def million(options: argparse.Namespace, cache: Cache) -> str:
    path = planted(options.out, options.nodes)
    theirs = baselines.single_runs(options.out, path, options.large_seeds)
    two, limit, score = (median(run[index][part] for run in theirs) for index, part in ((1, 0), (-1, 0), (-1, 1)))
    measure = functools.partial(harness.measure_seeds, options.modcsa, cache, path, options.large_seeds)
    runs = measure("--workers", 1, "--time-limit", f"{limit:.3f}s")
    first = [run["curve"][0][0] if run["trials"] else math.inf for run in runs]
    scores = [harness.score_at(run["curve"], limit) for run in runs]
    memory = [run["peak_bytes"] / 1e9 for run in measure("--workers", 2, "--time-limit", f"{limit:.3f}s")]
    rows = [["igraph's first two iterations", f"{two:.3g} s"], ["igraph's converged score", f"{score:.6f} after {limit:.3g} s"],
            ["First result, one worker", f"{spread(first)} s".replace("inf s", "none in time")],
            ["Score by then, one worker", spread(scores, ".6f").replace("-inf", "none yet")], ["Peak memory, two workers", f"{spread(memory)} GB"]]
    return (f"### A generated graph of {options.nodes:,} nodes and {EDGES_PER_NODE * options.nodes:,} edges\n\n"
            f"Seeds: {options.large_seeds}.\n\n{table(HEADER, rows)}")


def cost(options: argparse.Namespace, path: Path, *arguments: object) -> list[object]:
    run = harness.run(options.modcsa, path, *arguments, timeout=1800)
    edges = run.result["edges"]
    return [f"{edges:,}", f"{run.result['score']:.6f}", f"{run.result['seconds']:.3g}", f"{run.wall_seconds:.3g}",
            f"{run.peak_bytes / 1e9:.2f}", f"{run.peak_bytes / edges:.0f}"]


def tenfold(options: argparse.Namespace, cache: Cache) -> str:
    rows = [cache.get(f"{nodes}", functools.partial(cost, options, planted(options.out, nodes), "--effort", "quick"))
            for nodes in (options.nodes, 10 * options.nodes)]
    return f"### Ten times the edges\n\n{table(COST, rows)}"


def pairs(options: argparse.Namespace, cache: Cache) -> str:
    path = options.out / "pairs.edges"
    path.write_text("".join(f"{node} {node + 1}\n" for node in range(0, 600_000, 2)))
    return f"### Separate pairs\n\n{table(COST, [cache.get('pairs', functools.partial(cost, options, path, '--max-trials', 100))])}"


def main() -> None:
    sections = {"startup": startup, "workers": workers, "million": million, "tenfold": tenfold, "pairs": pairs}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--seeds", type=int, default=5, help="for the workers section (default: 5)")
    parser.add_argument("--trials", type=int, default=500, help="for the workers section (default: 500)")
    parser.add_argument("--nodes", type=int, default=1_000_000, help="of the generated graph, and the smaller of the tenfold pair (default: 1000000)")
    parser.add_argument("--large-seeds", type=int, default=1, help="on generated graphs (default: 1)")
    harness.run_sections("scale", sections, parser.parse_args())


if __name__ == "__main__":
    main()
