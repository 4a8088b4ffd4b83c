"""A table means the same to the command and, through pandas, to Python."""

import io
import json
import subprocess
import warnings

import networkx as nx
import pandas as pd
import pytest
from conftest import DATA, need
from graphs import TRIANGLES

import modcsa

CSV_FILES = sorted(path for folder in ("tables", "exports") for path in (DATA / folder).glob("*.csv")) or [DATA / "tables"]

# What must be said to pandas for it to keep a file's content.
KEPT_BY = {
    "Contacts_Hospital.csv": {"sep": "\t", "header": None},
    "error-cells.csv": {"keep_default_na": False},
}
PARTITIONS = {
    "metadata.csv": "graph-for-partitions.txt",
    "label-case.csv": "graph-for-partitions.txt",
    "decomposed-accents.csv": "accents.txt",
    "error-cells.csv": "named.txt",
}


def outcome(executable, *arguments):
    """The command's JSON, or None if it refuses the input or asks about it."""
    done = subprocess.run([executable, *map(str, arguments), "--json"], capture_output=True, text=True, timeout=120)
    assert done.returncode in (0, 2), done.stderr
    return json.loads(done.stdout) if done.returncode == 0 else None


@pytest.fixture(autouse=True)
def doubts_are_not_errors():
    warnings.simplefilter("ignore", modcsa.InputWarning)


@pytest.mark.parametrize("path", CSV_FILES, ids=lambda path: path.name)
def test_every_csv_gives_the_commands_answer(executable, path):
    keywords = KEPT_BY.get(path.name, {})
    table = pd.read_csv(need(path, "the data folder (MODCSA_DATA)"), **keywords)
    # pandas has already taken the first row for a header, where the command might ask.
    expected = outcome(executable, "run", path, "--max-trials", 5, *([] if "header" in keywords else ["--header", "yes"]))
    if expected is None:
        assert path.name in PARTITIONS
        with pytest.raises(modcsa.InputError):
            modcsa.find(table)
        return
    for graph in (table, *([path] if path.name not in PARTITIONS else [])):
        result = modcsa.find(graph, max_trials=5)
        assert (result.score, {str(node): label for node, label in result.membership.items()}) == (expected["score"], expected["membership"])


@pytest.mark.parametrize("name", PARTITIONS)
def test_every_csv_of_a_partition_gives_the_commands_score(executable, name):
    (path,) = [path for path in CSV_FILES if path.name == name] or [need(DATA / name, "the data folder (MODCSA_DATA)")]
    graph, table = path.with_name(PARTITIONS[name]), pd.read_csv(path, **KEPT_BY.get(name, {}))
    if (expected := outcome(executable, "score", graph, path)) is None:
        with pytest.raises(modcsa.InputError):
            modcsa.score(graph, table)
    else:
        assert modcsa.score(graph, table) == expected["score"]


def rows(template, header):
    return header + "\n" + "".join(template.format(u=u, v=v, row=row, time=1_700_000_000 + 60 * row) + "\n" for row, (u, v) in enumerate(TRIANGLES))


MATRIX = nx.to_pandas_adjacency(nx.Graph(TRIANGLES))
TABLES = {
    "a relation between the ends": rows("{u},knows,{v}", "subject,relation,object"),
    "a key first": rows("{row},{u},{v}", "id,from_user,to_user"),
    "BioGRID": rows("10{row},{u},{v},Two-hybrid", "#BioGRID Interaction ID,Official Symbol Interactor A,Official Symbol Interactor B,Experimental System"),
    "a time first": rows("{time},{u},{v}", "time,sender,receiver"),
    "a saved index": rows("{row},{u},{v}", ",a,b"),
    "a matrix with column names only": MATRIX.to_csv(index=False),
    "a matrix with its labels in a column": MATRIX.to_csv(),
}


@pytest.mark.parametrize("case", TABLES)
def test_the_right_columns_are_the_nodes(command, tmp_path, case):
    result = modcsa.find(pd.read_csv(io.StringIO(TABLES[case])))
    assert (result.score, result.communities) == (pytest.approx(5 / 14), [set("abc"), set("xyz")])
    (tmp_path / "table.csv").write_text(TABLES[case], encoding="utf-8")
    assert command("run", tmp_path / "table.csv")["membership"] == result.membership


def test_a_pivot_that_lacks_a_row_is_a_matrix():
    edges = pd.DataFrame(map(sorted, TRIANGLES), columns=["u", "v"]).assign(weight=1)
    for pivot in (edges.pivot(index="u", columns="v", values="weight"), edges.pivot(index="u", columns="v"), pd.crosstab(edges["u"], edges["v"])):
        assert modcsa.find(pivot).communities == [set("abc"), set("xyz")]


def test_a_question_names_the_keywords_that_answer_it():
    table = pd.DataFrame([("a", "b", 1.0), ("b", "a", 5.0), ("b", "c", 2.0)], columns=["source", "target", "weight"])
    with pytest.raises(modcsa.InputError, match=r"directed=True .*directed=False"):
        modcsa.read(table)
    assert (modcsa.read(table, directed=True).inspect()["edges"], modcsa.read(table, directed=False).inspect()["edges"]) == (3, 2)
