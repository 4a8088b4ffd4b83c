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
