"""Significance and robustness, with the command as the judge."""

import networkx as nx
import pytest
from graphs import random_edges, write

import modcsa


def test_the_figures_are_the_commands(command, tmp_path):
    edges = random_edges(40, 100)
    expected = command("run", write(tmp_path / "graph.edges", edges), "--max-trials", 4, "--significance", 9, "--robustness", 5)
    result = modcsa.find(edges, max_trials=4, significance=9, robustness=5)
    for key in ("nulls", "mean", "deviation", "z", "p", "score"):
        assert getattr(result.significance, key) == expected["significance"][key]
    assert result.significance.null_scores.tolist() == expected["significance"]["nullScores"]
    assert dict(zip(map(str, result.nodes), result.robustness.nodes.tolist(), strict=True)) == expected["robustness"]["nodes"]
    table = result.to_pandas()
    assert table.groupby("community")["robustness"].mean().to_dict() == pytest.approx(result.robustness.communities, abs=1e-5)
    assert table["community_robustness"].tolist() == [result.robustness.communities[label] for label in result.labels]


def test_a_callback_follows_the_nulls_and_can_end_them():
    def has_ten(progress):
        return progress.further_searches is not None and progress.further_searches[0] > 10

    result = modcsa.find(nx.karate_club_graph(), max_trials=20, significance=100_000, callback=has_ten)
    assert 0 < result.significance.nulls < 100_000


def test_a_batch_refuses_them():
    with pytest.raises(modcsa.InputError, match=r"robustness .* single run"):
        modcsa.find_each([[(1, 2)]], robustness=3)
