import numpy as np
import pytest
from scipy import sparse
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import modcsa
from modcsa.sklearn import CommunityClustering

POINTS, CLASSES = make_blobs(90, centers=[(0, 0), (9, 0), (0, 9)], random_state=0)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_it_passes_scikit_learns_checks():
    check_estimator(CommunityClustering())


def test_a_pipeline_finds_what_find_does_in_the_neighbour_graph():
    pipeline = make_pipeline(StandardScaler(), CommunityClustering(2, n_neighbors=5, random_state=3))
    labels = pipeline.fit_predict(POINTS)
    assert pipeline[-1].affinity_matrix_.sum() == 90 * 5
    assert labels.tolist() == modcsa.find(pipeline[-1].affinity_matrix_, resolution=2, seed=3).labels.tolist()


@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_array, sparse.coo_matrix, np.triu])
def test_a_precomputed_affinity_gives_the_classes(kind):
    labels = CommunityClustering(affinity="precomputed", random_state=0).fit_predict(kind(rbf_kernel(POINTS, gamma=0.1)))
    assert adjusted_rand_score(CLASSES, labels) == 1


@pytest.mark.parametrize(
    ("parameters", "data", "message"),
    [
        ({"affinity": "rbf"}, POINTS, "affinity must be"),
        ({"n_neighbors": 0}, POINTS, "n_neighbors must be"),
        ({"affinity": "precomputed"}, abs(POINTS), "must be square"),
        ({"affinity": "precomputed"}, -np.ones((3, 3)), "Negative values"),
        ({"objective": "cpm"}, POINTS, "resolution"),
    ],
)
def test_bad_input_is_named(parameters, data, message):
    with pytest.raises(ValueError, match=message):
        CommunityClustering(**parameters).fit(data)


def test_the_planted_objective_gets_links_without_weights():
    assert adjusted_rand_score(CLASSES, CommunityClustering(objective="planted", random_state=0).fit_predict(POINTS)) == 1
