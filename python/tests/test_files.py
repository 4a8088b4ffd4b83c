"""Graphs from files, results to files, and results that go back in."""

import copy
import pickle
import xml.etree.ElementTree as ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa

EDGES = random_edges(200, 700)
KARATE = nx.karate_club_graph()


@pytest.mark.parametrize(("name", "writer"), [("g.gexf", nx.write_gexf), ("g.graphml", nx.write_graphml), ("g.gml.gz", nx.write_gml), ("g.net", nx.write_pajek)])
def test_a_file_is_read_as_the_command_reads_it(command, tmp_path, name, writer):
    writer(nx.les_miserables_graph(), tmp_path / name)
    expected = command("run", tmp_path / name, "--max-trials", 3)
    graph = modcsa.read(tmp_path / name)
    assert graph.inspect()["edges"] == command("inspect", tmp_path / name)["edges"] == 254
    for same in (graph, str(tmp_path / name), pickle.loads(pickle.dumps(graph))):
        assert modcsa.find(same, max_trials=3).membership == expected["membership"]


def test_parquet_is_left_to_pandas(tmp_path):
    pd.DataFrame(TRIANGLES, columns=["source", "target"]).to_parquet(tmp_path / "g.parquet")
    with pytest.raises(modcsa.InputError, match="pandas"):
        modcsa.find(tmp_path / "g.parquet")
    modcsa.find(KARATE).save(tmp_path / "out.parquet")
    assert pd.read_parquet(tmp_path / "out.parquet")["node"].tolist() == list(KARATE)


def test_a_graph_that_was_read_takes_no_more_keywords_for_reading():
    with pytest.raises(modcsa.InputError, match=r"give weight to modcsa\.read"):
        modcsa.find(modcsa.read(KARATE), weight=None)


@pytest.mark.parametrize("extension", ["tsv", "csv", "json", "clu", "graphml", "gexf", "gml"])
def test_a_saved_result_scores_the_same(tmp_path, extension):
    result = modcsa.find(KARATE)
    result.save(tmp_path / f"out.{extension}")
    assert modcsa.score(KARATE, tmp_path / f"out.{extension}") == result.score


def test_a_saved_graph_keeps_the_nodes_attributes(tmp_path):
    result = modcsa.find(KARATE)
    result.save(tmp_path / "out.gexf")
    saved = nx.read_gexf(tmp_path / "out.gexf", node_type=int)
    assert dict(saved.nodes(data="community")) == result.membership
    assert dict(saved.nodes(data="club")) == dict(KARATE.nodes(data="club"))


def test_figures_and_files_are_the_commands(command, tmp_path):
    file = write(tmp_path / "g.tsv", EDGES, ["source", "target"])
    command("run", file, "--max-trials", 3, "-o", tmp_path / "theirs.graphml", "--figure", tmp_path / "theirs.svg")
    result = modcsa.find(file, max_trials=3)
    result.save(tmp_path / "ours.graphml")
    assert result.figure(tmp_path / "ours.svg") is None
    for extension in ("graphml", "svg"):
        assert (tmp_path / f"ours.{extension}").read_bytes() == (tmp_path / f"theirs.{extension}").read_bytes()
    assert result.figure()._repr_svg_() == (tmp_path / "ours.svg").read_text(encoding="utf-8")


def test_a_users_text_stays_text_in_a_figure_and_a_report(tmp_path):
    name = "</script><b>&"
    result = modcsa.find([(name, "b"), *TRIANGLES])
    assert name in "".join(ElementTree.fromstring(result.figure().svg).itertext())
    result.report(tmp_path / "r.html")
    assert name not in (page := (tmp_path / "r.html").read_text(encoding="utf-8")) and page.lower().startswith("<!doctype html>")


def test_a_sweep_a_proof_and_anyones_partition_are_drawn():
    for drawn in (modcsa.sweep(KARATE, [0.5, 1], max_trials=3), modcsa.prove(TRIANGLES, [0, 0, 0, 1, 1, 1]), modcsa.score(KARATE, [0] * 34, details=True)):
        assert ElementTree.fromstring(drawn.figure().svg).tag.endswith("svg")


def test_a_file_that_cannot_be_written_is_refused_and_the_input_is_kept(tmp_path):
    file = write(tmp_path / "g.tsv", TRIANGLES, ["source", "target"])
    before, result = file.read_bytes(), modcsa.find(file)
    for attempt in (lambda: result.save(file), lambda: modcsa.find(file, checkpoint=file), lambda: result.figure(tmp_path / "f.png")):
        with pytest.raises(modcsa.InputError):
            attempt()
    with pytest.raises((modcsa.InputError, OSError), match="absent"):
        result.save(tmp_path / "absent" / "out.tsv")
    with pytest.raises(modcsa.InputError, match="without its graph"):
        pickle.loads(pickle.dumps(result)).save(tmp_path / "out.tsv")
    assert file.read_bytes() == before and [path.name for path in tmp_path.iterdir()] == ["g.tsv"]


def test_a_checkpoint_resumes_here_and_in_the_command(command, tmp_path):
    checkpoint = tmp_path / "search.checkpoint"
    modcsa.find(EDGES, max_trials=20, checkpoint=checkpoint)
    resumed, whole = modcsa.find(EDGES, max_trials=40, checkpoint=checkpoint), modcsa.find(EDGES, max_trials=40)
    assert (resumed.membership, resumed.trials) == (whole.membership, 40)
    assert command("run", "--checkpoint", checkpoint, "--max-trials", 60)["score"] == modcsa.find(EDGES, max_trials=60).score
    with pytest.raises(modcsa.InputError, match="resolution"):
        modcsa.find(EDGES, resolution=2, checkpoint=checkpoint)


