import itertools
import signal

import anndata
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scanpy as sc

import modcsa

matplotlib.use("agg")
PBMC = sc.datasets.pbmc68k_reduced()


@pytest.fixture
def adata():
    return PBMC.copy()


def cluster(adata, *arguments, **options):
    return modcsa.tl.cluster(adata, *arguments, **{"max_trials": 20, **options})


def test_results_have_leidens_shapes_and_survive_a_file(adata, tmp_path):
    sc.tl.leiden(adata, flavor="igraph", n_iterations=2)
    assert cluster(adata, stability=True, alternatives=1) is None
    ours, theirs = adata.obs["modcsa"], adata.obs["leiden"]
    assert ours.cat.categories.dtype == theirs.cat.categories.dtype and not ours.cat.ordered
    assert ours.cat.categories.tolist() == [str(label) for label in range(ours.nunique())]
    assert ours.value_counts(sort=False).is_monotonic_decreasing
    assert adata.uns["modcsa"]["modularity"] >= adata.uns["leiden"]["modularity"] - 1e-9
    assert modcsa.score(adata.obsp["connectivities"], theirs.to_numpy()) == pytest.approx(adata.uns["leiden"]["modularity"])
    assert adata.obs["modcsa_stability"].between(0, 1).all()
    adata.write_h5ad(tmp_path / "cells.h5ad")
    read = anndata.read_h5ad(tmp_path / "cells.h5ad")
    assert read.obs["modcsa"].tolist() == ours.tolist()
    assert (read.uns["modcsa"]["params"]["resolution"], read.uns["modcsa"]["params"]["random_state"]) == (1, 0)
    cluster(read)
    assert "modcsa_stability" not in read.obs


def test_a_list_of_resolutions_fills_a_column_for_each(adata):
    copy = cluster(adata, np.array([0.1 + 0.2, 2]), roles=True, copy=True)
    cluster(adata, 2)

    assert copy.obs["modcsa_2"].tolist() == adata.obs["modcsa"].tolist() and "modcsa_2" not in adata.obs
    assert copy.obs["modcsa_0.3"].nunique() < copy.obs["modcsa_2"].nunique() and copy.uns["modcsa_2"]["params"]["resolution"] == 2
    assert copy.obs["modcsa_0.3_participation"].mean() < copy.obs["modcsa_2_participation"].mean()
    for bad in ([], [1, "2"], [1, -1], [1, 1.0000001]):
        with pytest.raises(modcsa.InputError, match="resolution"):
            cluster(adata, bad)
    assert "modcsa_1" not in adata.obs


def test_a_nested_search_fills_a_column_for_each_level(adata, tmp_path):
    cluster(adata, nested=True, leaf_size=60, effort="quick", max_trials=None)
    levels = [name for name in adata.obs if name.startswith("modcsa_level")]
    assert levels == [f"modcsa_level{number}" for number in range(1, len(levels) + 1)] and len(levels) > 1
    assert adata.obs["modcsa_level1"].equals(adata.obs["modcsa"])
    for upper, lower in itertools.pairwise(levels):
        assert (adata.obs.groupby(lower, observed=False)[upper].nunique() == 1).all()
        assert adata.obs[lower].nunique() > adata.obs[upper].nunique()
    adata.write_h5ad(tmp_path / "cells.h5ad")
    read = anndata.read_h5ad(tmp_path / "cells.h5ad")
    cluster(read)
    assert not set(levels) & set(read.obs)


def test_robustness_is_offered_and_significance_is_refused(adata, tmp_path):
    cluster(adata, max_trials=1, robustness=3)
    adata.write_h5ad(tmp_path / "cells.h5ad")
    test = anndata.read_h5ad(tmp_path / "cells.h5ad").uns["modcsa"]["robustness"]
    means = adata.obs.groupby("modcsa", observed=True)["modcsa_robustness"].mean()
    assert dict(zip(test["clusters"], test["values"], strict=True)) == pytest.approx(means.to_dict(), abs=1e-5)
    with pytest.raises(modcsa.InputError, match="Gaussian blob"):
        cluster(adata, significance=20)


def test_restrict_to_names_clusters_as_leiden_does(adata):
    restriction = ("louvain", ["0", "1"])
    sc.tl.leiden(adata, flavor="igraph", n_iterations=2, restrict_to=restriction)
    cluster(adata, restrict_to=restriction, stability=True, initial="louvain")
    ours, theirs, chosen = adata.obs["modcsa_R"], adata.obs["leiden_R"], adata.obs["louvain"].isin(["0", "1"])
    assert ours[~chosen].tolist() == theirs[~chosen].tolist()
    assert ours.cat.categories[:2].tolist() == theirs.cat.categories[:2].tolist() == ["0-1,0", "0-1,1"]
    assert ours.cat.categories[-9:].tolist() == theirs.cat.categories[-9:].tolist()
    assert adata.obs["modcsa_R_stability"].notna().tolist() == chosen.tolist()


def test_the_graph_is_found_where_leiden_looks(adata):
    matrix = adata.obsp.pop("connectivities")
    expected = modcsa.find(matrix, resolution=2, seed=4, weight=None, max_trials=20).labels.astype(str).tolist()
    adata.obsp["other"], adata.uns["near"] = matrix, {"connectivities_key": "other"}
    for where in ({"adjacency": matrix}, {"obsp": "other"}, {"neighbors_key": "near"}):
        copy = cluster(adata, 2, random_state=4, use_weights=False, key_added="k", copy=True, **where)
        assert copy.obs["k"].tolist() == expected and "k" not in adata.obs


