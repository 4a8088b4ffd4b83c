import itertools
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

# The tests of networkx 3.7 that only assert the particular steps of Louvain or Leiden, and so fail with another search.
PARTICULAR = {
    # Where one seed's moves end. The search finds a partition that scores higher.
    "test_louvain.py::test_karate_club_partition",
    "test_louvain.py::test_undirected_selfloops",
    "test_louvain.py::test_none_weight_param",
    "test_leiden.py::test_expected_stable_across_code_changes_cpm",
    # That one seed ends alike on two graphs whose weights differ, and whose best partitions differ too.
    "test_louvain.py::test_multigraph",
    # That two seeds end differently. Loops cannot change CPM's best partition.
    "test_leiden.py::test_undirected_selfloops[cpm]",
    # Which of several equal partitions is found, or the order of its communities.
    "test_louvain.py::test_petersen",
    "test_louvain.py::test_directed_partition",
    # How many rounds of aggregation there are, or what the first one gives.
    "test_leiden.py::test_partitions_yields_copy",
    "test_leiden.py::test_max_level_kwarg[Graph-cpm]",
    "test_leiden.py::test_max_level_kwarg[Graph-modularity]",
    "test_leiden.py::test_max_level_kwarg[MultiGraph-cpm]",
    "test_leiden.py::test_max_level_kwarg[MultiGraph-modularity]",
    "test_leiden.py::test_comms_change_after_aggregation",
    "test_leiden.py::test_weights_matter[cpm]",
    "test_leiden.py::test_directed_weights_matter[modularity]",
    "test_leiden.py::test_cpm_node_weights_on_G",
}

CLUB = nx.karate_club_graph()
community = nx.community


def test_networkxs_own_tests_pass(tmp_path):
    folder = Path(nx.__file__).parent
    files = [folder / "algorithms/community/tests" / name for name in ("test_louvain.py", "test_leiden.py")]
    # networkx itself makes the tests' graphs, scores their partitions, and runs the calls that the backend declines.
    settings = {"NETWORKX_TEST_BACKEND": "modcsa", "NETWORKX_FALLBACK_TO_NX": "true", "COLUMNS": "400"}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--tb=line", "-rfE", "--rootdir", folder, *files]
    done = subprocess.run(command, cwd=tmp_path, env={**os.environ, **settings}, capture_output=True, text=True, timeout=300)
    assert set(re.findall(r"^(?:FAILED|ERROR) \S*?(test_\w+\.py\S*)", done.stdout, re.MULTILINE)) == PARTICULAR, done.stdout + done.stderr
    assert re.search(r"\b\d\d passed", done.stdout)


@pytest.mark.filterwarnings("error")
def test_it_finds_the_best_partition_and_sees_changed_weights():
    graph = CLUB.copy()
    found = community.louvain_communities(graph, weight=None, seed=2, backend="modcsa")
    assert round(community.modularity(graph, found, weight=None), 4) == 0.4198
    assert not any({0, 31} <= members for members in community.louvain_communities(graph, seed=2, backend="modcsa"))
    graph.edges[0, 31]["weight"] = 100
    assert any({0, 31} <= members for members in community.louvain_communities(graph, seed=2, backend="modcsa"))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("weight", ["weight", None, "absent"])
@pytest.mark.parametrize(("metric", "quality"), [("modularity", "modularity"), ("cpm", "constant_potts_model")])
def test_it_maximises_networkxs_own_score(kind, weight, metric, quality):
    graph = kind([(1, "1"), (1, "1"), ("1", 1), (1, 1), ("1", (2, 3)), ((2, 3), "a"), ("a", "b"), ("a", "b"), ("a", "b")])
    graph.add_weighted_edges_from([("b", 1, 2.5), ((2, 3), 1, 0)])
    graph.add_node("alone")

    def score(partition):
        return getattr(community, quality)(graph, partition, weight=weight, resolution=0.7)

    found = community.leiden_communities(graph, weight=weight, metric=metric, resolution=0.7, seed=1, backend="modcsa")
    assert score(found) == pytest.approx(max(map(score, partitions_of(list(graph)))))


def partitions_of(nodes):
    if not nodes:
        yield []
        return
    for rest in partitions_of(nodes[1:]):
        yield [{nodes[0]}, *rest]
        for joined in rest:
            yield [members | {nodes[0]} if members is joined else members for members in rest]


def test_levels_are_nested_and_rise_to_the_best():
    levels = list(community.louvain_partitions(CLUB, seed=1, backend="modcsa"))
    assert len(levels) > 1 and levels[-1] == community.louvain_communities(CLUB, seed=1, backend="modcsa")
    for finer, coarser in itertools.pairwise(levels):
        assert community.modularity(CLUB, finer) < community.modularity(CLUB, coarser)
        assert all(any(part <= whole for whole in coarser) for part in finer)


@pytest.mark.parametrize(
    ("name", "graph", "arguments"),
    [
        ("louvain_communities", CLUB, {"threshold": 0.1}),
        ("leiden_communities", CLUB, {"theta": 1}),
        ("leiden_partitions", CLUB, {"metric": "barber_modularity"}),
        ("louvain_partitions", nx.Graph([(0, 1, {"weight": -1})]), {}),
    ],
)
def test_what_cannot_be_honoured_is_declined(name, graph, arguments):
    with pytest.raises(NotImplementedError, match="for the given arguments"):
        getattr(community, name)(graph, backend="modcsa", **arguments)


@pytest.mark.parametrize("weight", [float("nan"), float("inf"), None, "2"])
def test_a_bad_weight_is_named_by_its_nodes(weight):
    with pytest.raises(ValueError, match="from 'y' to 'z'"):
        community.louvain_communities(nx.Graph([("x", "y"), ("y", "z", {"weight": weight})]), backend="modcsa")
