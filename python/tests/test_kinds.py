"""Signed, two-mode and layered networks and size limits, against scores computed here from their definitions."""

import itertools

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa

SIGNED = [edge for edge in weighted(random_edges(40, 150), low=-1.5) if edge[0] != edge[1]]
TIES = weighted([sorted(edge) for edge in random_edges(40, 150)])
LAYERED = pd.DataFrame([(*edge, ["t10", "t2", "t1"][row % 3]) for row, edge in enumerate(TIES)], columns=["u", "v", "weight", "t"])


def surplus(matrix, labels):
    strengths = matrix.sum(axis=1)
    return ((matrix - np.outer(strengths, strengths) / matrix.sum()) * np.equal.outer(labels, labels)).sum() / 2


def test_a_correlation_matrix_loses_its_diagonal():
    rng = np.random.default_rng(1)
    matrix = pd.DataFrame(rng.normal(size=(60, 1)) * [1, 1, 1, -1, -1] + rng.normal(size=(60, 5)), columns=list("abcde")).corr()
    with pytest.warns(modcsa.InputWarning, match="diagonal was dropped"):
        result = modcsa.find(matrix, signed=True)
    values = matrix.to_numpy() - np.eye(5)
    assert result.communities == [{"a", "b", "c"}, {"d", "e"}]
    assert result.score == pytest.approx((surplus(values.clip(0), result.labels) - surplus((-values).clip(0), result.labels)) / (np.abs(values).sum() / 2))


def test_two_mode_networks_agree_in_every_form():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    matrix = nx.bipartite.biadjacency_matrix(graph, women, events).toarray()
    result = modcsa.find(graph, bipartite=True)
    rows, columns = ([result.membership[node] for node in side] for side in (women, events))
    assert result.score == pytest.approx(((matrix - np.outer(matrix.sum(1), matrix.sum(0)) / 89) * np.equal.outer(rows, columns)).sum() / 89)
    named = {(node, int(node in events)): label for node, label in result.membership.items()}
    table = pd.DataFrame([edge if edge[0] in women else edge[::-1] for edge in graph.edges], columns=["woman", "event"])
    for same in (table, pd.crosstab(table["woman"], table["event"]), table.itertuples(index=False)):
        assert modcsa.find(same, bipartite=True).membership == named
    for same in (matrix, sp.csr_array(matrix), igraph.Graph.Biadjacency(matrix.tolist())):
        assert modcsa.score(same, rows + columns, bipartite=True) == pytest.approx(result.score)
    assert modcsa.sweep(graph, [1], bipartite=True)[0].scores[1] == pytest.approx(result.score)
    for same in (graph, table):
        with pytest.warns(modcsa.InputWarning, match="bipartite=True"):
            assert modcsa.find(same).score == modcsa.find(graph, bipartite=False).score != pytest.approx(result.score)


def test_user_1_is_not_item_1():
    result = modcsa.find([(1, 2), (2, 1)], bipartite=True)
    assert result.communities == [{(1, 0), (2, 1)}, {(2, 0), (1, 1)}]
    assert result.to_pandas().columns.tolist() == ["node", "side", "community"]


@pytest.mark.parametrize("ordered", [False, True])
def test_layers_score_by_their_definition(ordered):
    layers = {name: nx.from_pandas_edgelist(LAYERED[LAYERED["t"] == name], "u", "v", "weight", nx.MultiGraph) for name in ("t1", "t2", "t10")}
    result = modcsa.find(layers, coupling=0.3, ordered=ordered, max_trials=10)
    states = result.membership
    assert set(states) == {(node, name) for name, graph in layers.items() for node in graph}
    inside = sum(
        graph.size("weight") * nx.community.modularity(graph, [{node for node, layer in community if layer == name} for community in result.communities])
        for name, graph in layers.items()
    )
    coupled = itertools.pairwise(layers) if ordered else itertools.combinations(layers, 2)
    pairs = [states[node, one] == states[node, other] for one, other in coupled for node in layers[one] if node in layers[other]]
    assert result.score == pytest.approx((inside + 0.3 * sum(pairs)) / (LAYERED["weight"].sum() + 0.3 * len(pairs)))
    assert modcsa.find(LAYERED, layer_column="t", coupling=0.3, ordered=ordered, max_trials=10).membership == states
    matrices = [nx.to_scipy_sparse_array(nx.compose(nx.empty_graph(40, nx.MultiGraph), graph), range(40)) for graph in layers.values()]
    by_number = {(node, list(layers).index(name)): label for (node, name), label in states.items()}
    assert modcsa.score(matrices, by_number, coupling=0.3, ordered=ordered) == pytest.approx(result.score)


def test_a_nodes_label_holds_for_all_its_states():
    layers = {"work": TRIANGLES, "home": TRIANGLES[:3]}
    states = modcsa.find(layers, fixed={"a": 0, "z": 0, ("b", "home"): 1}).membership
    assert states["a", "work"] == states["a", "home"] == states["z", "work"] != states["b", "home"]


