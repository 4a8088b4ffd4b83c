"""find_each, with find as the judge."""

import itertools
import pickle
import signal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from graphs import TRIANGLES, random_edges, weighted

import modcsa

GRAPHS = [random_edges(20 + size, 50 + size) for size in range(5)]
NEGATIVE = [("a", "b", -1.0)]


def essence(result):
    stability = None if result.stability is None else result.stability.tolist()
    alternatives = [other.membership for other in result.alternatives]
    return list(result.nodes), result.membership, result.score, result.trials, result.notes, stability, alternatives, result.optimal


def alone(graphs, **options):
    return [essence(modcsa.find(graph, **options)) for graph in graphs]


def test_every_kind_of_input_gives_the_result_of_a_single_call(tmp_path):
    path = tmp_path / "edges.csv"
    pd.DataFrame(GRAPHS[0], columns=["source", "target"]).to_csv(path, index=False)
    club = nx.karate_club_graph()
    graphs = [
        *(club, igraph.Graph.Famous("Zachary"), nx.to_numpy_array(club), sp.csr_array(nx.to_numpy_array(club))),
        *(weighted(GRAPHS[1]), pd.DataFrame(TRIANGLES, columns=["from", "to"]), path, modcsa.read(GRAPHS[2]), nx.empty_graph(3)),
        {"may": GRAPHS[0], "june": GRAPHS[1]},
        igraph.Graph.Ring(30_000),
    ]
    expected = alone(graphs, max_trials=3, seed=4)
    assert list(map(essence, modcsa.find_each(graphs, max_trials=3, seed=4))) == expected
    assert list(map(essence, modcsa.find_each(iter(graphs), max_trials=3, seed=4, workers=1))) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"effort": "quick"},
        {"max_trials": 9, "stability": True, "alternatives": 2},
        {"max_trials": 4, "objective": "partition-density", "weight": None},
        {"max_trials": 4, "fixed": {0: "p", 1: "q"}, "initial": {0: 0, 2: 0}, "max_size": 8},
        {"max_trials": 4, "prove": 60},
    ],
)
def test_options_hold_for_every_graph(options):
    graphs = [nx.karate_club_graph(), nx.ring_of_cliques(3, 4)]
    assert list(map(essence, modcsa.find_each(graphs, **options))) == alone(graphs, **options)


def test_the_results_have_the_shape_of_the_graphs():
    first, second = (modcsa.find(graph, max_trials=2).score for graph in GRAPHS[:2])
    for make in (list, tuple):
        results = modcsa.find_each(make(GRAPHS[:2]), max_trials=2)
        assert type(results) is make and [result.score for result in results] == [first, second]
    results = modcsa.find_each({"z": GRAPHS[0], (1, 2): GRAPHS[1]}, max_trials=2)
    assert [(name, result.score) for name, result in results.items()] == [("z", first), ((1, 2), second)]
    assert (modcsa.find_each([]), modcsa.find_each({}), list(modcsa.find_each(iter([])))) == ([], {}, [])


def test_a_result_can_be_saved_and_drawn(tmp_path):
    modcsa.find_each([TRIANGLES], max_trials=5)[0].save(tmp_path / "each.tsv")
    modcsa.find(TRIANGLES, max_trials=5).save(tmp_path / "one.tsv")
    assert (tmp_path / "each.tsv").read_text() == (tmp_path / "one.tsv").read_text()
    assert modcsa.find_each([TRIANGLES], max_trials=5)[0].figure().svg == modcsa.find(TRIANGLES, max_trials=5).figure().svg


def test_a_bad_graph_is_named_and_loses_no_other():
    graphs = {"first": GRAPHS[0], "negative": NEGATIVE, "number": 7, "too small": [(1, 2)], "last": GRAPHS[1]}
    with pytest.warns(modcsa.InputWarning, match="'negative' has no result: .* signed=True.* 'number', 'too small'"):
        results = modcsa.find_each(graphs, max_trials=2, communities=3)
    assert [name for name, result in results.items() if not result] == ["negative", "number", "too small"]
    assert [essence(results["first"]), essence(results["last"])] == alone(GRAPHS[:2], max_trials=2, communities=3)
    assert isinstance(results["number"].error, TypeError) and pickle.loads(pickle.dumps(results["number"])).name == "number"
    with pytest.raises(modcsa.InputError, match="'negative' has no result"):
        results["negative"].membership  # noqa: B018

    summary = modcsa.summarize(results).set_index("graph")
    assert summary["error"].notna().tolist() == [False, True, True, True, False]
    assert summary.loc["last", ["score", "communities"]].tolist() == [results["last"].score, 3]


@pytest.mark.parametrize(
    ("graphs", "options", "error", "words"),
    [
        (nx.path_graph(3), {}, TypeError, "one graph"),
        ("subjects.csv", {}, TypeError, "one path"),
        (GRAPHS, {"group_column": "day"}, TypeError, "one table"),
        (iter(GRAPHS), {"resolution": -1}, modcsa.InputError, "resolution"),
        (GRAPHS, {"signed": True, "weight": None}, modcsa.InputError, "contradict"),
        (GRAPHS, {"sead": 1}, TypeError, "seed"),
    ],
)
def test_a_mistake_in_the_call_raises_at_once(graphs, options, error, words):
    with pytest.raises(error, match=words):
        modcsa.find_each(graphs, **options)


