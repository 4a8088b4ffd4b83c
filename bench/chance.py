"""Whether the test of significance is honest, and how fast it is.

Calibration: on graphs without communities, p must be at most 0.05 about one time in twenty. igraph draws them, half with Poisson
degrees and half with heavy-tailed ones. Speed: 100 quick nulls of the email network, against a loop of igraph's rewiring (ten
attempts for each edge, as ours has) and its Leiden with the default two iterations. The sides take turns.
It needs the modcsa package and python-igraph, and for the times a machine that does nothing else.
"""

import argparse
import random
import statistics
import time

import harness
import igraph

import modcsa

LEVEL = 0.05
MOST_SIGNIFICANT = 0.09
LEAST_SPEED_UP = 2
TIMED_NULLS = 100
ATTEMPTS_PER_EDGE = 10
DEGREE_EXPONENT = 2.5


def random_graph(is_heavy_tailed: bool) -> igraph.Graph:
    """Its edges depend on nothing but its nodes' expected degrees."""
    nodes = random.randint(100, 400)
    edges = round(nodes * random.uniform(2, 5))
    if is_heavy_tailed:
        return igraph.Graph.Static_Power_Law(nodes, edges, DEGREE_EXPONENT, finite_size_correction=False)
    return igraph.Graph.Erdos_Renyi(nodes, m=edges)


def significance(graph: igraph.Graph, nulls: int, seed: int, trials: int | None, workers: int | None) -> modcsa.Significance:
    """With a quick search, unless a number of trials is given."""
    result = modcsa.find(graph, effort=None if trials else "quick", max_trials=trials, significance=nulls, seed=seed, workers=workers)
    assert result.significance is not None
    return result.significance


def calibration(options: argparse.Namespace) -> str:
    random.seed(1)
    tests = {
        name: [significance(random_graph(is_heavy_tailed), options.nulls, seed, options.trials, options.workers) for seed in range(options.graphs // 2)]
        for name, is_heavy_tailed in {"Poisson": False, "Heavy-tailed": True}.items()
    }
    tests["All"] = [test for group in tests.values() for test in group]
    rows = []
    for name, group in tests.items():
        share = statistics.fmean(test.p <= LEVEL for test in group)
        distances = [test.z for test in group if test.z is not None]
        target = harness.verdict(share <= MOST_SIGNIFICANT) if name == "All" else ""
        rows.append([name, len(group), f"{share:.1%}", f"{statistics.fmean(distances):.2f}", f"{statistics.stdev(distances):.2f}", target])
    return harness.table(["Degrees", "Graphs", f"p ≤ {LEVEL}", "Mean z", "Its deviation", f"At most {MOST_SIGNIFICANT:.0%}"], rows)


def igraph_nulls(graph: igraph.Graph) -> list[float]:
    scores = []
    for _ in range(TIMED_NULLS):
        null = graph.copy()
        null.rewire(n=ATTEMPTS_PER_EDGE * null.ecount())
        scores.append(null.community_leiden(objective_function="modularity").modularity)
    return scores


def speed(options: argparse.Namespace) -> str:
    graph = harness.load(options.data / "networks" / "email.edges")
    significance(graph, 2, 0, None, options.workers)
    their_times, our_times, their_scores, our_scores = [], [], [], []
    for seed in range(1, options.repeats + 1):
        random.seed(seed)
        start = time.perf_counter()
        their_scores += igraph_nulls(graph)
        middle = time.perf_counter()
        our_scores.append(significance(graph, TIMED_NULLS, seed, None, options.workers).mean)
        our_times.append(time.perf_counter() - middle)
        their_times.append(middle - start)
    ratio = statistics.median(their_times) / statistics.median(our_times)
    row = [harness.spread(their_times), harness.spread(our_times), f"{ratio:.1f}×", harness.verdict(ratio >= LEAST_SPEED_UP)]
    means = [f"{statistics.fmean(scores):.4f}" for scores in (their_scores, our_scores)]
    header = ["igraph, s", "ModCsa, s", "As fast", f"At least {LEAST_SPEED_UP}×", "igraph's mean score", "ModCsa's"]
    return harness.table(["Nulls", *header], [[f"{TIMED_NULLS} of email", *row, *means]])


def main() -> None:
    sections = {"calibration": calibration, "speed": speed}
    parser = harness.parser(__doc__)
    parser.add_argument("--sections", nargs="+", choices=list(sections), default=list(sections), help="default: all")
    parser.add_argument("--graphs", type=int, default=200)
    parser.add_argument("--nulls", type=int, default=99, help="for each of those graphs")
    parser.add_argument("--trials", type=int, help="for each search of the calibration (default: a quick search)")
    parser.add_argument("--repeats", type=int, default=5, help="of the timing")
    parser.add_argument("--workers", type=int, help="modcsa's threads (default: one per core)")
    options = parser.parse_args()
    for name in options.sections:
        print(sections[name](options), flush=True)


if __name__ == "__main__":
    main()
