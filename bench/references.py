"""Each objective's score of a partition from other code than the tool's, and Ahn's single-linkage link clustering."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import igraph
import leidenalg

import harness

Edge = tuple[int, int]


def leidenalg_modularity(graph: igraph.Graph, labels: Sequence[int], resolution: float) -> float:
    partition = leidenalg.RBConfigurationVertexPartition(graph, list(labels), harness.weights(graph), resolution_parameter=resolution)
    total = sum(graph.es["weight"]) if graph.is_weighted() else graph.ecount()
    return float(partition.quality() / total / (1 if graph.is_directed() else 2))


def leidenalg_cpm(graph: igraph.Graph, labels: Sequence[int], resolution: float) -> float:
    """leidenalg counts each undirected edge twice. By default it would also charge for every possible loop, if the graph has any."""
    partition = leidenalg.CPMVertexPartition(graph, list(labels), harness.weights(graph), resolution_parameter=resolution,
                                             correct_self_loops=False)
    return float(partition.quality() / (1 if graph.is_directed() else 2))


def steps(graph: igraph.Graph) -> list[tuple[int, int, float]]:
    """A random walker's flow along each arc, up to a factor. igraph supplies PageRank."""
    weights = graph.es["weight"] if graph.is_weighted() else [1.0] * graph.ecount()
    arcs = [(source, target, weight) for (source, target), weight in zip(graph.get_edgelist(), weights)]
    if not graph.is_directed():
        return arcs + [(target, source, weight) for source, target, weight in arcs if source != target]
    strengths = graph.strength(mode="out", weights=weights)
    ranks = graph.personalized_pagerank(damping=0.85, reset=strengths, weights=weights)
    return [(source, target, ranks[source] * weight / strengths[source]) for source, target, weight in arcs]


def code_length(graph: igraph.Graph, labels: Sequence[int]) -> float:
    """The two-level map equation, in bits."""
    return multilevel_code_length(graph, [(label,) for label in labels])


def multilevel_code_length(graph: igraph.Graph, paths: Sequence[tuple[int, ...]]) -> float:
    """The map equation of a tree, in bits. A module is known by its path, and the root's is empty."""
    def information(flows: Iterable[float]) -> float:
        return math.fsum(flow * math.log2(flow) for flow in flows if flow > 0)

    # Each codebook's words: its exit, and its submodules or nodes.
    codebooks: dict[tuple[int, ...], dict[object, float]] = defaultdict(lambda: defaultdict(float))
    arcs = steps(graph)
    for source, target, flow in arcs:
        left, entered = paths[source], paths[target]
        codebooks[entered][target] += flow
        while left != entered:
            if len(left) >= len(entered):
                codebooks[left]["exit"] += flow
                left = left[:-1]
            else:
                codebooks[entered[:-1]][entered] += flow
                entered = entered[:-1]
    length = math.fsum(information([sum(words.values())]) - information(words.values()) for words in codebooks.values())
    return length / sum(flow for _, _, flow in arcs)


def partition_density(communities: Iterable[Sequence[Sequence[object]]]) -> float:
    """Of groups of edges, without their loops."""
    total, edges = 0.0, 0
    for community in communities:
        links = [link for link in community if link[0] != link[1]]
        m, n = len(links), len({node for link in links for node in link})
        edges += m
        total += m * (m - n + 1) / ((n - 2) * (n - 1)) if n > 2 else 0
    return 2 * total / max(edges, 1)


def single_linkage(graph: igraph.Graph) -> float:
    """The highest partition density of any cut through Ahn, Bagrow and Lehmann's dendrogram of edges.

    Edges (i, k) and (j, k) are as similar as the Jaccard index of i's and j's neighbourhoods, each including the node itself.
    """
    around = [set(nodes) for nodes in graph.neighborhood()]
    pairs: dict[Fraction, list[tuple[Edge, Edge]]] = defaultdict(list)
    for k, nodes in enumerate(around):
        for i, j in itertools.combinations(nodes - {k}, 2):
            pairs[Fraction(len(around[i] & around[j]), len(around[i] | around[j]))].append(((min(i, k), max(i, k)), (min(j, k), max(j, k))))

    cluster = {edge: [edge] for edge in graph.get_edgelist()}
    best = 0.0
    for similarity in sorted(pairs, reverse=True):
        for first, second in pairs[similarity]:
            if cluster[first] is not cluster[second]:
                smaller, larger = sorted([cluster[first], cluster[second]], key=len)
                larger.extend(smaller)
                cluster.update(dict.fromkeys(smaller, larger))
        best = max(best, partition_density(edges for edge, edges in cluster.items() if edges[0] == edge))
    return best


def description_length(graph: igraph.Graph, labels: Sequence[int]) -> float:
    """The planted partition model's bits for a simple undirected graph (Zhang and Peixoto 2020)."""
    def log_factorial(count: int) -> float:
        return math.lgamma(count + 1)

    def log_choose(count: int, chosen: int) -> float:
        return log_factorial(count) - log_factorial(chosen) - log_factorial(count - chosen)

    sizes = Counter(labels)
    degrees = Counter(labels[end] for edge in graph.get_edgelist() for end in edge)
    insides = Counter(labels[source] for source, target in graph.get_edgelist() if labels[source] == labels[target])
    nodes, edges, count, inside = graph.vcount(), graph.ecount(), len(sizes), insides.total()

    nats = log_factorial(nodes) - sum(map(log_factorial, sizes.values())) + log_choose(nodes - 1, count - 1) + math.log(nodes)
    nats += sum(log_factorial(degrees[label] + size - 1) - log_factorial(size - 1) for label, size in sizes.items())
    nats -= sum(map(log_factorial, graph.degree()))
    nats += log_choose(count + inside - 1, inside) - sum(map(log_factorial, insides.values())) - inside * math.log(2)
    if count > 1:
        nats += (edges - inside) * math.log(math.comb(count, 2)) - log_factorial(edges - inside) + math.log(edges + 1)
    return nats / math.log(2)


def scores(graph: igraph.Graph, result: Mapping[str, Any]) -> dict[str, float]:
    """What each reference makes of the partition in the tool's JSON result."""
    if result["objective"] == "partition-density":
        communities: dict[int, list[tuple[str, str]]] = defaultdict(list)
        for edge in result["edgeMembership"]:
            communities[edge["community"]].append((edge["source"], edge["target"]))
        listed = Counter(frozenset(link) for links in communities.values() for link in links)
        if listed != Counter(frozenset(graph.vs[edge]["name"]) for edge in graph.get_edgelist()):
            raise ValueError("The tool's edges are not the graph's.")
        return {"the definition": partition_density(communities.values())}

    labels, resolution = harness.labels(graph, result["membership"]), result["resolution"]
    if result["objective"] == "map":
        return {"the definition": code_length(graph, labels)}
    if result["objective"] == "planted":
        return {"the definition": description_length(graph, labels)}
    if result["objective"] == "cpm":
        return {"leidenalg": leidenalg_cpm(graph, labels, resolution)}
    return {"igraph": harness.modularity(graph, labels, resolution), "leidenalg": leidenalg_modularity(graph, labels, resolution)}


def check(graph: igraph.Graph, result: Mapping[str, Any]) -> None:
    """Fails if any reference gives the partition another score than the tool printed."""
    for reference, score in scores(graph, result).items():
        if not math.isclose(score, result["score"], rel_tol=1e-9, abs_tol=1e-9):
            raise ValueError(f"The tool printed {result['score']}, but by {reference} its partition scores {score}.")