def test_a_doubt_that_all_graphs_share_warns_once():
    graph = nx.Graph([(1, 2, {"year": 1999}), (2, 3, {"year": 2004})])
    with pytest.warns(modcsa.InputWarning, match="Graph 0: .*'year'") as caught:
        results = modcsa.find_each([graph] * 4, max_trials=1)
    assert len(caught) == 1 and all("year" in result.notes[0] for result in results)


def test_an_endless_generator_is_read_only_a_little_ahead():
    counter = itertools.count()
    results = modcsa.find_each((TRIANGLES for _ in counter), max_trials=1, workers=1)
    assert len(list(itertools.islice(results, 500))) == 500
    assert next(counter) < 800


def test_a_generator_may_reuse_its_matrix_and_may_fail():
    matrices = [nx.to_numpy_array(nx.gnm_random_graph(12, 20, seed)) for seed in range(4)]

    def refill():
        buffer = np.zeros((12, 12))
        for matrix in matrices:
            buffer[:] = matrix
            yield buffer
        raise ZeroDivisionError

    results = []
    with pytest.raises(ZeroDivisionError):
        results += map(essence, modcsa.find_each(refill(), max_trials=2))
    assert results == alone(matrices, max_trials=2)


def test_memory_stays_flat_over_a_generator(script, monkeypatch):
    # Each result holds over 30 kB, so the engine's 64 MB could not keep them all.
    monkeypatch.setenv("DOTNET_GCHeapHardLimit", f"{64 << 20:X}")
    assert script("""
        import igraph, modcsa
        graph = igraph.Graph(2000, [(0, 1)])
        print(sum(result.n_communities == 1999 for result in modcsa.find_each((graph for _ in range(3000)), max_trials=1, workers=1)))
    """) == "3000"


def test_ctrl_c_keeps_what_is_done_and_a_checkpoint_carries_on(tmp_path):
    graphs = [random_edges(100 + size, 300) for size in range(300)]
    options = {"max_trials": 2, "workers": 1, "checkpoint": tmp_path / "journal"}

    def press(progress):
        assert progress.total == 300
        if progress.finished:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(modcsa.Interrupted, match="of 300 results"):
        modcsa.find_each(graphs, callback=press, **options)
    done = {place: result for place, result in enumerate(modcsa.last_interrupted()) if result is not None}
    results = modcsa.find_each(graphs, **options)
    assert done and all((essence(result), result.seconds) == (essence(results[place]), results[place].seconds) for place, result in done.items())
    assert essence(results[-1]) == alone(graphs[-1:], max_trials=2)[0]


def test_a_callback_can_stop_long_searches():
    assert modcsa.find_each(GRAPHS, time_limit="10m", callback=lambda _: True) == [None] * len(GRAPHS)


def test_a_generator_that_is_dropped_frees_its_checkpoint(tmp_path):
    for _ in range(2):
        results = modcsa.find_each(itertools.repeat(TRIANGLES), max_trials=1, checkpoint=tmp_path / "journal")
        assert next(results).n_communities == 2
        results.close()


@pytest.mark.parametrize("keys", [["b", "=a()", "c/d"], [10, 2, 3], pd.to_datetime(["2024-05-01", "2024-01-02", "2023-01-01"]).tolist()])
def test_a_tables_groups_give_the_results_of_their_rows(keys):
    frames = [pd.DataFrame(weighted(edges), columns=["i", "j", "weight"]) for edges in GRAPHS[:3]]
    table = pd.concat([frame.assign(day=key) for key, frame in zip(keys, frames, strict=True)])[["day", "i", "j", "weight"]]
    results = modcsa.find_each(table.sort_index(kind="stable"), group_column="day", max_trials=3, directed=True)
    assert list(results) == sorted(keys)
    assert [essence(results[key]) for key in keys] == alone(frames, max_trials=3, directed=True)


def test_a_groups_error_gives_the_row_of_the_whole_frame():
    table = pd.DataFrame({"day": ["a", "b"] * 200, "source": range(400), "target": range(1, 401), "weight": 1.0})
    table.loc[[6, 391], "weight"] = -1
    with pytest.warns(modcsa.InputWarning):
        results = modcsa.find_each(table, group_column="day")
    assert "row 6:" in str(results["a"].error) and "row 391:" in str(results["b"].error)


def test_group_values_that_only_read_alike_stay_apart():
    table = pd.DataFrame({"day": [1, "1", 1, "x"], "source": ["a", "c", "b", "e"], "target": ["b", "d", "c", "f"]})
    results = modcsa.find_each(table, group_column="day", max_trials=1)
    assert {key: list(result.nodes) for key, result in results.items()} == {1: ["a", "b", "c"], "1": ["c", "d"], "x": ["e", "f"]}


def test_a_group_without_a_value_and_a_bad_one_lose_no_other(tmp_path):
    table = pd.DataFrame([("x", "y", 1, "A"), ("y", "z", 1, None), ("p", "q", -1, "B")], columns=["source", "target", "weight", "school"])
    table.to_csv(tmp_path / "table.csv", index=False)
    for given in (table, tmp_path / "table.csv"):
        with pytest.warns(modcsa.InputWarning) as caught:
            results = modcsa.find_each(given, group_column="school", max_trials=1)
        assert {key: result.membership for key, result in results.items() if result} == {None: {"y": 0, "z": 0}, "A": {"x": 0, "y": 0}}
        assert "'school' is empty in 1 row" in str(caught[0].message) and "'B' has no result" in str(caught[1].message)
        with pytest.raises(modcsa.InputError, match="group_column 'class' is not a column"):
            modcsa.find_each(given, group_column="class")
