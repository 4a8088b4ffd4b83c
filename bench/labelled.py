"""How well each objective's communities agree with known classes, beside Leiden's, by adjusted mutual information.

Leiden is igraph's, iterated until its modularity stops rising. Our runs have 40 trials. The sweep is --resolution 0.25:4:9 with
8 trials for each step; if it recommends no partition, the one at resolution 1 counts.
Every search has a counted amount of work, so the table does not depend on the machine or its load. It needs scikit-learn.
"""

import argparse
import csv
import functools
import statistics
from collections.abc import Callable
from pathlib import Path

import baselines
import harness
from harness import Cache
from sklearn.metrics import adjusted_mutual_info_score

LEIDEN = "Leiden"

# A smaller difference from Leiden counts as a tie.
TIE = 0.01

# For a run, and for each search of a sweep.
TRIALS, SWEEP_TRIALS = 40, 8

# From a network and a seed to a community for each node, in igraph's order.
Method = Callable[[Path, int], list[int]]


def leiden(path: Path, seed: int) -> list[int]:
    """igraph's, iterated until its modularity stops rising."""
    graph = harness.load(path)
    iterations = baselines.igraph_iterations(graph, seed)
    best = next(iterations)
    while harness.modularity(graph, following := next(iterations)) > harness.modularity(graph, best) + 1e-12:
        best = following
    return best


def optimised(modcsa: str, objective: str, path: Path, seed: int) -> list[int]:
    graph = harness.load(path)
    # CPM has no default resolution. The graph's density is the one that compares with a random graph, and needs no classes.
    resolution = ["--resolution", graph.density()] if objective == "cpm" else []
    run = harness.run(modcsa, path, "--objective", objective, *resolution, "--max-trials", TRIALS, "--seed", seed)
    return harness.labels(graph, run.result["membership"])


def recommended(modcsa: str, path: Path, seed: int) -> list[int]:
    """What a sweep recommends, or else its partition at resolution 1."""
    sweep = harness.run(modcsa, path, "--resolution", "0.25:4:9", "--max-trials", SWEEP_TRIALS, "--seed", seed, subcommand="sweep").result
    number = sweep["recommended"] or next(row["partition"] for row in sweep["resolutions"] if row["resolution"] == 1)
    return harness.labels(harness.load(path), sweep["partitions"][number - 1]["membership"])


def agreement(method: Method, path: Path, seed: int) -> tuple[float, int]:
    """The adjusted mutual information, and the number of communities."""
    classes = dict(line.split() for line in path.with_suffix(".labels").read_text().splitlines())
    labels = method(path, seed)
    return float(adjusted_mutual_info_score([classes[name] for name in harness.load(path).vs["name"]], labels)), len(set(labels))


def classes_section(options: argparse.Namespace, cache: Cache) -> str:
    methods: dict[str, Method] = {LEIDEN: leiden}
    methods |= {f"`{name}`": functools.partial(optimised, options.modcsa, name) for name in ("modularity", "cpm", "map", "planted")}
    methods["`sweep`"] = functools.partial(recommended, options.modcsa)
    peer_cache = Cache(options.out / "labelled-leiden.json")
    with open(options.data / "labelled" / "SOURCES.tsv", newline="", encoding="utf-8") as file:
        networks = [row for row in csv.DictReader(file, delimiter="\t") if not options.networks or row["name"] in options.networks]

    rows: list[list[object]] = []
    means: dict[str, list[float]] = {name: [] for name in methods}
    for network in networks:
        path = options.data / "labelled" / f"{network['name']}.edges"
        rows.append([network["name"], network["classes"]])
        for name, method in methods.items():
            kept = peer_cache if name == LEIDEN else cache
            seeds = range(1, options.seeds + 1)
            runs = [kept.get(f"{path.stem} {name} {seed}", functools.partial(agreement, method, path, seed)) for seed in seeds]
            means[name].append(statistics.mean(information for information, _ in runs))
            rows[-1].append(f"{means[name][-1]:.3f} ({statistics.median_low(count for _, count in runs)})")

    def record(values: list[float]) -> str:
        gains = [own - peer for own, peer in zip(values, means[LEIDEN], strict=True)]
        return f"{sum(gain > TIE for gain in gains)}, {sum(gain < -TIE for gain in gains)}"

    rows.append(["Mean", "", *(f"{statistics.mean(values):.3f}" for values in means.values())])
    rows.append([f"Above and below Leiden by {TIE}", "", *("" if name == LEIDEN else record(values) for name, values in means.items())])
    return harness.table(["Network", "Classes", *methods], rows)


def main() -> None:
    sections = {"classes": classes_section}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--networks", nargs="+", help="default: all in labelled/SOURCES.tsv")
    parser.add_argument("--seeds", type=int, default=3, help="default: %(default)s")
    harness.run_sections("labelled", sections, parser.parse_args())


if __name__ == "__main__":
    main()
