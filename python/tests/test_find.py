import datetime
import inspect
import pickle
import runpy

import numpy as np
import pytest
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa

EDGES = random_edges(150, 400)


def test_a_result_describes_one_partition_in_every_form():
    result = modcsa.find([*TRIANGLES, ("z", "w")])
    assert result.communities == [{"x", "y", "z", "w"}, {"a", "b", "c"}]
    assert result.membership == {"a": 1, "b": 1, "c": 1, "x": 0, "y": 0, "z": 0, "w": 0}
    assert (result.nodes, result.labels.tolist()) == (list("abcxyzw"), [1, 1, 1, 0, 0, 0, 0])
    assert result.score == pytest.approx(7 / 8 - (7**2 + 9**2) / 16**2)
    assert (result.objective, result.resolution, result.method, result.seed, result.stop_reason) == ("modularity", 1, "csa", 1, "converged")
    assert pickle.loads(pickle.dumps(result)).membership == result.membership


def test_a_graph_without_edges_has_no_score():
    assert (modcsa.find([]).score, modcsa.find([]).communities) == (None, [])
    result = modcsa.find(np.zeros((3, 3)), stability=True)
    assert (result.score, result.communities, result.stop_reason) == (None, [{0}, {1}, {2}], "no_edges")


@pytest.mark.parametrize(
    ("name", "keywords", "flags"),
    [
        (lambda node: node, {}, []),
        (lambda node: node - 70, {"resolution": 2}, ["--resolution", 2]),
        (lambda node: f"{'nÑ名'[node % 3]}{node}", {"directed": True, "objective": "map"}, ["--directed", "--objective", "map"]),
    ],
)
def test_the_membership_is_the_commands(command, tmp_path, name, keywords, flags):
    edges = [(name(source), name(target), weight) for source, target, weight in weighted(EDGES)]
    expected = command("run", write(tmp_path / "graph.tsv", edges, ["source", "target", "weight"]), "--seed", 7, "--max-trials", 6, "--stability", *flags)
    result = modcsa.find(reversed(edges), seed=7, max_trials=6, stability=True, **keywords)
    assert {str(node): label for node, label in result.membership.items()} == expected["membership"]
    assert dict(zip(map(str, result.nodes), result.stability, strict=True)) == expected["stability"]
    assert (result.score, result.still_improving) == (expected["score"], expected["stillImproving"])
    assert modcsa.find(edges, seed=8, max_trials=6, **keywords).membership != result.membership


def test_workers_and_time_limits_do_not_steer():
    timed = modcsa.find(EDGES, time_limit=datetime.timedelta(seconds=0.2), workers=3)
    assert timed.stop_reason == "time_limit"
    assert modcsa.find(EDGES, max_trials=timed.trials, workers=1).membership == timed.membership


def test_a_quick_search_does_not_claim_to_have_converged():
    quick, normal = modcsa.find(EDGES, effort="quick"), modcsa.find(EDGES)
    assert quick.trials < normal.trials and quick.score <= normal.score
    assert quick.still_improving and repr(quick).endswith("nodes, still improving>")
    assert not modcsa.find(TRIANGLES).still_improving


def test_methods_parameters_are_keywords():
    assert modcsa.find(EDGES, method="paper", bank_size=4, max_trials=20).labels.tolist() != modcsa.find(EDGES, method="paper", max_trials=20).labels.tolist()
    assert modcsa.find(TRIANGLES, method="sa", cooling=np.float32(0.5), seed=np.int64(3)).n_communities == 2


def test_typed_keywords_are_the_catalogues(root):
    writer = runpy.run_path(str(root / "python/write_catalogue.py"))
    assert writer["PATH"].read_text(encoding="utf-8") == writer["source"](), "Run python/write_catalogue.py."
    assert set(modcsa.describe_options()) < set(inspect.signature(modcsa.find).parameters)
    assert set(modcsa.GraphOptions.__annotations__) == modcsa._inputs.reading.KEYWORDS


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"resolutoin": 1}, TypeError, "Did you mean 'resolution'"),
        ({"random_state": 1}, TypeError, "Did you mean 'seed'"),
        ({"resolution": "1"}, TypeError, "resolution must be a number"),
        ({"resolution": float("nan")}, modcsa.InputError, "resolution: expected a number"),
        ({"max_trials": 0}, modcsa.InputError, "max_trials: expected"),
        ({"max_trials": 2.5}, modcsa.InputError, "max_trials: expected"),
        ({"seed": True}, TypeError, "seed must be a whole number"),
        ({"seed": 2**70}, modcsa.InputError, "seed: expected"),
        ({"time_limit": -1}, modcsa.InputError, "time_limit: expected"),
        ({"objective": "cpm"}, modcsa.InputError, "needs a resolution"),
        ({"objective": "\ud800\0"}, modcsa.InputError, "objective"),
        ({"method": "sa", "bank_size": 4}, modcsa.InputError, "bank_size"),
        ({"workers": 0}, modcsa.InputError, "workers must be"),
        ({"weight": True}, TypeError, "weight names"),
        ({"directed": "no"}, TypeError, "directed must be True or False"),
        ({"token": "x"}, modcsa.InputError, "need server"),
        ({"callback": 3}, TypeError, "callback must be"),
        ({"fixed": {"q": 1}}, modcsa.InputError, "fixed lists only 1 node that the graph lacks: 'q'"),
        ({"initial": [0, 1]}, modcsa.InputError, "initial has 2 labels, and needs 6"),
        ({"initial": [{"a", "b"}, {"b"}]}, modcsa.InputError, "'b' in two communities"),
    ],
)
def test_a_bad_option_is_named_as_a_keyword(keywords, error, message):
    with pytest.raises(error, match=message):
        modcsa.find(TRIANGLES, **keywords)


