"""Communities within communities, and their files as Infomap reads and writes them."""

import pickle
from collections import Counter

import networkx as nx
import pytest
from graphs import TRIANGLES, random_edges, weighted, write

import modcsa

EDGES = weighted(sorted({tuple(sorted(edge)) for edge in random_edges(300, 450) if edge[0] != edge[1]}))
ARCS = EDGES + [(target, source, weight / 2) for source, target, weight in EDGES[::3]]


@pytest.fixture(scope="module")
def result():
    return modcsa.find(EDGES, nested=True, leaf_size=5, effort="quick")


def test_paths_are_numbered_within_their_parent_by_falling_size(result):
    assert list(result.paths) == list(result.nodes)
    assert {node: path[0] for node, path in result.paths.items()} == result.membership
    assert min(map(len, result.paths.values())) < max(map(len, result.paths.values())) == result.depth >= 3
    sizes = Counter(path[:length] for path in result.paths.values() for length in range(1, len(path) + 1))
    assert all(path[-1] == 0 or sizes[(*path[:-1], path[-1] - 1)] >= size for path, size in sizes.items())
    assert pickle.loads(pickle.dumps(result)).paths == result.paths


def test_a_level_is_a_partition_of_all_the_nodes_by_the_start_of_their_paths(result):
    table = result.to_pandas()
    assert list(table.columns) == ["node", "community", *(f"level{number}" for number in range(1, result.depth + 1))]
    for number in range(1, result.depth + 1):
        level = result.level(number)
        pairs = {(level.membership[node], path[:number]) for node, path in result.paths.items()}
        assert len(pairs) == len(level.communities) == len({start for _, start in pairs})
        assert table[f"level{number}"].tolist() == level.labels.tolist()
    assert modcsa.score(EDGES, result.level(1)) == pytest.approx(result.score)


@pytest.mark.parametrize("number", [0, -1, 99, 1.5, "1"])
def test_a_level_that_is_not_there_is_refused(result, number):
    with pytest.raises(modcsa.InputError, match=f"from 1 to the result's depth, {result.depth}"):
        result.level(number)


def test_a_plain_result_has_one_level():
    plain = modcsa.find(TRIANGLES)
    assert (plain.depth, plain.paths["z"], plain.level(1).membership) == (1, (1,), plain.membership)
    assert list(plain.to_pandas().columns) == ["node", "community"]


def test_the_command_finds_the_same_tree(result, command, tmp_path):
    found = command("run", write(tmp_path / "g.tsv", EDGES), "--nested", "--leaf-size", 5, "--effort", "quick")
    assert {int(node): tuple(path) for node, path in found["paths"].items()} == result.paths


def test_every_form_of_a_tree_scores_the_same(result, tmp_path):
    result.save(tmp_path / "levels.csv")
    named = {node: [f"part {step}" for step in path] for node, path in result.paths.items()}
    forms = [result, result.paths, named, result.to_pandas(), tmp_path / "levels.csv"]
    scored = [modcsa.score(EDGES, form, nested=True, objective="map", details=True) for form in forms]
    assert all(each.paths == result.paths and each.score == scored[0].score for each in scored)
    assert scored[0].score != pytest.approx(modcsa.score(EDGES, result, objective="map"))
    assert scored[2].details[0]["community"] == "part 0"
    assert "Community part 0:part 1:" in scored[2].figure()._repr_svg_()
    flat = modcsa.score(EDGES, result.labels, nested=True, details=True)
    assert any("one level" in note for note in flat.notes)
    assert flat.details == modcsa.score(EDGES, result.labels, details=True).details


def test_a_path_keeps_a_child_that_is_all_of_its_parent():
    paths = {**dict.fromkeys("abc", (0, 0)), **dict.fromkeys("xyz", (1,))}
    assert modcsa.score(TRIANGLES, paths, nested=True, details=True).paths == paths


def test_the_sides_of_a_two_mode_graph_have_paths(tmp_path):
    graph = nx.davis_southern_women_graph()
    found = modcsa.find(graph, bipartite=True, nested=True, leaf_size=4)
    found.save(tmp_path / "women.json")
    assert found.depth > 1 and set(found.paths) == set(graph)
    assert modcsa.score(graph, tmp_path / "women.json", bipartite=True, nested=True, details=True).paths == found.paths


def run_infomap(peer, edges, directed, **options):
    infomap = peer("infomap").Infomap(silent=True, directed=directed, **options)
    infomap.add_links(edges)
    infomap.run()
    return infomap


def links_of(path):
    """Each module of an .ftree by its nodes, with its header's figures and the flows between its children."""
    rows = [line.split() for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    first = next(number for number, row in enumerate(rows) if row[0] == "*Links")
    under = {}
    for row in rows[:first]:
        steps = ("root", *row[0].split(":"))
        for length in range(1, len(steps) + 1):
            under.setdefault(steps[:length], set()).add(row[-1])
    figures = {("visits", row[-1]): float(row[1]) for row in rows[:first]}
    pair = tuple if rows[first][1] == "directed" else frozenset
    unlisted = 0
    for row in rows[first + 1 :]:
        if row[0] == "*Links":
            assert unlisted == 0
            module = ("root",) if row[1] == "root" else ("root", *row[1].split(":"))
            entering, leaving, unlisted, children = map(float, row[2:])
            nodes = frozenset(under[module])
            figures |= {("entering", nodes): entering, ("leaving", nodes): leaving, ("children", nodes): children}
        else:
            # Infomap may give an undirected link in two parts, one for each order of its ends.
            link = ("link", pair(frozenset(under[(*module, child)]) for child in row[:2]))
            figures[link] = figures.get(link, 0) + float(row[2])
            unlisted -= 1
    return figures


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("extension", ["tree", "ftree"])
def test_infomap_reads_our_tree_and_gives_it_the_same_length(peer, tmp_path, extension, directed):
    edges, path = ARCS if directed else EDGES, tmp_path / f"ours.{extension}"
    found = modcsa.find(edges, directed=directed, nested=True, leaf_size=5, effort="quick")
    found.save(path)
    infomap = run_infomap(peer, edges, directed, cluster_data=str(path), no_infomap=True)
    assert infomap.codelength == pytest.approx(modcsa.score(edges, found, directed=directed, nested=True, objective="map"), abs=1e-9)
    assert infomap.max_depth == found.depth + 1
    for number in range(1, found.depth + 1):
        assert modcsa.compare(infomap.get_modules(depth_level=number), found.level(number)).adjusted_rand == 1
    if extension == "ftree":
        infomap.write_flow_tree(str(tmp_path / "theirs.ftree"))
        assert links_of(path) == pytest.approx(links_of(tmp_path / "theirs.ftree"), rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("directed", [False, True])
def test_infomaps_own_tree_gets_infomaps_length(peer, tmp_path, directed):
    ring = nx.connected_caveman_graph(60, 4)
    edges = [(*edge, 1.0 + edge[0] % 3) for edge in (ring.to_directed() if directed else ring).edges]
    infomap = run_infomap(peer, edges, directed)
    infomap.write_tree(str(tmp_path / "theirs.tree"))
    scored = modcsa.score(edges, tmp_path / "theirs.tree", directed=directed, nested=True, objective="map", details=True)
    assert scored.depth == infomap.max_depth - 1 >= 2
    assert scored.score == pytest.approx(infomap.codelength, abs=1e-9)
