import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import random_edges

import modcsa
from modcsa.graphrag import hierarchical_clusters


def cliques(*names):
    return [(f"{name}{first}", f"{name}{second}") for name in names for first in range(4) for second in range(first)]


def follow(graph, previous, **options):
    return modcsa.find(graph, previous=previous, max_trials=5, **options)


def statuses(changes):
    return {number: change.status for number, change in changes.communities.items()}


def test_a_chain_keeps_numbers_and_labels_and_never_reuses_a_number(tmp_path):
    first = modcsa.find(cliques("a", "b", "c"), max_trials=5)
    assert first.changes is None
    first.community_labels[1] = "B cells"
    second = follow(cliques("a", "b"), first)
    third = follow(cliques("b", "d"), follow(cliques("a", "b"), second))
    assert statuses(second.changes) == {0: "unchanged", 1: "unchanged", 2: "gone"}
    assert statuses(third.changes) == {0: "gone", 1: "unchanged", 3: "new"}
    assert (third.n_communities, third.community_numbers, third.community_labels) == (2, [1, 3], {1: "B cells"})
    assert [min(community) for community in third.communities] == ["b0", "d0"]
    assert third.changes.to_pandas()["status"].tolist() == ["gone", "unchanged", "new"]
    third.save(tmp_path / "third.json")
    assert json.loads((tmp_path / "third.json").read_text())["changes"]["nextNumber"] == 4
    for stored in (tmp_path / "third.json", third.to_pandas()):
        again = follow(cliques("b", "d"), stored)
        assert (again.membership, again.community_labels) == (third.membership, third.community_labels)
    assert modcsa.score(cliques("b", "d"), third) == third.score


@pytest.mark.parametrize(
    ("previous", "numbers", "labels"),
    [
        ({"a0": 7, "b0": 3, "left": 9}, (7, 3, 10), {}),
        (pd.Series({"a0": 7, "b0": 3, "c0": None}), (7, 3, 8), {}),
        ({"a0": "NA", "a1": "NA", "b0": "5", "c0": ""}, (6, 5, 7), {6: "NA"}),
        ([{"b0"}, {"a0"}], (1, 0, 2), {}),
        (np.array([4] * 4 + [-1] * 4 + [2] * 4), (4, 5, 2), {}),
    ],
)
def test_any_form_of_partition_is_a_previous_one(previous, numbers, labels):
    result = follow(cliques("a", "b", "c"), previous)
    assert (tuple(result.membership[node] for node in ("a3", "b3", "c3")), result.community_labels) == (numbers, labels)


def test_objects_without_names_and_layers_are_found_again():
    nodes = [object() for _ in range(6)]
    first = modcsa.find(nx.Graph([nodes[:2], nodes[2:4]]), max_trials=5)
    second = follow(nx.Graph([nodes[4:], nodes[2:4]]), first)
    assert (second.membership[nodes[2]], second.membership[nodes[4]], second.changes.departed) == (1, 2, 2)
    layered = modcsa.find([nx.Graph(cliques("a", "b")), nx.Graph(cliques("b"))], max_trials=5)
    later = follow([nx.Graph(cliques("b")), nx.Graph(cliques("b", "c"))], layered)
    assert statuses(later.changes) == {0: "unchanged", 1: "gone", 2: "new"}


def test_what_takes_no_previous_partition_says_so():
    with pytest.raises(modcsa.InputError, match="wrong file for previous"):
        follow(cliques("a"), {"x": 0})
    with pytest.raises(modcsa.InputError, match="find_each takes no previous"):
        modcsa.find_each([cliques("a")], previous={"a0": 0})
    with pytest.raises(TypeError, match="previous"):
        modcsa.sweep(cliques("a"), [1], previous={"a0": 0})


def test_compare_gives_the_searchs_account_in_every_level():
    edges = random_edges(300, 600)
    options = {"nested": True, "leaf_size": 6, "effort": "quick"}
    first = modcsa.find(edges[:-12], **options)
    second = modcsa.find(edges[12:], previous=first, **options)
    compared = modcsa.compare(first, second, shared=True, nested=True).changes
    assert compared.sublevels == second.changes.sublevels != []
    assert {number: change._replace(second=None) for number, change in compared.communities.items()} == second.changes.communities
    kept = {frozenset(leaf) for leaf in first.level(first.depth).communities} & {frozenset(leaf) for leaf in second.level(second.depth).communities}
    assert kept and all(first.level(first.depth).membership[min(leaf)] == second.level(second.depth).membership[min(leaf)] for leaf in kept)
    named = modcsa.compare(["T", "T", "B", 1, "1"], [5, 5, 6, 6, 6]).changes.communities
    assert [(change.label, change.second) for change in named.values() if change.status == "unchanged"] == [("T", 5)]


def test_graphrags_clusters_keep_their_numbers():
    def members(records):
        clusters = {}
        for record in records:
            clusters.setdefault((record.cluster, record.level), set()).add(record.node)
        assert len({cluster for cluster, _ in clusters}) == len(clusters)
        return {(frozenset(nodes), level): cluster for (cluster, level), nodes in clusters.items()}

    edges = [(str(u), str(v), 1.0) for u, v in random_edges(300, 600)]
    first = hierarchical_clusters(edges[:-12], max_cluster_size=7)
    second = hierarchical_clusters(edges[12:], max_cluster_size=7, previous=first)
    before, after = members(first), members(second)
    kept = before.keys() & after.keys()
    assert len(kept) > 10 and all(before[cluster] == after[cluster] for cluster in kept)
    for stored in (pd.DataFrame(first), json.loads(json.dumps(first))):
        assert hierarchical_clusters(edges[12:], max_cluster_size=7, previous=stored) == second
    # Leaves that are divided now must not share their numbers with their parts.
    assert len(members(hierarchical_clusters(edges, max_cluster_size=3, previous=second))) > len(after)
    with pytest.raises(modcsa.InputError, match="all the records"):
        hierarchical_clusters(edges, previous=[record for record in first if record.is_final_cluster])
