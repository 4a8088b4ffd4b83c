"""Signed, two-mode and layered networks and size limits against leidenalg's best in KINDS.tsv, on two cores.

peers  each row of KINDS.tsv, which holds the best of many runs of leidenalg to convergence
quick  the time of --effort quick for each kind, on com_dblp or on a million edges made from it

Every partition is rescored here from the definitions, and checked against its limit.
"""

import argparse
import csv
import functools
import itertools
import random
import statistics
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import harness
from harness import Cache, spread, table

LAYERS = 10
KEPT = 0.9

# A node's name with its side or layer, if it has one.
State = tuple[str, str]


def rescore(path: Path, flags: list[str], result: dict[str, Any]) -> float:
    """The strata's surpluses and the couplings kept together, over all weight."""
    layered, two_mode = "--layer-column" in flags, "--bipartite" in flags
    community: dict[State, int] = {("", node): label for node, label in result.get("membership", {}).items()}
    for kind in ("side", "layer"):
        community |= {(str(entry[kind]), entry["node"]): entry["community"] for entry in result.get(f"{kind}Membership", [])}
    if "--max-size" in flags and max(Counter(community.values()).values()) > int(flags[flags.index("--max-size") + 1]):
        raise ValueError("A community is too large.")

    strata: defaultdict[tuple[str, int], list[tuple[int, int, float]]] = defaultdict(list)
    for cells in (line.split() for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")):
        layer = cells.pop(0) if layered else ""
        weight = float(cells[2]) if len(cells) > 2 else 1.0
        first, second = ("left", "right") if two_mode else (layer, layer)
        strata[layer, 1 if weight > 0 else -1].append((community[first, cells[0]], community[second, cells[1]], abs(weight)))

    surplus = total = 0.0
    for (_, sign), edges in strata.items():
        sources: defaultdict[int, float] = defaultdict(float)
        targets: defaultdict[int, float] = defaultdict(float)
        for source, target, weight in edges:
            sources[source] += weight
            targets[target] += weight
        expected = sum(sources[label] * targets[label] if two_mode else (sources[label] + targets[label]) ** 2 / 4 for label in {*sources, *targets})
        surplus += sign * (sum(weight for source, target, weight in edges if source == target) - expected / sum(sources.values()))
        total += sum(sources.values())

    layers = sorted({layer for layer, _ in strata}, key=float) if layered else []
    for first, second in itertools.pairwise(layers) if "--ordered" in flags else itertools.combinations(layers, 2):
        pairs = [(label, community[second, node]) for (layer, node), label in community.items() if layer == first and (second, node) in community]
        surplus += sum(one == other for one, other in pairs)
        total += len(pairs)
    return surplus / total


def attempt(modcsa: str, path: Path, flags: list[str], goal: float) -> tuple[float, float]:
    """The score, and the time at which the goal was reached."""
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.csv")
        result = harness.run(modcsa, path, "--workers", 2, "--trace", trace, *flags).result
        times = [float(row["seconds"]) for row in csv.DictReader(trace.read_text().splitlines()) if row["score"] and float(row["score"]) >= goal]
    if abs((score := rescore(path, flags, result)) - result["score"]) > 1e-9:
        raise ValueError(f"The tool printed {result['score']}, but its partition scores {score}.")
    return score, min(times, default=float("inf"))


def peers(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for row in harness.read_table(options.data, "KINDS.tsv"):
        path, goal = options.data / "networks" / row["file"], harness.least_that_rounds_to(row["peer_score"])
        lines = [[*row["flags"].split(), "--time-limit", options.limit, "--seed", str(seed)] for seed in range(1, options.seeds + 1)]
        runs = [cache.get(" ".join([path.name, *line]), functools.partial(attempt, options.modcsa, path, line, goal)) for line in lines]
        rows.append([path.name.split(".")[0], f"`{row['flags']}`", row["peer_score"], spread([score for score, _ in runs], ".6f"),
                     f"{sum(score >= goal for score, _ in runs)} of {len(runs)}", spread([seconds for _, seconds in runs], ".2g")])
    return table(["Network", "Flags", "leidenalg's best", f"ModCsa after {options.limit}", "Seeds that got there", "Got there at (s)"], rows)


def variants(data: Path, out: Path) -> list[tuple[str, Path, list[str]]]:
    """com_dblp as it is, with a fifth of its edges negative, and as slices of time that each keep most of a part of its edges."""
    plain, signed, layered = data / "networks" / "com_dblp.edges", out / "com_dblp.signed.edges", out / "com_dblp.layers.edges"
    pairs = [tuple(map(int, line.split())) for line in plain.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    stream = random.Random(1)
    signed.write_text("".join(f"{source} {target} {-1 if stream.random() < 0.2 else 1}\n" for source, target in pairs))
    part = sorted(pairs, key=max)[:int(len(pairs) / LAYERS / KEPT)]
    layered.write_text("".join(f"{layer} {source} {target}\n" for layer in range(LAYERS) for source, target in part if stream.random() < KEPT))
    return [("Plain", plain, []), ("Signed", signed, ["--signed"]), (f"{LAYERS} layers", layered, ["--layer-column", "1", "--ordered"]),
            ("Map equation", plain, ["--objective", "map"]), ("Largest size", plain, ["--max-size", "100"]),
            ("Number of communities", plain, ["--communities", "20"]), ("Partition density", plain, ["--objective", "partition-density"])]


def quick(options: argparse.Namespace, cache: Cache) -> str:
    def seconds(path: Path, line: list[str]) -> float:
        return float(harness.run(options.modcsa, path, *line).result["seconds"])

    rows, medians = [], []
    for name, path, flags in variants(options.data, options.out):
        lines = [[*flags, "--effort", "quick", "--workers", "2", "--seed", str(seed)] for seed in range(1, options.seeds + 1)]
        times = [cache.get(" ".join([path.name, *line]), functools.partial(seconds, path, line)) for line in lines]
        medians.append(statistics.median(times))
        rows.append([name, f"`{' '.join(flags)}`" if flags else "", spread(times), f"{medians[-1] / medians[0]:.1f}×"])
    return table(["Kind", "Flags", "Search (s)", "Over the plain search"], rows)


def main() -> None:
    sections = {"peers": peers, "quick": quick}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    parser.add_argument("--limit", default="1s", help="for each run (default: 1s)")
    harness.run_sections("kinds", sections, parser.parse_args())


if __name__ == "__main__":
    main()
