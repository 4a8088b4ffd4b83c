"""modcsa beside igraph's Leiden and GVE-Leiden, one after another. Run it on an idle Linux machine.

race     the time at which each side had the score that restarted Leiden ends with after 20 s, both pinned to one core; also draws peers.svg
twice    the same for the score of igraph's usual two iterations
quick    --effort quick against GVE-Leiden, both on two cores, and against itself on one
default  the default run on two cores against igraph's two iterations

Reading the file is left out on both sides. ModCsa's time is by the clock, and includes preparing the graph. igraph's is the processor
time inside its iterations. The race takes about 12 minutes, most of them igraph's, whose runs are cached.
Compile GVE-Leiden with -O3 -march=native, for two threads and one repeat. It gets the nodes in the same order as ModCsa.
leidenalg and VieClus join the race with --peers; VieClus needs its binary in the variable VIECLUS.
"""

import argparse
import contextlib
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median

import baselines
import curves
import generated
import harness
from harness import Cache, spread, table

PEERS = {"igraph": ("igraph's Leiden, restarted", 20), "leidenalg": ("leidenalg, restarted", 20), "vieclus": ("VieClus", 60)}
RACE = ["erdos02", "pgp", "condmat2003_main", "power", "memplus", "as22july06", "astroph", "condmat2005", "t60k", "wing", "com_dblp"]
TWICE = ["pubmed", "as22july06", "memplus", "t60k", "condmat2003_main", "astroph", "wing", "condmat2005"]
LARGE = ["com_dblp", "web_notredame", "knn280000", *generated.GENERATORS]


@contextlib.contextmanager
def pinned(cores: int) -> Iterator[None]:
    """Keeps this process, and those that it starts, on so many cores."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[-cores:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def paths(options: argparse.Namespace, names: list[str]) -> Iterator[Path]:
    return (generated.path_of(name, options.data, options.out) for name in options.networks or names)


def race_one(options: argparse.Namespace, cache: Cache, peer: str, path: Path, panel: curves.Panel) -> tuple[list[object], float]:
    """A row of the table, and the ratio of the times. Each of our seeds chases the score of the peer's seed of that number."""
    title, seconds = PEERS[peer]
    attempts = baselines.attempts(peer, options.out, path, options.seeds or 3, seconds)
    theirs, ours = [attempt["curve"][-1][0] for attempt in attempts], []
    panel.series[title] = [[*attempt["curve"], (max(seconds, attempt["curve"][-1][0]), attempt["score"])] for attempt in attempts]
    for seed, attempt in enumerate(attempts, 1):
        target = attempt["score"] - 1e-10
        run = harness.measure_seed(options.modcsa, cache, path, seed, "--workers", 1, "--target", f"{target:.12f}", "--time-limit", f"{seconds}s")
        ours.append(run["seconds_to_best"] if run["score"] >= target - 1e-12 else math.inf)
        panel.series["ModCsa"].append(run["curve"])
    ratio = median(theirs) / median(ours)
    return [path.stem, spread([attempt["score"] for attempt in attempts], ".6f"), spread(theirs), spread(ours).replace("inf", "never"), f"{ratio:.1f}×"], ratio


def race(options: argparse.Namespace, cache: Cache) -> str:
    networks = list(paths(options, RACE))
    panels = [curves.Panel(path.stem, {"ModCsa": []}) for path in networks]
    parts = []
    for peer in options.peers:
        with pinned(1):
            results = [race_one(options, cache, peer, path, panel) for path, panel in zip(networks, panels, strict=True)]
        ratios = [ratio for _, ratio in results]
        last = ["Geometric mean", "", "", "", f"{geometric_mean(ratios) if all(ratios) else 0:.1f}×"]
        header = ["Network", "Its score", "It had that at (s)", "ModCsa had it at (s)", "Ratio"]
        parts.append(f"### {PEERS[peer][0]}, {PEERS[peer][1]} s\n\n{table(header, [*(row for row, _ in results), last])}")
    (options.out / "peers.svg").write_text(curves.draw(panels), encoding="utf-8")
    return "\n".join(parts)