def test_a_window_cuts_times_into_ordered_layers():
    seconds = np.arange(len(LAYERED)) * 80 + 7200
    expected = modcsa.find(LAYERED.assign(t=seconds // 3600), layer_column="t", ordered=True, max_trials=5)
    dates = pd.to_datetime(seconds, unit="s")
    for times, window in ((seconds, 3600), (seconds, "1h"), (dates, "60m"), (dates.tz_localize("UTC"), pd.Timedelta("1h"))):
        result = modcsa.find(LAYERED.assign(t=times), layer_column="t", window=window, max_trials=5)
        assert (result.score, result.labels.tolist()) == (expected.score, expected.labels.tolist())
    assert result.nodes[0][1] == pd.Timestamp("1970-01-01 02:00", tz="UTC")


@pytest.mark.parametrize("window", ["1w", "2mo", "1y", "36h"])
def test_windows_are_the_commands(command, tmp_path, window):
    table = LAYERED.assign(t=np.arange(len(LAYERED)) * (50_000 if window[-1] in "wh" else 400_000) + 1_700_000_000)
    file = write(tmp_path / "graph.tsv", table.itertuples(index=False), ["source", "target", "weight", "t"])
    expected = command("run", file, "--layer-column", "t", "--window", window, "--max-trials", 3)
    result = modcsa.find(table, layer_column="t", window=window, max_trials=3)
    assert (result.score, len(result.nodes)) == (expected["score"], len(expected["layerMembership"]))


def test_repeats_that_cancel_leave_no_state():
    assert modcsa.find({"a": [(1, 2, 1), (2, 1, -1), (3, 4, 1)], "b": [(1, 2, -1)]}, signed=True).nodes == [(3, "a"), (4, "a"), (1, "b"), (2, "b")]


def test_size_limits_hold():
    graph = nx.karate_club_graph()
    assert max(map(len, modcsa.find(graph, max_size=6, max_trials=20).communities)) <= 6
    assert min(map(len, modcsa.find(graph, min_size=10, max_trials=20).communities)) >= 10
    assert {plateau.n_communities for plateau in modcsa.sweep(graph, [0.1, 5], communities=3, max_trials=20)} == {3}


def test_each_kind_has_the_commands_membership(command, tmp_path):
    def run(rows, header, *flags):
        return command("run", write(tmp_path / "graph.tsv", rows, header), "--max-trials", 4, *flags)

    header = ["source", "target", "weight"]
    assert run(SIGNED, header, "--signed")["membership"] == {str(node): label for node, label in modcsa.find(SIGNED, signed=True, max_trials=4).membership.items()}
    edges = weighted(random_edges(40, 150))
    expected = {(int(row["node"]), int(row["side"] == "right")): row["community"] for row in run(edges, header, "--bipartite")["sideMembership"]}
    assert modcsa.find(edges, bipartite=True, max_trials=4).membership == expected
    rows = run(LAYERED.itertuples(index=False), [*header, "t"], "--layer-column", "t", "--ordered")["layerMembership"]
    assert modcsa.find(LAYERED, layer_column="t", ordered=True, max_trials=4).membership == {(int(row["node"]), row["layer"]): row["community"] for row in rows}


@pytest.mark.parametrize(
    ("graph", "keywords", "message"),
    [
        (SIGNED, {"signed": True, "objective": "map"}, "signed|negative"),
        (SIGNED, {"signed": True, "weight": None}, "contradict"),
        (nx.Graph([(0, 1), (1, 2), (3, 4)]), {"bipartite": True}, "no attribute 'bipartite'"),
        (igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"type": [True, True, False]}), {"bipartite": True}, "stays on one side"),
        (TRIANGLES, {"bipartite": True, "directed": True}, "no direction"),
        (LAYERED, {"bipartite": True, "layer_column": "t"}, "two-mode"),
        (TRIANGLES, {"coupling": 2}, "layer"),
        ([nx.path_graph(3), nx.DiGraph([(0, 1)])], {}, "Some layers are directed"),
        ([np.eye(2), np.eye(3)], {}, "different numbers of nodes"),
        ([np.zeros((2, 2))], {}, "No layer has an edge"),
        (LAYERED[["u", "v"]], {"window": "1h"}, "column"),
        (LAYERED, {"window": "1h", "layer_column": "t"}, "times that are all numbers, or dates"),
        (LAYERED, {"window": "soon", "layer_column": "t"}, "window must be"),
        (TRIANGLES, {"max_size": 2, "communities": 2}, "max_size"),
    ],
)
def test_a_combination_without_meaning_is_refused(graph, keywords, message):
    with pytest.raises(modcsa.InputError, match=message):
        modcsa.find(graph, **keywords)


def test_nodes_that_read_alike_stay_apart_in_layers():
    assert modcsa.read([nx.path_graph([1, 2]), nx.path_graph(["1", "2"])]).nodes == [(1, 0), (2, 0), ("1", 1), ("2", 1)]
