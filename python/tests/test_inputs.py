"""Each library's conventions, with that library's own modularity as the judge."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from graphs import TRIANGLES, random_edges, weighted

import modcsa
from modcsa._inputs import igraph_edges

EDGES = [*weighted(random_edges(30, 90)), (3, 3, 1.5), (4, 5, 1.0), (5, 4, 2.0), (4, 5, 0.25)]


def find(graph, **options):
    return modcsa.find(graph, max_trials=10, **options)


def multigraph(kind):
    graph = kind()
    graph.add_nodes_from(range(32))
    graph.add_weighted_edges_from(EDGES)
    graph.add_edge(0, 30)
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("weight", ["weight", None])
def test_networkx_with_loops_parallel_edges_and_isolated_nodes(kind, weight):
    graph = multigraph(kind)
    result = find(graph, weight=weight, resolution=1.5)
    assert result.score == pytest.approx(nx.community.modularity(graph, result.communities, weight=weight, resolution=1.5))
    assert result.nodes == list(graph) and {31} in result.communities


@pytest.mark.parametrize("directed", [False, True])
def test_igraph_with_loops_parallel_edges_and_isolated_nodes(directed):
    graph = igraph.Graph(32, [edge[:2] for edge in EDGES], directed=directed)
    weights = [edge[2] for edge in EDGES]
    assert (result := find(graph)).score == pytest.approx(graph.modularity(result.labels.tolist()))
    assert (result := find(graph, weight=np.array(weights))).score == pytest.approx(graph.modularity(result.labels.tolist(), weights))
    graph.es["weight"], graph.vs["name"] = weights, [f"v{node}" for node in range(32)]
    assert find(graph).membership == {f"v{node}": label for node, label in result.membership.items()}
    clustering = igraph.VertexClustering(graph, [node % 3 for node in range(32)])
    assert modcsa.score(graph, clustering, weight=None) == pytest.approx(clustering.modularity)
    graph.vs[1]["name"] = "v0"
    with pytest.warns(modcsa.InputWarning, match="repeated"):
        assert find(graph).membership == result.membership


def test_nodes_are_any_hashable_objects():
    class Thing:
        pass

    nodes = [1, "1", (1,), frozenset({1}), Thing(), "", "\ud800", "a\0b", 10**30, 1.5, b"1", -1]
    result = find([(nodes[node], nodes[node + 1]) for node in range(0, 12, 2)])
    assert all(found is given for found, given in zip(result.nodes, nodes, strict=True))
    assert {frozenset(community) for community in result.communities} == {frozenset(nodes[node : node + 2]) for node in range(0, 12, 2)}
    for pair in ([1, "1"], ["", "a"], ["\ud800", "a"], ["a\0b", "a"], [10**30, 1]):
        assert find([tuple(pair)]).communities == [set(pair)]


@pytest.mark.parametrize("form", [np.asarray, sp.csr_matrix, sp.csr_array, sp.csc_array, sp.coo_array, sp.lil_matrix, sp.dok_array, sp.bsr_array, pd.DataFrame])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_matrix_is_the_graph_that_networkx_makes_of_it(form, kind):
    graph = multigraph(kind)
    result, expected = find(form(nx.to_numpy_array(graph))), find(graph)
    assert (result.score, result.membership) == (expected.score, expected.membership)
    assert find(form(nx.to_numpy_array(graph)), weight=None).score == find(graph, weight=None).score


@pytest.mark.parametrize("form", [np.asarray, sp.csr_array])
def test_symmetry_is_judged_up_to_rounding(form):
    graph = nx.les_miserables_graph()
    matrix, labels = nx.to_numpy_array(graph), np.arange(77) % 4
    matrix[5, 5] = 9

    def score(changed, **options):
        return modcsa.score(form(changed), labels, **options)

    rounded = matrix * (1 + 1e-7 * np.random.default_rng(1).random(matrix.shape))
    rounded[70, 0] = 1e-17
    assert score(rounded) == pytest.approx(score(matrix), abs=1e-8)
    assert score(rounded.astype(np.float32)) == pytest.approx(score(matrix), abs=1e-7)
    assert score(np.triu(matrix), directed=False) == score(matrix) != pytest.approx(score(matrix, directed=True), abs=1e-4)
    matrix[0, 1] *= 1.0125
    assert score(matrix) == score(matrix, directed=True)
    with pytest.warns(modcsa.InputWarning, match="upper triangle"):
        assert score(np.triu(matrix)) == score(np.triu(matrix), directed=False) != score(np.triu(matrix), directed=True)


def test_a_sparse_matrix_with_repeats_and_stored_zeros_is_left_as_it_was():
    matrix = sp.csr_array((np.array([0.5, 0.0, 0.5, 1.0, 1.0, 1.0]), [1, 2, 1, 0, 3, 2], [0, 3, 4, 5, 6]), shape=(4, 4))
    assert find(matrix, weight=None).score == find(matrix).score == 0.5
    assert (matrix.data.tolist(), matrix.indices.tolist()) == ([0.5, 0, 0.5, 1, 1, 1], [1, 2, 1, 0, 3, 2])


def test_a_labelled_matrix_may_have_its_columns_in_another_order():
    matrix = nx.to_pandas_adjacency(nx.Graph(TRIANGLES))
    assert find(matrix[list("zcxbya")]).membership == find(TRIANGLES).membership


def test_tables_and_edges_follow_the_commands_rule_for_repeats():
    expected = find(nx.MultiGraph([(u, v, {"weight": w}) for u, v, w in EDGES]))
    table = pd.DataFrame([(min(u, v), max(u, v), w) for u, v, w in EDGES], columns=["Source", "Target", "Weight"])
    renamed = table.set_axis(["p", "q", "r"], axis=1)[["r", "p", "q"]]
    tables = [find(table), find(table.iloc[:, ::-1]), find(pd.DataFrame(EDGES), directed=False), find(renamed, weight="r")]
    for result in (*tables, find(iter(EDGES)), find(map(tuple, np.array(EDGES)))):
        assert (result.score, result.membership) == (expected.score, expected.membership)
    once = find(nx.Graph([edge[:2] for edge in EDGES])).score
    assert find(table, weight=None).score == find(table[["Source", "Target"]].astype("category")).score == find([edge[:2] for edge in EDGES]).score == once
    assert find({("a", "b"): 3, ("c", "d"): 1}).score == find([("a", "b", {"weight": 3}), ("c", "d")]).score == pytest.approx(0.375)
    with pytest.warns(modcsa.InputWarning, match="weight='r'") as caught:
        assert find(renamed, source_column="p", target_column="q").score == once
    assert caught[0].filename == __file__


def test_a_row_with_one_end_is_a_node_without_edges():
    with pytest.warns(modcsa.InputWarning, match="first in row 1"):
        assert find(pd.DataFrame({"a": [1, None], "b": [2, 3]})).communities == [{1, 2}, {3}]


def test_to_pandas_has_the_commands_columns():
    table = find(TRIANGLES, stability=True).to_pandas()
    assert table.to_dict("list") == {"node": list("abcxyz"), "community": [0, 0, 0, 1, 1, 1], "stability": [1.0] * 6}
    assert modcsa.score(TRIANGLES, table.set_index("node")["community"][::-1]) == pytest.approx(5 / 14)
    assert modcsa.sweep(TRIANGLES, [0.1, 1], max_trials=9).to_pandas()["communities"].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("graph", "keywords", "error", "message"),
    [
        (None, {}, TypeError, "not NoneType"),
        ("graph.txt", {}, modcsa.InputError, "no such file"),
        (["ab", "bc"], {}, TypeError, "item 0 is 'ab'"),
        ([(1, 2, 3, 4)], {}, TypeError, "item 0"),
        ([([1], 2)], {}, TypeError, "hashable"),
        ({1: [2, 3]}, {}, TypeError, r"networkx.Graph\(graph\)"),
        (nx.MultiGraph([(1, 2)]).edges, {}, TypeError, "keys"),
        ([(1, None)], {}, modcsa.InputError, "None at one end"),
        ([(1, float("nan"))], {}, modcsa.InputError, "nan at one end"),
        ([(1, 2, "3")], {}, modcsa.InputError, "from 1 to 2 is '3'"),
        ([(1, 2, 1j)], {}, modcsa.InputError, "not a real number"),
        ([(1, 2, 10**400)], {}, modcsa.InputError, "finite"),
        ([(1, 2, 1e308), (2, 3, 1e308)], {}, modcsa.InputError, "add up"),
        ([("a", "b", -1)], {}, modcsa.InputError, "from 'a' to 'b', -1, is negative.*signed=True"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], {}, modcsa.InputError, "edges or an adjacency matrix"),
        (np.ones((5, 2)), {}, modcsa.InputError, r"5 by 2.*map\(tuple"),
        (np.ones(5), {}, modcsa.InputError, "2 dimensions"),
        (np.ones((2, 2), complex), {}, modcsa.InputError, "real numbers"),
        (np.array([[0, 1], [np.nan, 0]]), {"weight": None}, modcsa.InputError, "row 1 and column 0, NaN"),
        (sp.csr_array([[0, np.inf], [1, 0]]), {}, modcsa.InputError, "row 0 and column 1, Infinity"),
        (sp.coo_array((2**31 - 100, 2**31 - 100)), {}, MemoryError, "limit of 50,000,000 nodes"),
        (sp.coo_array((2**40, 2**40)), {}, MemoryError, "limit of 50,000,000 nodes"),
        (nx.karate_club_graph(), {"weight": "wieght"}, modcsa.InputError, "No edge has the attribute 'wieght'.*'weight'"),
        (nx.karate_club_graph(), {"directed": True}, modcsa.InputError, "undirected graph"),
        (nx.karate_club_graph(), {"layer_column": "x"}, modcsa.InputError, "for a table"),
        (igraph.Graph([(0, 1)], edge_attrs={"weight": [None]}), {}, modcsa.InputError, "is None"),
        (pd.DataFrame({"a": [1, 2], "b": [2, 3], "weight": pd.array([2, None], "Float64")}), {}, modcsa.InputError, "row 1: the weight is missing"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"weight": "w"}, modcsa.InputError, "'w' is not a column"),
        (pd.DataFrame({"a": [1]}), {}, modcsa.InputError, "a column for each end"),
    ],
)
def test_a_bad_graph_is_refused_with_the_cause(graph, keywords, error, message):
    with pytest.raises(error, match=message):
        modcsa.find(graph, **keywords)


@pytest.mark.parametrize("directed", [False, True])
def test_edges_copied_from_igraphs_vectors_are_those_that_it_lists(directed):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph(9, [(0, 1), (5, 2), (2, 5), (3, 3), (8, 0), (4, 7), (0, 1)], directed=directed)
    graph.delete_edges([5])
    graph.add_edges([(7, 6)])
    sources, targets = igraph_edges.copied_ends(graph)
    assert list(zip(sources.tolist(), targets.tolist(), strict=True)) == graph.get_edgelist()


def test_an_unknown_igraph_is_asked_for_its_edges(monkeypatch):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.Famous("Zachary")
    expected = modcsa.find(graph, max_trials=3).membership
    monkeypatch.setattr(igraph, "__igraph_version__", "2.0.0")
    assert igraph_edges.copied_ends(graph) is None
    assert modcsa.find(graph, max_trials=3).membership == expected
