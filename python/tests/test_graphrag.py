"""`hierarchical_clusters` keeps graspologic-native's contract. Each clause is checked against the real package too."""

import inspect
import itertools
from collections import defaultdict

import pytest
from graphs import random_edges

import modcsa
from modcsa.graphrag import hierarchical_clusters

FIELDS = ("node", "cluster", "parent_cluster", "level", "is_final_cluster")
PATH = [("a", "b", 1.0), ("b", "c", 0.1), ("c", "d", 1.0)]
NOISE = [(f"n{source}", f"n{target}", 1.0) for source, target in random_edges(400, 900)]


def clique(nodes):
    return [(source, target, 1.0) for source, target in itertools.combinations(nodes, 2)]


# Four pairs of cliques of five. Beside one heavy edge, modularity cannot tell a pair's cliques apart until it sees the pair alone.
CLIQUES = [[f"{pair}{half}{member}" for member in range(5)] for pair in range(4) for half in "ab"]
PAIRS = [edge for nodes in CLIQUES for edge in clique(nodes)] + [(f"{pair}a0", f"{pair}b0", 1.0) for pair in range(4)] + [("x", "y", 5000.0)]


@pytest.fixture(scope="module")
def theirs(peer):
    return peer("graspologic_native").hierarchical_leiden


@pytest.fixture(params=["modcsa", "graspologic"])
def either(request):
    return hierarchical_clusters if request.param == "modcsa" else request.getfixturevalue("theirs")


def members_of(records):
    members = defaultdict(set)
    for record in records:
        members[record.cluster].add(record.node)
    return {cluster: frozenset(nodes) for cluster, nodes in members.items()}


def without_numbers(records):
    members = members_of(records)
    return {(record.node, members[record.cluster], members.get(record.parent_cluster), record.level, record.is_final_cluster) for record in records}


def test_the_arguments_and_their_defaults_are_the_same(theirs):
    expected = list(inspect.signature(theirs).parameters.values())
    ours = list(inspect.signature(hierarchical_clusters).parameters.values())
    assert [(each.name, each.kind, each.default) for each in ours[: len(expected)]] == [(each.name, each.kind, each.default) for each in expected]
    assert all(each.kind is each.KEYWORD_ONLY for each in ours[len(expected) :])


def test_the_records_describe_a_tree(either):
    records = either(edges=NOISE, max_cluster_size=10, seed=0xDEADBEEF)
    assert type(records) is list and max(record.level for record in records) >= 1
    assert {tuple(type(getattr(record, field)) for field in FIELDS) for record in records} == {(str, int, type(None), int, bool), (str, int, int, int, bool)}
    assert [record.level for record in records] == sorted(record.level for record in records)
    members = members_of(records)
    assert sorted(members) == list(range(len(members)))
    assert len({(record.cluster, record.parent_cluster, record.level, record.is_final_cluster) for record in records}) == len(members)
    by_node = defaultdict(list)
    for record in records:
        by_node[record.node].append(record)
    assert set(by_node) == {end for edge in NOISE for end in edge[:2]}
    for path in by_node.values():
        assert [record.level for record in path] == list(range(len(path)))
        assert [record.parent_cluster for record in path] == [None, *(record.cluster for record in path[:-1])]
        assert [record.is_final_cluster for record in path] == [False] * (len(path) - 1) + [True]
        assert all(len(members[record.cluster]) >= 10 for record in path[:-1])


@pytest.mark.parametrize(("size", "depth"), [(10, 2), (11, 1)])
def test_a_cluster_of_at_least_the_size_is_split(either, size, depth):
    assert 1 + max(record.level for record in either(PAIRS, max_cluster_size=size, seed=1)) == depth


CASES = {
    "two levels": (PAIRS, {"max_cluster_size": 10}),
    "a cluster that is best whole": (PAIRS, {"max_cluster_size": 3}),
    "no least size": (PATH, {"max_cluster_size": 0}),
    "no greatest size": (PAIRS, {"max_cluster_size": 2**32 - 1}),
    "resolution": (PAIRS, {"resolution": 50.0, "iterations": 3}),
    "cpm": (PATH, {"use_modularity": False, "resolution": 2.0}),
    "a pair that is repeated": ([*PATH, ("c", "b", 50.0), ("b", "c", 50.0)], {}),
    "a loop and a weight of zero": ([*PATH, ("z", "z", 1.0), ("p", "q", 0.0)], {}),
    "only weights of zero": ([("p", "q", 0.0)], {}),
    "weights that look like times": ([(source, target, 1.7e9 + 60 * row) for row, (source, target, _) in enumerate(PAIRS)], {}),
    "a negative weight": ([*PATH, ("a", "d", -1.0)], {}),
    "names that look alike": ([("01", "1", 1.0), (" a", "a", 1.0), ("", "NA", 1.0)], {}),
    "a start": (PATH, {"starting_communities": {"a": 0, "b": 0, "c": 1, "d": 1, "gone": 2}}),
}


@pytest.mark.parametrize("case", CASES)
def test_where_the_best_tree_is_plain_the_records_are_the_same(theirs, case):
    edges, keywords = CASES[case]
    assert without_numbers(hierarchical_clusters(edges, seed=1, **keywords)) == without_numbers(theirs(edges, seed=1, **keywords))


@pytest.mark.parametrize(
    ("edges", "keywords", "error"),
    [(PATH, {"resolution": 0.0}, ValueError), (PATH, {"randomness": 0.0}, ValueError), (["abc"], {}, TypeError), ([("a", "b", None)], {}, TypeError)],
)
def test_bad_arguments_raise_the_same_kind_of_error(either, edges, keywords, error):
    with pytest.raises(error):
        either(edges, **keywords)


def test_the_largest_seed_is_taken_and_repeats(either):
    first, second = (either(NOISE, max_cluster_size=10, seed=2**64 - 1) for _ in range(2))
    assert without_numbers(first) == without_numbers(second)


def test_an_empty_graph_gives_an_empty_list():
    assert hierarchical_clusters([]) == hierarchical_clusters(iter(())) == []


def test_finds_keywords_are_passed_on():
    records = hierarchical_clusters(PAIRS, max_cluster_size=10, max_size=3)
    assert max(map(len, members_of(record for record in records if record.is_final_cluster).values())) == 3
    with pytest.raises(modcsa.InputError, match="effort"):
        hierarchical_clusters(PAIRS, effort="great")
