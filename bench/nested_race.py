"""Times nested modularity beside graspologic-native, for nested.py. It runs apart because that package needs an older Python.

Usage: nested_race.py EDGE_LIST REPEATS. It prints each side's seconds and top levels as JSON.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import graspologic_native

import modcsa
from modcsa.graphrag import hierarchical_clusters

LEAF_SIZE = 10

Edges = list[tuple[str, str, float]]

# A cluster of at least max_cluster_size is split.
SIDES: dict[str, Callable[[Edges, int], Any]] = {
    "graspologic": lambda edges, seed: graspologic_native.hierarchical_leiden(edges, max_cluster_size=LEAF_SIZE + 1, seed=seed),
    "records": lambda edges, seed: hierarchical_clusters(edges, max_cluster_size=LEAF_SIZE + 1, seed=seed),
    "tree": lambda edges, seed: modcsa.find(edges, nested=True, leaf_size=LEAF_SIZE, effort="quick", seed=seed),
}


def top_level(found: Any) -> dict[str, int]:
    return {record.node: record.cluster for record in found if record.level == 0} if isinstance(found, list) else dict(found.membership)


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        edges = [(source, target, 1.0) for source, target in (line.split() for line in file if not line.startswith("#"))]
    measured: dict[str, dict[str, list[Any]]] = {name: {"seconds": [], "tops": []} for name in SIDES}
    for side in SIDES.values():
        side(edges[:1000], 0)
    for seed in range(1, int(sys.argv[2]) + 1):
        for name, side in SIDES.items():
            start = time.perf_counter()
            found = side(edges, seed)
            measured[name]["seconds"].append(time.perf_counter() - start)
            measured[name]["tops"].append(top_level(found))
            # Otherwise the next side's time would include freeing these.
            del found
    json.dump(measured, sys.stdout)


if __name__ == "__main__":
    main()
