"""Reads a JSON list of graphs with a partition each, and prints the scores that the benchmarks' references give them."""

import json
import sys

import igraph

import references


def main() -> None:
    scores = []
    for case in json.load(sys.stdin):
        graph = igraph.Graph(len(case["names"]), case["edges"], case["directed"], vertex_attrs={"name": case["names"]})
        if case["weights"]:
            graph.es["weight"] = case["weights"]
        scores.append(list(references.scores(graph, case).values()))
    json.dump(scores, sys.stdout)


if __name__ == "__main__":
    main()