def test_known_cells_stay_together(adata):
    known = adata.obs.groupby("louvain", observed=True).head(1).index
    adata.obs["known"] = pd.Series("same", index=known)
    cluster(adata, fixed="known", random_state=np.random.RandomState(1))
    assert adata.obs.loc[known, "modcsa"].nunique() == 1


def test_ctrl_c_stores_the_best_so_far(adata):
    presses = iter([signal.SIGINT])
    with pytest.raises(modcsa.Interrupted):
        cluster(adata, max_trials=10**9, callback=lambda progress: progress.trials and [signal.raise_signal(press) for press in presses])
    assert adata.uns["modcsa"]["stop_reason"] == "cancelled" and adata.obs["modcsa"].nunique() > 5


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"obsp": "none"}, "Run scanpy.pp.neighbors first"),
        ({"neighbors_key": "none"}, r"no uns\['none'\]"),
        ({"obsp": "distances", "neighbors_key": "neighbors"}, "not both"),
        ({"adjacency": np.eye(3)}, "each of the 700 cells"),
        ({"restrict_to": ("louvain", [1])}, "as text"),
        ({"restrict_to": ("louvain", ["99"])}, "no cell has '99'"),
        ({"initial": "none"}, "no column 'none'"),
        ({"objective": "partition-density"}, "groups edges"),
    ],
)
def test_bad_arguments_change_nothing(adata, keywords, message):
    with pytest.raises(modcsa.InputError, match=message):
        cluster(adata, **keywords)
    assert adata.obs.columns.tolist() == PBMC.obs.columns.tolist()


def test_a_backed_copy_is_refused_before_the_search(adata, tmp_path):
    adata.write_h5ad(tmp_path / "cells.h5ad")
    reports = []
    with pytest.raises(modcsa.InputError, match="backed"):
        cluster(sc.read_h5ad(tmp_path / "cells.h5ad", backed="r"), copy=True, callback=reports.append)
    assert reports == []


def test_a_labelling_is_extended_to_new_cells(adata, tmp_path):
    cluster(adata)
    truth = adata.obs["modcsa"].cat.rename_categories(lambda number: f"type {9 - int(number)}")
    adata.obs["cell_type"] = truth.where(np.arange(adata.n_obs) % 10 > 0)
    cluster(adata, previous="cell_type")
    assert (adata.obs["modcsa"] == truth).mean() > 0.98
    assert adata.obs["modcsa"].cat.categories.tolist() == truth.cat.categories.tolist()
    adata.write_h5ad(tmp_path / "cells.h5ad")
    assert anndata.read_h5ad(tmp_path / "cells.h5ad").uns["modcsa"]["changes"]["arrived"] == 70

    # Most cells of an earlier object, with labels that the search alone would not keep.
    earlier, later = adata.obs["bulk_labels"][:600], adata[50:].copy()
    cluster(later, previous=earlier, fixed=earlier)
    assert later.obs["modcsa"][:550].tolist() == earlier[50:].tolist()
    assert [later.uns["modcsa"]["changes"][count] for count in ("moved", "arrived", "departed")] == [0, 100, 50]


@pytest.mark.parametrize("options", [{"nested": True, "leaf_size": 30}, {"restrict_to": ("bulk_labels", ["Dendritic"])}])
def test_levels_and_subclusters_keep_their_names(adata, options):
    cluster(adata, key_added="old", **options)
    columns = adata.uns["old"]["columns"]
    for column in columns:
        adata.obs[column] = adata.obs[column].cat.rename_categories(lambda name: f"{name}00" if name.endswith("1") else name)
    cluster(adata, key_added="new", previous="old", inertia=100, **options)
    assert all(adata.obs[column].tolist() == adata.obs[column.replace("old", "new")].tolist() for column in columns)


def test_the_rest_of_leidens_call_is_accepted(adata):
    cluster(adata, random_state=5, key_added="plain")
    cluster(adata, rng=5, flavor="igraph", n_iterations=2, directed=None)
    assert adata.obs["modcsa"].equals(adata.obs["plain"]) and adata.uns["modcsa"]["params"] == adata.uns["plain"]["params"]
    cluster(adata, rng=np.random.default_rng(7), key_added="first")
    cluster(adata, rng=np.random.SeedSequence(7), key_added="second")
    assert adata.uns["first"]["params"] == adata.uns["second"]["params"] != adata.uns["plain"]["params"]
    with pytest.raises(modcsa.InputError, match="rng or random_state"):
        cluster(adata, rng=1, random_state=2)


def test_a_column_gives_node_sizes(adata):
    adata.obs["cells"] = 2
    cluster(adata, 0.01, objective="cpm", node_sizes="cells", restrict_to=("louvain", ["0", "1"]), key_added="sized")
    cluster(adata, 0.04, objective="cpm", restrict_to=("louvain", ["0", "1"]), key_added="plain")
    assert adata.obs["sized"].equals(adata.obs["plain"])


def test_leidenalgs_class_picks_the_objective(adata, peer):
    leidenalg = peer("leidenalg")
    cluster(adata, 0.01, partition_type=leidenalg.CPMVertexPartition)
    assert adata.uns["modcsa"]["params"]["objective"] == "cpm"
    with pytest.raises(modcsa.InputError, match="partition_type must be"):
        cluster(adata, partition_type=leidenalg.SurpriseVertexPartition)
