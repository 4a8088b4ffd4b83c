import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import modcsa

CLUB = nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"n{(7 * node) % 34}")
SIZES = dict(zip(CLUB, np.random.default_rng(1).integers(1, 6, 34).tolist(), strict=True))
CPM = {"objective": "cpm", "resolution": 0.05, "max_trials": 200}


@pytest.fixture(scope="module")
def found():
    return modcsa.find(CLUB, node_sizes=SIZES, **CPM)


def test_every_way_of_giving_sizes_agrees(found, command, tmp_path):
    assert found.membership != modcsa.find(CLUB, **CPM).membership
    with_attribute = CLUB.copy()
    nx.set_node_attributes(with_attribute, SIZES, "people")
    table = pd.DataFrame({"node": list(SIZES), "people": list(SIZES.values())})
    edges = nx.to_pandas_edgelist(CLUB)
    for result in (
        modcsa.find(CLUB, node_sizes=list(SIZES.values()), **CPM),
        modcsa.find(CLUB, node_sizes=pd.Series(SIZES).sort_index(), **CPM),
        modcsa.find(with_attribute, node_sizes="people", **CPM),
        modcsa.find(edges, nodes=table, node_sizes="people", **CPM),
        *modcsa.find_each([CLUB], node_sizes=SIZES, **CPM),
    ):
        assert (result.membership, result.score) == (found.membership, found.score)

    edges.to_csv(tmp_path / "edges.csv", index=False)
    table.to_csv(tmp_path / "nodes.csv", index=False)
    flags = ["--nodes", tmp_path / "nodes.csv", "--node-sizes", "people", "--objective", "cpm", "--resolution", 0.05, "--max-trials", 200]
    assert command("run", tmp_path / "edges.csv", *flags)["membership"] == found.membership


@pytest.mark.parametrize("directed", [False, True])
def test_scores_are_leidenalgs(peer, directed):
    graph = peer("igraph").Graph.Famous("Zachary")
    if directed:
        graph.to_directed("acyclic")
    sizes = list(SIZES.values())
    leidenalg = peer("leidenalg")
    theirs = leidenalg.CPMVertexPartition(graph, node_sizes=sizes, resolution_parameter=0.02)
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(1)
    optimiser.optimise_partition(theirs, n_iterations=-1)
    options = {"objective": "cpm", "resolution": 0.02, "node_sizes": sizes}
    score = modcsa.score(graph, theirs.membership, **options)
    assert score == pytest.approx(theirs.quality() / (1 if directed else 2))
    assert modcsa.find(graph, **options).score >= score - 1e-9


def test_the_best_partition_is_igraphs_with_fractional_vertex_weights(peer):
    graph = peer("igraph").Graph.Famous("Zachary")
    sizes = [size * 0.37 for size in SIZES.values()]
    options = {"objective": "cpm", "resolution": 0.1, "node_sizes": sizes}
    random.seed(1)
    runs = [graph.community_leiden("CPM", resolution=0.1, node_weights=sizes, n_iterations=10) for _ in range(100)]
    assert modcsa.find(graph, **options).score == pytest.approx(max(modcsa.score(graph, run.membership, **options) for run in runs))


def test_sweeps_and_checkpoints_honour_sizes(found, tmp_path):
    plateaus = modcsa.sweep(CLUB, [0.05, 0.1], objective="cpm", node_sizes=SIZES, max_trials=200)
    assert found.membership in [plateau.membership for plateau in plateaus]
    saved = tmp_path / "saved"
    modcsa.find(CLUB, node_sizes=SIZES, checkpoint=saved, **{**CPM, "max_trials": 20})
    assert modcsa.find(CLUB, node_sizes=SIZES, checkpoint=saved, **CPM).membership == found.membership
    with pytest.raises(modcsa.InputError, match="graph"):
        modcsa.find(CLUB, node_sizes={**SIZES, "n0": 9}, checkpoint=saved, **CPM)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"node_sizes": [1, 2]}, "has 2 values, and the graph has 34 nodes"),
        ({"node_sizes": {"n0": 1}}, "no size for the node 'n7'"),
        ({"node_sizes": {**SIZES, "n7": -1}}, "the node 'n7' has the size -1"),
        ({"node_sizes": {**SIZES, "n7": "2"}}, "not a real number"),
        ({"node_sizes": np.ma.masked_equal(range(34), 3)}, "not a real number"),
        ({"node_sizes": pd.Series([1, 2], ["n0", "n0"])}, "'n0' more than once"),
        ({"node_sizes": "people"}, "no column or attribute 'people'"),
        ({"node_sizes": "club"}, "which is not a number"),
        ({"node_sizes": SIZES, "objective": "modularity"}, "is for objective='cpm'"),
        ({"node_sizes": SIZES, "prove": 1}, "no bound"),
    ],
)
def test_bad_sizes_are_refused_by_name(options, message):
    with pytest.raises(modcsa.InputError, match=f"^(?=.*node_sizes).*{message}"):
        modcsa.find(CLUB, **{**CPM, **options})


def test_networkxs_pairs_are_sizes_by_node():
    club = nx.karate_club_graph()
    as_modularity = {"objective": "cpm", "resolution": 1 / 156, "weight": None}
    assert modcsa.find(club, node_sizes=club.degree, **as_modularity).membership == modcsa.find(club, weight=None).membership
