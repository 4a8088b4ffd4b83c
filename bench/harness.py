"""What the benchmarks share: running the tool, the reference tables, an independent scorer, cached results and Markdown tables."""

import argparse
import csv
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

import igraph

ROOT = Path(__file__).resolve().parent.parent
T = TypeVar("T")

# The reference tables give six decimals, so a score that rounds to one of theirs has reached it.
ROUNDING = 5e-7


def parser(description: str | None) -> argparse.ArgumentParser:
    """The arguments that every benchmark takes."""
    result = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    result.add_argument("--modcsa", default="modcsa", help="the tool, or its modcsa.dll (default: modcsa on the PATH)")
    result.add_argument("--data", type=Path, default=Path(os.environ.get("MODCSA_DATA", ROOT.parent / "shared")),
                        help="the folder that holds networks/ (default: MODCSA_DATA, or ../shared)")
    return result


def command(modcsa: str) -> list[str]:
    return ["dotnet", modcsa] if modcsa.endswith(".dll") else [modcsa]


@dataclass(frozen=True)
class Run:
    """One whole process of the tool."""

    result: dict[str, Any]
    wall_seconds: float
    peak_bytes: int


def run(modcsa: str, *arguments: object, subcommand: str = "run", timeout: float = 900) -> Run:
    """Runs `modcsa run ARGUMENTS --json`, and fails if the tool does."""
    line = [*command(modcsa), subcommand, *map(str, arguments), "--json"]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(line, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        watchdog = threading.Timer(timeout, process.kill)
        watchdog.daemon = True
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            raise RuntimeError(f"{shlex.join(line)} ended with {process.returncode}:\n{errors.read().decode()}")
        return Run(json.load(output), seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


@dataclass(frozen=True)
class Network:
    """A row of BEST.tsv."""

    path: Path
    nodes: int
    edges: int
    best_known: float
    paper_qmax: float | None
    leiden_20s: float | None
    vieclus_60s: float | None

    @property
    def name(self) -> str:
        return self.path.stem


def read_table(data: Path, name: str) -> list[dict[str, str]]:
    """The rows of a table in the networks folder, such as OBJECTIVES.tsv."""
    with open(data / "networks" / name, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", restval=""))


def networks(data: Path, names: Sequence[str] | None = None) -> list[Network]:
    """The networks of BEST.tsv, or those of them that are named."""
    def optional(text: str) -> float | None:
        return float(text) if text else None

    known = [Network(data / "networks" / row["file"], int(row["nodes"]), int(row["edges"]), float(row["best_known"]),
                     optional(row["paper_qmax"]), optional(row["leiden_20s"]), optional(row["vieclus_60s"]))
             for row in read_table(data, "BEST.tsv")]
    if unknown := set(names or []) - {network.name for network in known}:
        sys.exit(f"Not in BEST.tsv: {', '.join(sorted(unknown))}")
    return [network for network in known if not names or network.name in names]


def load(path: Path) -> igraph.Graph:
    """An edge list as igraph reads it, with names and any weights. Files named *.directed.* hold arcs."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as plain, open(path, encoding="utf-8") as file:
        plain.writelines(line for line in file if not line.startswith("#"))
        plain.flush()
        graph = igraph.Graph.Read_Ncol(plain.name, names=True, weights="if_present", directed=".directed." in path.name)
    graph.simplify(multiple=True, loops=False, combine_edges="sum")
    return graph


def weights(graph: igraph.Graph) -> str | None:
    return "weight" if graph.is_weighted() else None


def labels(graph: igraph.Graph, membership: Mapping[str, int]) -> list[int]:
    """The tool's membership in igraph's node order."""
    if len(membership) != graph.vcount():
        raise ValueError(f"The membership has {len(membership)} nodes, and the graph {graph.vcount()}.")
    return [membership[name] for name in graph.vs["name"]]


def modularity(graph: igraph.Graph, partition: Sequence[int], resolution: float = 1) -> float:
    return float(igraph.GraphBase.modularity(graph, partition, weights(graph), resolution, True))


def checked_score(graph: igraph.Graph, result: Mapping[str, Any], resolution: float = 1) -> float:
    """igraph's modularity of the tool's partition. Fails if the tool printed another."""
    score = modularity(graph, labels(graph, result["membership"]), resolution)
    if abs(score - result["score"]) > 1e-9:
        raise ValueError(f"The tool printed {result['score']}, but igraph scores its partition {score}.")
    return score


class Cache:
    """Measurements kept in a JSON file, so that an interrupted benchmark carries on. Delete the file to measure afresh."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self.path = path
        self.entries: dict[str, Any] = json.loads(path.read_text()) if path.exists() else {}

    def get(self, key: str, measure: Callable[[], T]) -> T:
        if key not in self.entries:
            print(f"{self.path.stem}: {key}", file=sys.stderr, flush=True)
            self.entries[key] = measure()
            draft = self.path.with_suffix(".tmp")
            draft.write_text(json.dumps(self.entries))
            draft.replace(self.path)
        return cast(T, self.entries[key])


def spread(values: Sequence[float], spec: str = ".3g") -> str:
    """The median, with the range."""
    low, high = format(min(values), spec), format(max(values), spec)
    return format(statistics.median(values), spec) + ("" if low == high else f" ({low}–{high})")


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [header, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]]) + "\n"
