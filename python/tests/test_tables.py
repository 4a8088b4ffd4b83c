"""A DataFrame's own kinds of value and of label go in, and come back."""

import io
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import TRIANGLES

import modcsa

ENDS = [("abcxyz".index(u), "abcxyz".index(v)) for u, v in TRIANGLES]
WEIGHTS = [3, 1, 2, 1, 4, 2, 5]
MATRIX = nx.to_numpy_array(nx.Graph(ENDS))


def table_of(nodes):
    return pd.DataFrame([(nodes[u], nodes[v]) for u, v in ENDS], columns=["source", "target"])


def typed(nodes):
    return [(type(node), node) for node in nodes]


@pytest.mark.parametrize(
    "nodes",
    [
        [50, 10, 20, 30, 40, 60],
        ["50", "10", "20", "30", "40", "60"],
        [50.0, 1e-7, 2.5, 30.0, 40.0, 60.0],
        [Decimal(number) for number in ("5", "1.5", "2", "3", "4", "6")],
        list(pd.date_range("2020-01-01", periods=6, tz="Europe/Paris")),
        list(pd.to_timedelta(range(6), unit="D")),
    ],
    ids=lambda nodes: type(nodes[0]).__name__,
)
@pytest.mark.parametrize("types", [{}, {"source": "category"}, {"target": object}])
def test_nodes_come_back_as_they_were_given(nodes, types):
    table = table_of(nodes).astype(types)
    result = modcsa.find(table)
    assert typed(result.nodes) == typed(nodes) and result.communities in ([set(nodes[:3]), set(nodes[3:])], [set(nodes[3:]), set(nodes[:3])])
    assert modcsa.score(table, result.membership) == modcsa.score(table, result.to_pandas()) == result.score


def test_each_side_keeps_its_own_kind_of_label():
    rows = np.arange(20)
    nodes = modcsa.read(pd.crosstab(rows.astype(str), rows % 4), bipartite=True).nodes
    assert set(nodes) == {(str(row), 0) for row in rows} | {(column, 1) for column in range(4)}


def test_a_crosstab_with_two_levels_of_rows_has_their_pairs_as_nodes():
    rows = np.arange(40)
    nodes = modcsa.read(pd.crosstab([rows // 5, rows % 5], rows % 3), bipartite=True).nodes
    assert list(nodes) == [((row // 5, row % 5), 0) for row in rows] + [(column, 1) for column in range(3)]


@pytest.mark.parametrize("index", [range(6), range(100, 106)])
def test_an_incidence_matrix_names_its_rows_by_its_index(index):
    nodes = modcsa.read(pd.DataFrame(MATRIX[:, :4], index, list("wxyz")), bipartite=True).nodes
    assert list(nodes) == [(row, 0) for row in index] + [(column, 1) for column in "wxyz"]


@pytest.mark.parametrize("names", [[50, 10, 20, 30, 40, 60], list("123456")])
def test_numbers_may_name_a_matrixs_columns_alone(names):
    result = modcsa.find(pd.DataFrame(MATRIX, columns=names), header=True)
    assert typed(result.nodes) == typed(names) and result.score == pytest.approx(5 / 14)


def test_weights_and_layers_may_be_decimals():
    table = table_of("abcxyz")
    assert modcsa.find(table.assign(weight=[Decimal(weight) / 4 for weight in WEIGHTS])).score == modcsa.find(table.assign(weight=WEIGHTS)).score
    assert modcsa.read(table.assign(weight=[True] * 6 + [False])).inspect()["edges"] == 6
    layered = pd.concat([table.assign(when=Decimal(when)) for when in ("2", "1.5", "10")])
    layers = [layer for _, layer in modcsa.find(layered, layer_column="when", ordered=True).nodes]
    assert typed(dict.fromkeys(layers)) == typed(map(Decimal, ("1.5", "2", "10")))


def test_columns_and_indexes_that_say_nothing_change_nothing():
    assert modcsa.read(pd.read_csv(io.StringIO("source,target,note\na,b,\nb,c,\n"), dtype_backend="pyarrow")).nodes == list("abc")
    assert modcsa.read(table_of("abcxyz").set_index("target", drop=False)).nodes == list("abcxyz")
    weighted = pd.DataFrame([(*edge, weight) for edge, weight in zip(TRIANGLES, WEIGHTS, strict=True)])
    assert modcsa.find(weighted.rename_axis("edge")).score == modcsa.find(weighted).score != pytest.approx(5 / 14)


def test_weight_given_by_name_means_that_name():
    table = table_of("abcxyz").assign(weight=WEIGHTS)
    assert modcsa.find(table.assign(Weight=1), weight="weight").score == modcsa.find(table).score
    assert modcsa.find(nx.from_pandas_edgelist(table.rename(columns={"weight": "value"}), edge_attr=True), weight="weight").score == pytest.approx(5 / 14)


def test_a_grouped_table_has_its_ends_in_its_index():
    table = table_of("abcxyz").assign(weight=WEIGHTS)
    grouped = table.groupby(["source", "target"]).agg({"weight": ["sum"]})
    assert modcsa.find(grouped, weight="sum").score == modcsa.find(table).score