def beside(options: argparse.Namespace, cache: Cache, path: Path, theirs: list[baselines.Point], *arguments: object) -> list[object]:
    """A row that sets the peer's runs beside as many of ours."""
    ours = harness.measure_seeds(options.modcsa, cache, path, len(theirs), "--workers", 2, *arguments)
    their_times, our_times = [seconds for seconds, _ in theirs], [run["seconds"] for run in ours]
    return [path.stem, spread(their_times), spread([score for _, score in theirs], ".5f"), spread(our_times),
            spread([run["score"] for run in ours], ".5f"), f"{median(our_times) / median(their_times):.2f}"]


def header_for(peer: str) -> list[str]:
    return ["Network", f"{peer} (s)", "Its score", "ModCsa (s)", "Its score", "ModCsa's time over the peer's"]


def twice(options: argparse.Namespace, cache: Cache) -> str:
    rows, ratios = [], []
    with pinned(1):
        for path in paths(options, TWICE):
            theirs = baselines.two_iterations(options.out, path, options.seeds or 5)
            target = median(score for _, score in theirs)
            runs = harness.measure_seeds(options.modcsa, cache, path, len(theirs), "--workers", 1, "--target", f"{target:.12f}", "--time-limit", "20s")
            their_times = [seconds for seconds, _ in theirs]
            our_times = [run["seconds_to_best"] if run["score"] >= target - 1e-12 else math.inf for run in runs]
            ratios.append(median(their_times) / median(our_times))
            rows.append([path.stem, f"{target:.5f}", spread(their_times), spread(our_times), f"{ratios[-1]:.1f}×"])
    header = ["Network", "igraph's median score", "Its time (s)", "ModCsa had it at (s)", "Ratio"]
    return f"### The score of two iterations\n\n{table(header, [*rows, ['Geometric mean', '', '', '', f'{geometric_mean(ratios):.1f}×']])}"


def quick(options: argparse.Namespace, cache: Cache) -> str:
    if options.gve is None:
        sys.exit("The quick section needs --gve PROGRAM.")
    rows, ratios, gains = [], [], []
    for path in paths(options, LARGE):
        with pinned(2):
            theirs = baselines.gve_leiden(options.out, path, options.gve, options.seeds or 5)
            ours = harness.measure_seeds(options.modcsa, cache, path, len(theirs), "--workers", 2, "--effort", "quick")
        with pinned(1):
            alone = harness.measure_seeds(options.modcsa, cache, path, len(theirs), "--workers", 1, "--effort", "quick")
        usual = median(score for _, score in baselines.two_iterations(options.out, path, 3))
        their_times, our_times = [seconds for seconds, _ in theirs], [run["seconds"] for run in ours]
        ratios.append(median(their_times) / median(our_times))
        gains.append(median(run["seconds"] for run in alone) / median(our_times))
        scores = [median(score for _, score in theirs), usual, median(run["score"] for run in ours)]
        rows.append([path.stem, spread(their_times), spread(our_times), f"{ratios[-1]:.1f}×", *(f"{score:.5f}" for score in scores), f"{gains[-1]:.2f}×"])
    header = ["Network", "GVE-Leiden (s)", "ModCsa (s)", "Ratio", "GVE-Leiden's score", "igraph's", "ModCsa's", "Two cores over one"]
    last = ["Geometric mean", "", "", f"{geometric_mean(ratios):.1f}×", "", "", "", f"{geometric_mean(gains):.2f}×"]
    return f"### A first answer\n\n{table(header, [*rows, last])}"


def default(options: argparse.Namespace, cache: Cache) -> str:
    with pinned(2):
        rows = [beside(options, cache, path, baselines.two_iterations(options.out, path, options.seeds or 3))
                for path in paths(options, ["com_dblp", "knn100000"])]
    return f"### The default run\n\n{table(header_for('igraph'), rows)}"


def main() -> None:
    sections = {"race": race, "twice": twice, "quick": quick, "default": default}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="any of the data folder's, in place of each section's own")
    parser.add_argument("--seeds", type=int, help="default: 5 for twice and quick, otherwise 3")
    parser.add_argument("--gve", type=Path, metavar="PROGRAM", help="GVE-Leiden, built for two threads and one repeat")
    parser.add_argument("--peers", nargs="+", choices=list(PEERS), default=["igraph"], help="the peers in the race (default: igraph)")
    harness.run_sections("peers", sections, parser.parse_args())


if __name__ == "__main__":
    main()