ROUND_TRIPS = {
    "nodes": (EDGES, {}),
    "tuples": (nx.grid_2d_graph(6, 6), {}),
    "names that read alike": ([(1, "1"), ("1", 2), (3, "2"), (3, "3"), ("2", "3")], {}),
    "sides": (weighted(random_edges(20, 60)), {"bipartite": True}),
    "layers": ({2020: random_edges(20, 40), 2021: random_edges(20, 40, seed=2)}, {}),
    "edges": (TRIANGLES, {"objective": "partition-density"}),
}


@pytest.mark.parametrize("case", ROUND_TRIPS)
def test_whatever_is_returned_goes_back_in(case):
    graph, options = ROUND_TRIPS[case]
    result = modcsa.find(graph, max_trials=30, **options)
    for form in (result, result.labels, result.membership, result.communities, result.to_pandas(), result.to_pandas()[::-1]):
        assert modcsa.score(graph, form, **options) == pytest.approx(result.score)
        if case != "edges":
            assert modcsa.find(graph, initial=form, seed=9, max_trials=1, **options).score >= result.score - 1e-12
    assert modcsa.compare(result, result.to_pandas()[::-1]).vi == modcsa.compare(result.membership, result).vi == 0


def test_yesterdays_result_starts_a_search_after_a_node_has_left():
    yesterday = modcsa.find([*TRIANGLES, ("z", "gone")])
    for form in (yesterday, yesterday.to_pandas()):
        with pytest.warns(modcsa.InputWarning, match="'gone'"):
            today = modcsa.find([*TRIANGLES, ("a", "new")], initial=form)
    assert today.communities == [{"a", "b", "c", "new"}, set("xyz")]
    assert modcsa.compare(yesterday, today, shared=True) == modcsa.Comparison(0, 1, 1, 1, shared=6)


def test_score_gives_the_table_of_communities():
    table = modcsa.score(KARATE, dict(KARATE.nodes(data="club")), weight=None, details=True).table().set_index("community")
    assert table["size"].to_dict() == {"Mr. Hi": 17, "Officer": 17}
    assert table["internal_weight"].sum() + table["external_weight"].iloc[0] == 78


@pytest.mark.parametrize("attribute", ["Weight", "value"])
def test_a_graphs_only_number_is_its_weight(attribute):
    graph = nx.Graph([(u, v, {attribute: weight}) for u, v, weight in KARATE.edges(data="weight")])
    assert modcsa.find(graph).score == pytest.approx(modcsa.find(KARATE).score) != modcsa.find(KARATE, weight=None).score


def test_a_multigraphs_keys_are_not_weights():
    with pytest.raises(modcsa.InputError, match="keys of a multigraph"):
        modcsa.find(list(nx.MultiGraph([*TRIANGLES, ("a", "b")]).edges))


@pytest.mark.parametrize("diagonal", [1, np.nan, np.inf])
def test_a_similarity_matrix_loses_its_diagonal(diagonal):
    matrix = nx.to_numpy_array(nx.Graph(TRIANGLES)) / 5
    np.fill_diagonal(matrix, diagonal)
    with pytest.warns(modcsa.InputWarning, match="diagonal.* was dropped"):
        assert modcsa.find(matrix).score == pytest.approx(5 / 14)
    assert modcsa.find(matrix, diagonal="drop").score == pytest.approx(5 / 14)
    np.fill_diagonal(matrix, 1)
    assert modcsa.find(matrix, diagonal="keep").n_communities == 6


def test_a_copy_is_saved_too_and_parquet_names_tuples_as_other_files_do(tmp_path):
    graph = nx.grid_2d_graph(4, 4)
    result = copy.deepcopy(modcsa.find(graph))
    result.save(tmp_path / "out.csv")
    result.save(tmp_path / "out.parquet")
    assert modcsa.score(graph, pd.read_parquet(tmp_path / "out.parquet")) == modcsa.score(graph, tmp_path / "out.csv") == result.score


def test_a_similarity_matrix_loses_its_diagonal_as_a_graph_or_a_long_table():
    matrix = nx.to_numpy_array(nx.Graph(TRIANGLES)) / 5 + np.eye(6)
    for graph in (nx.from_numpy_array(matrix), pd.DataFrame(matrix).stack().rename_axis(["source", "target"]).reset_index(name="weight")):
        with pytest.warns(modcsa.InputWarning, match="diagonal was dropped"):
            assert modcsa.find(graph).score == pytest.approx(5 / 14)


def test_node_attributes_are_saved_as_they_were_when_the_search_ran(tmp_path):
    graph = nx.Graph([("z", "a"), ("a", "m")])
    for size, node in enumerate(graph):
        graph.nodes[node].update(size=size + 0.5, word=node.upper(), label=node)
    result = modcsa.find(graph, effort="quick")
    graph.nodes["z"]["size"] = 9
    result.save(tmp_path / "saved.graphml")
    saved = nx.read_graphml(tmp_path / "saved.graphml")
    assert [(saved.nodes[node]["size"], saved.nodes[node]["word"]) for node in graph] == [(0.5, "Z"), (1.5, "A"), (2.5, "M")]
