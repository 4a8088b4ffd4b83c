"""The planted objective and the asymmetric signed modularity."""

import networkx as nx
import numpy as np
import pytest

import modcsa


def test_planted_finds_the_cliques_of_a_ring_and_says_what_they_save():
    ring = nx.ring_of_cliques(30, 5)
    result = modcsa.find(ring, objective="planted", effort="quick")

    assert result.n_communities == 30
    assert result.bits_saved == pytest.approx(modcsa.score(ring, dict.fromkeys(ring, 0), objective="planted") - result.score)
    assert modcsa.find(ring, effort="quick").bits_saved is None


def test_planted_asks_for_no_weights_and_then_leaves_the_karate_club_whole():
    with pytest.raises(modcsa.InputError, match=r"is weighted.*weight=None"):
        modcsa.find(nx.karate_club_graph(), objective="planted")
    result = modcsa.find(nx.karate_club_graph(), objective="planted", weight=None)

    assert (result.n_communities, result.bits_saved) == (1, 0)
    assert "saves no bits" in repr(result)


def test_asymmetric_modularity_of_a_correlation_matrix_is_rubinov_and_sporns():
    matrix = np.corrcoef(np.random.default_rng(1).normal(size=(30, 20)))
    matrix = (matrix + matrix.T) / 2
    np.fill_diagonal(matrix, 0)
    result = modcsa.find(matrix, objective="asymmetric-modularity", signed=True, max_trials=4)

    def surplus(weights):
        strengths = weights.sum(axis=1)
        return ((weights - np.outer(strengths, strengths) / weights.sum()) * np.equal.outer(result.labels, result.labels)).sum()

    positive, negative = np.maximum(matrix, 0), np.maximum(-matrix, 0)
    assert result.score == pytest.approx(surplus(positive) / positive.sum() - surplus(negative) / np.abs(matrix).sum(), abs=1e-12)


def test_roles_and_conductance_follow_their_definitions():
    graph = nx.les_miserables_graph()
    result = modcsa.find(graph, roles=True, max_trials=5)
    to_communities = nx.to_numpy_array(graph) @ np.eye(result.n_communities)[result.labels]
    table = result.to_pandas().assign(inside=to_communities[np.arange(len(graph)), result.labels])
    z_scores = table.groupby("community")["inside"].transform(lambda inside: (inside - inside.mean()) / (inside.std(ddof=0) or 1))

    assert result.roles.participation == pytest.approx(1 - (to_communities**2).sum(axis=1) / to_communities.sum(axis=1) ** 2, abs=1e-6)
    assert table["within_z"].to_numpy() == pytest.approx(z_scores.to_numpy(), abs=1e-6)
    for row in modcsa.score(graph, result.membership, details=True).details:
        assert row["conductance"] == pytest.approx(nx.conductance(graph, result.communities[row["community"]], weight="weight"))


def test_a_modularity_matrix_is_optimised_as_cpm_at_resolution_zero():
    weights = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    matrix = (weights - np.outer(weights.sum(axis=1), weights.sum(axis=0)) / weights.sum()) / weights.sum()
    result = modcsa.find(matrix, signed=True, objective="cpm", resolution=0, diagonal="drop")

    assert 2 * result.score + matrix.trace() == pytest.approx(0.4197896)
    assert matrix[result.labels[:, None] == result.labels].sum() == pytest.approx(0.4197896)
