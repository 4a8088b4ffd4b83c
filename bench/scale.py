"""How modcsa starts, and how it grows with cores and edges. Run it on an idle machine, with the installed tool.

startup  the whole process on the karate club
workers  trials per second with two workers against one, on condmat2005
million  a generated graph of 1 million nodes and 10 million edges, beside igraph's Leiden
tenfold  that graph against one a tenth of its size
"""

import argparse
import functools
import math
import random
from pathlib import Path
from statistics import median

import harness
import rivals
from harness import Cache, Measured, spread, table, verdict

EDGES_PER_NODE = 10
MIXING = 0.3
HEADER = ["What", "Measured", "Target", "Goal"]


def planted(out: Path, nodes: int) -> Path:
    """Communities of 50 to 5,000 nodes, sized by a power law, with 30% of the edges drawn at large. Names do not betray them."""
    path = out / f"planted-{nodes}.edges"
    if path.exists():
        return path
    stream = random.Random(1)
    names = [str(name) for name in stream.sample(range(nodes), nodes)]
    homes: list[range] = []
    while len(homes) < nodes:
        size = min(int(50 * stream.paretovariate(0.8)), 5000)
        home = range(len(homes), nodes if nodes - len(homes) < size + 50 else len(homes) + size)
        homes += [home] * len(home)
    pairs: set[int] = set()
    draft = path.with_suffix(".tmp")
    with open(draft, "w", encoding="ascii") as file:
        while len(pairs) < EDGES_PER_NODE * nodes:
            source = len(pairs) // EDGES_PER_NODE
            target = stream.choice(range(nodes) if stream.random() < MIXING else homes[source])
            pair = min(source, target) * nodes + max(source, target)
            if source != target and pair not in pairs:
                pairs.add(pair)
                file.write(f"{names[source]} {names[target]}\n")
    return draft.replace(path)


def startup(options: argparse.Namespace, cache: Cache) -> str:
    def once() -> float:
        return harness.run(options.modcsa, harness.ROOT / "examples" / "karate.edges").wall_seconds

    times = [cache.get(f"run {index}", once) for index in range(21)]
    row = [f"Whole process on karate, {len(times)} runs", f"{spread(times)} s", "at most 0.4 s", verdict(median(times) <= 0.4)]
    return f"### Start-up\n\n{table(HEADER, [row])}"


def workers(options: argparse.Namespace, cache: Cache) -> str:
    def rates(count: int) -> list[float]:
        # Equal trials and seeds make both sides do exactly the same work.
        runs = harness.measure_seeds(options.modcsa, cache, options.data / "networks" / "condmat2005.edges", options.seeds,
                                     "--workers", count, "--max-trials", options.trials)
        return [run["trials"] / run["seconds"] for run in runs]

    one, two = rates(1), rates(2)
    ratios = [pair / single for single, pair in zip(one, two)]
    rows = [["Trials per second, one worker", spread(one), "", ""], ["Trials per second, two workers", spread(two), "", ""],
            ["Ratio", f"{spread(ratios)}×", "at least 1.85×", verdict(median(ratios) >= 1.85)]]
    return f"### Two workers against one\n\ncondmat2005, {options.trials:,} trials, {options.seeds} seeds.\n\n{table(HEADER, rows)}"


def fixed_work(options: argparse.Namespace, cache: Cache, nodes: int) -> list[Measured]:
    return harness.measure_seeds(options.modcsa, cache, planted(options.out, nodes), options.large_seeds,
                                 "--workers", 2, "--max-trials", options.large_trials)


def million(options: argparse.Namespace, cache: Cache) -> str:
    path = planted(options.out, options.nodes)
    theirs = rivals.single_runs(options.out, path, options.large_seeds)
    two, limit, score = (median(run[index][part] for run in theirs) for index, part in ((1, 0), (-1, 0), (-1, 1)))
    measure = functools.partial(harness.measure_seeds, options.modcsa, cache, path, options.large_seeds)
    runs = measure("--workers", 1, "--time-limit", f"{limit:.3f}s")
    first = [run["curve"][0][0] if run["trials"] else math.inf for run in runs]
    scores = [harness.score_at(run["curve"], limit) for run in runs]
    memory = [run["peak_bytes"] / 1e9 for run in measure("--workers", 2, "--time-limit", f"{limit:.3f}s")]
    rows = [["First result, one worker", f"{spread(first)} s".replace("inf s", "none in time"),
             f"before igraph's 2 iterations, {two:.3g} s", verdict(median(first) < two)],
            [f"Score after {limit:.3g} s, one worker", spread(scores, ".6f").replace("-inf", "none yet"),
             f"above igraph's converged {score:.6f}", verdict(median(scores) > score)],
            [f"Peak memory over {limit:.3g} s, two workers", f"{spread(memory)} GB", "at most 2 GB", verdict(max(memory) <= 2)]]
    return (f"### A generated graph of {options.nodes:,} nodes and {EDGES_PER_NODE * options.nodes:,} edges\n\n"
            f"Seeds: {options.large_seeds}.\n\n{table(HEADER, rows)}")


def tenfold(options: argparse.Namespace, cache: Cache) -> str:
    sizes = [fixed_work(options, cache, nodes) for nodes in (options.nodes // 10, options.nodes)]
    quick, slow = (median(run["seconds"] / run["trials"] for run in runs) for runs in sizes)
    light, heavy = (median(run["peak_bytes"] / 1e6 for run in runs) for runs in sizes)
    rows = [["Time per trial", f"{quick:.3g} s to {slow:.3g} s: {slow / quick:.1f}×", "at most 15×", verdict(slow / quick <= 15)],
            ["Peak memory", f"{light:,.0f} MB to {heavy:,.0f} MB: {heavy / light:.1f}×", "at most 11×", verdict(heavy / light <= 11)]]
    return (f"### Ten times the edges\n\nGenerated graphs of {options.nodes // 10:,} and {options.nodes:,} nodes; two workers, "
            f"the first {options.large_trials} trials. Seeds: {options.large_seeds}.\n\n{table(HEADER, rows)}")


def main() -> None:
    sections = {"startup": startup, "workers": workers, "million": million, "tenfold": tenfold}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--seeds", type=int, default=5, help="for the workers section (default: 5)")
    parser.add_argument("--trials", type=int, default=500, help="for the workers section (default: 500)")
    parser.add_argument("--nodes", type=int, default=1_000_000, help="of the generated graph (default: 1000000)")
    parser.add_argument("--large-seeds", type=int, default=1, help="on generated graphs (default: 1)")
    parser.add_argument("--large-trials", type=int, default=40, help="for the tenfold section (default: 40)")
    harness.run_sections("scale", sections, parser.parse_args())


if __name__ == "__main__":
    main()