@pytest.mark.parametrize("fixed", [{"a": "p", "z": "p", "b": "q"}, [{"a", "z"}, {"b"}], [0, 1, None, -1, np.nan, 0]])
def test_fixed_nodes_keep_their_grouping(fixed):
    membership = modcsa.find(TRIANGLES, fixed=fixed).membership
    assert membership["a"] == membership["z"] != membership["b"]


def test_an_initial_partition_is_never_lost():
    good = modcsa.find(EDGES, max_trials=300)
    assert modcsa.find(EDGES, max_trials=2, seed=5).score < good.score
    for initial in (good, good.labels, good.communities, good.membership, [good, {0: 1}], [good.communities], [good.labels.tolist()]):
        assert modcsa.find(EDGES, max_trials=2, seed=5, initial=initial).score >= good.score - 1e-12


def test_alternatives_are_scored_and_measured():
    result = modcsa.find(EDGES, max_trials=60, alternatives=2)
    assert len(result.alternatives) == 2
    for other in result.alternatives:
        assert other.score == pytest.approx(modcsa.score(EDGES, other))
        assert other.distance == pytest.approx(modcsa.compare(result, other).vi, abs=1e-5)


def test_partition_density_groups_the_edges_as_they_were_given():
    edges = [("z", "m"), ("b", "a"), ("m", "y"), ("a", "m"), ("y", "z"), ("m", "b"), ("a", "b")]
    result = modcsa.find(edges, objective="partition-density")
    assert result.nodes == edges[:-1]
    assert sorted(map(sorted, result.communities)) == [[("a", "m"), ("b", "a"), ("m", "b")], [("m", "y"), ("y", "z"), ("z", "m")]]
    assert modcsa.score(edges, {edge[::-1]: label for edge, label in result.membership.items()}, objective="partition_density") == result.score == 1


def test_score_needs_every_node():
    assert modcsa.score(TRIANGLES, ["p", "p", "p", -1, -1, -1], resolution=2) == pytest.approx(6 / 7 - 1)
    with pytest.raises(modcsa.InputError, match="Missing, 1 node: 'z'"):
        modcsa.score(TRIANGLES, [{"a", "b", "c"}, {"x", "y"}])
    with pytest.raises(TypeError, match="'seed'"):
        modcsa.score(TRIANGLES, [0] * 6, seed=1)


def test_compare_matches_nodes_by_name_and_labels_by_position():
    assert modcsa.compare([0, 0, 1, 1], np.array(["p", "q", "p", "q"])) == modcsa.Comparison(pytest.approx(2 * np.log(2)), 0, pytest.approx(1 / 3), -0.5)
    assert modcsa.compare({"a": 1, "b": 1, "c": 2}, iter([{"c"}, {"b", "a"}])).vi == 0
    assert modcsa.compare([{2}, {0, 1}], [5, 5, 6]).vi == 0
    for other, message in (([1, 1, 2], "cannot be matched"), ({"a": 1, "b": 1}, "'c'. shared=True"), ({"a": 1, "d": 1}, "second partition: 'd'")):
        with pytest.raises(modcsa.InputError, match=message):
            modcsa.compare([{"a", "b"}, {"c"}], other)


def test_a_sweep_finds_where_partitions_cross():
    sweep = modcsa.sweep(TRIANGLES, [1, 0.1, 0.2, 2], max_trials=30)
    assert [(plateau.n_communities, list(plateau.scores)) for plateau in sweep] == [(1, [0.1, 0.2]), (2, [1, 2])]
    assert 2 / 7 - 1e-5 < sweep[0].end <= 2 / 7 <= sweep[1].start < 2 / 7 + 1e-5
    assert sweep[0].verdict == "trivial" and sweep[0].description_length < sweep[1].description_length
    assert sweep.complete and sweep[1].scores[1] == pytest.approx(5 / 14)
    with pytest.raises(modcsa.InputError, match="resolution"):
        modcsa.sweep(TRIANGLES, [1, float("nan")])
    with pytest.raises(TypeError, match="resolutions must be numbers"):
        modcsa.sweep(TRIANGLES, 1)
