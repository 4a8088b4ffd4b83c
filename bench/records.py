"""The best scores on record. igraph rescores every partition.

published  how soon two cores reach the published record of each network in RECORDS.tsv
ours       the same for our own best score in BEST.tsv, on memplus unless others are named
rescore    the scores of the partitions in bench/records, by igraph and by `modcsa score`
improve    searches on from each of those partitions, and keeps a better one; only when asked for

A published record is the best of five runs of VieClus, of about an hour each, in the tables of GitHub's ClusterBenchmark repository.
A run of ours has up to three minutes, and stops once it gets there. Each stored partition is from one run of 20 s.
"""

import argparse
import gzip
import math
from pathlib import Path

import harness
from harness import Cache, spread, table

KEPT = harness.ROOT / "bench" / "records"
SUFFIX = ".tsv.gz"


def chase(options: argparse.Namespace, cache: Cache, records: dict[str, str]) -> str:
    rows = []
    for name, record in records.items():
        path, goal = options.data / "networks" / f"{name}.edges", harness.least_that_rounds_to(record)
        runs = harness.measure_seeds(options.modcsa, cache, path, options.seeds, "--workers", 2, "--target", goal, "--time-limit", options.limit)
        times = [run["seconds_to_best"] if run["score"] >= goal else math.inf for run in runs]
        rows.append([name, record, spread([run["score"] for run in runs], ".7f"),
                     f"{sum(run['score'] >= goal for run in runs)} of {len(runs)}", spread(times).replace("inf", "never")])
    return table(["Network", "Record", "ModCsa", "Seeds that got there", "Time (s)"], rows)


def published(options: argparse.Namespace, cache: Cache) -> str:
    records = {Path(row["file"]).stem: row["published"] for row in harness.read_table(options.data, "RECORDS.tsv")}
    chosen = {name: record for name, record in records.items() if name in (options.networks or records)}
    return f"### Published records, within {options.limit}\n\n" + chase(options, cache, chosen)


def ours(options: argparse.Namespace, cache: Cache) -> str:
    records = {network.name: f"{network.best_known:.6f}" for network in harness.networks(options.data) if network.name in (options.networks or ["memplus"])}
    return f"### Our own records, within {options.limit}\n\n" + chase(options, cache, records)


def kept(options: argparse.Namespace) -> list[tuple[Path, Path]]:
    """Each network, and the file of its best partition."""
    names = options.networks or sorted(path.name.removesuffix(SUFFIX) for path in KEPT.glob(f"*{SUFFIX}"))
    return [(options.data / "networks" / f"{name}.edges", KEPT / f"{name}{SUFFIX}") for name in names]


def score_of(network: Path, partition: Path) -> float:
    rows = [line.split("\t") for line in gzip.decompress(partition.read_bytes()).decode().splitlines()[1:]]
    return harness.modularity(harness.load(network), harness.labels(harness.load(network), {node: int(label) for node, label in rows}))


def rescore(options: argparse.Namespace, _: Cache) -> str:
    rows = []
    for network, partition in kept(options):
        result = harness.run(options.modcsa, network, partition, subcommand="score").result
        rows.append([network.stem, f"{result['score']:.7f}", f"{score_of(network, partition):.7f}", result["communities"]])
    return "### The partitions kept\n\n" + table(["Network", "`modcsa score`", "igraph", "Communities"], rows)


def improve(options: argparse.Namespace, cache: Cache) -> str:
    for network, partition in kept(options):
        start = ["--initial", partition] if partition.exists() else []
        result = harness.run(options.modcsa, network, *start, "--time-limit", options.limit, timeout=24 * 3600).result
        if harness.checked_score(harness.load(network), result) > (score_of(network, partition) + 1e-12 if start else -math.inf):
            text = "node\tcommunity\n" + "".join(f"{node}\t{label}\n" for node, label in result["membership"].items())
            partition.write_bytes(gzip.compress(text.encode(), mtime=0))
    return rescore(options, cache)


def main() -> None:
    sections = {"published": published, "ours": ours, "improve": improve, "rescore": rescore}
    parser = harness.sectioned(__doc__, sections)
    parser.set_defaults(sections=["published", "ours", "rescore"])
    parser.add_argument("--networks", nargs="+", metavar="NAME", help="in place of each section's own")
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    parser.add_argument("--limit", default="3m", help="for each run (default: 3m)")
    harness.run_sections("records", sections, parser.parse_args())


if __name__ == "__main__":
    main()
