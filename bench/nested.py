"""Communities within communities, against Infomap and graspologic-native. Other code rescores every result.

map         each row of NESTED.tsv: as short as Infomap's multilevel code within 2 s from every seed, and shorter above 2,000 nodes
modularity  a quick search with leaf size 10: 3 times as fast as hierarchical_leiden, with a higher top-level modularity
"""

import argparse
import functools
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, TypedDict

import harness
import references
from harness import ROUNDING, Cache, spread, table, verdict

SECONDS = 2
# The limit leaves room for ending the search.
TIME_LIMIT = "1.8s"
LARGE_NODES = 2000
RACED_NETWORKS = ["pgp", "condmat2005", "com_dblp"]
SPEEDUP = 3


class Code(TypedDict):
    bits: float
    depth: int
    nodes: int
    seconds: float


def code(modcsa: str, path: Path, seed: int) -> Code:
    direction = ["--directed"] if ".directed." in path.name else []
    result = harness.run(modcsa, path, "--nested", "--objective", "map", "--time-limit", TIME_LIMIT, "--seed", seed, *direction).result
    graph = harness.load(path)
    bits = references.multilevel_code_length(graph, [tuple(result["paths"][name]) for name in graph.vs["name"]])
    if abs(bits - result["score"]) > 1e-9:
        raise ValueError(f"The tool printed {result['score']}, but its tree takes {bits} bits.")
    # Infomap's depth counts the nodes' own level.
    return Code(bits=bits, depth=result["depth"] + 1, nodes=graph.vcount(), seconds=result["seconds"])


def codes(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for row in harness.read_table(options.data, "NESTED.tsv"):
        path, theirs = options.data / "networks" / row["file"], float(row["multilevel_bits"])
        if options.networks and path.stem not in options.networks:
            continue
        runs = [cache.get(f"{path.name} {seed}", functools.partial(code, options.modcsa, path, seed)) for seed in range(1, options.seeds + 1)]
        goal = theirs - ROUNDING if runs[0]["nodes"] > LARGE_NODES else theirs + ROUNDING
        reached = sum(run["bits"] <= goal and run["seconds"] <= SECONDS for run in runs)
        rows.append([path.stem, row["multilevel_bits"], row["depth"], spread([run["bits"] for run in runs], ".6f"),
                     spread([run["depth"] for run in runs]), spread([run["seconds"] for run in runs]),
                     f"{reached} of {len(runs)}", verdict(reached == len(runs))])
    header = ["Network", "Infomap (bits)", "Its depth", "ModCsa (bits)", "Depth", "Seconds", "Seeds that got there", "Target"]
    return f"### The multilevel map equation\n\n{table(header, rows)}"


def race(python: str, path: Path, repeats: int) -> dict[str, Any]:
    """Each side's times, and the modularities of its top levels."""
    line = [python, str(Path(__file__).with_name("nested_race.py")), str(path), str(repeats)]
    sides: dict[str, Any] = json.loads(subprocess.run(line, stdout=subprocess.PIPE, check=True).stdout)
    graph = harness.load(path)
    for side in sides.values():
        side["scores"] = [harness.modularity(graph, harness.labels(graph, top)) for top in side.pop("tops")]
    return sides


def races(options: argparse.Namespace, cache: Cache) -> str:
    rows = []
    for name in RACED_NETWORKS:
        if options.networks and name not in options.networks:
            continue
        sides = cache.get(name, functools.partial(race, options.graspologic, options.data / "networks" / f"{name}.edges", options.repeats))
        theirs, records, tree = (statistics.median(sides[side]["seconds"]) for side in ("graspologic", "records", "tree"))
        their_score, our_score = (statistics.median(sides[side]["scores"]) for side in ("graspologic", "records"))
        rows.append([name, f"{theirs:.3f}", f"{records:.3f} ({theirs / records:.1f}×)", f"{tree:.3f} ({theirs / tree:.1f}×)",
                     f"{their_score:.5f}", f"{our_score:.5f}", verdict(theirs >= SPEEDUP * records and our_score > their_score)])
    header = ["Network", "graspologic (s)", "`hierarchical_clusters` (s)", "`find` (s)", "Its modularity", "ModCsa's", "Target"]
    return f"### Modularity, split until small\n\n{table(header, rows)}"


def main() -> None:
    sections = {"map": codes, "modularity": races}
    parser = harness.sectioned(__doc__, sections)
    parser.add_argument("--graspologic", default=sys.executable, metavar="PYTHON", help="has modcsa and graspologic-native (default: this one)")
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="default: all")
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    parser.add_argument("--repeats", type=int, default=3, help="of each race (default: 3)")
    harness.run_sections("nested", sections, parser.parse_args())


if __name__ == "__main__":
    main()
