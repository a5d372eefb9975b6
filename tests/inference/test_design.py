import numpy as np
import pytest
from scipy import stats

from analysis.inference.design import (
    degrees_of_freedom,
    design_share,
    simple_share,
    total_covariance,
)


def by_the_book(scores, cluster, cluster_stratum):
    totals = np.array([scores[cluster == c].sum(axis=0) for c in range(len(cluster_stratum))])
    covariance = 0
    for stratum in set(cluster_stratum):
        own = totals[cluster_stratum == stratum]
        if len(own) == 1:
            covariance += np.outer(*[own[0] - totals.mean(axis=0)] * 2)
        else:
            covariance += len(own) * np.cov(own.T)
    return covariance


@pytest.mark.parametrize("seed", range(20))
def test_covariance_of_a_total_with_empty_clusters_and_strata_of_one(seed):
    rng = np.random.default_rng(seed)
    cluster_stratum = rng.integers(0, 7, 15)
    cluster, scores = rng.integers(0, 15, 18), rng.normal(1, 1, (18, 3))
    assert total_covariance(scores, cluster, cluster_stratum) == pytest.approx(
        by_the_book(scores, cluster, cluster_stratum)
    )


@pytest.mark.parametrize(
    ("cluster", "expected"),
    [([0, 1, 2, 3, 4], 3), ([0, 0, 1], 1), ([2, 2], 0), ([0, 2], 1), ([0, 1, 5, 6, 7], 3)],
)
def test_degrees_of_freedom_count_the_clusters_that_hold_the_subgroup(cluster, expected):
    assert degrees_of_freedom(np.array(cluster), np.array([0, 0, 1, 1, 1, 2, 3, 4])) == expected


@pytest.mark.parametrize("positive", [0, 1, 17, 40])
def test_no_design_gives_the_clopper_pearson_interval(positive):
    exact = stats.binomtest(positive, 40).proportion_ci()
    assert simple_share(positive, 40).interval() == pytest.approx(tuple(exact))


def test_clusters_of_identical_people_count_once_each():
    counts = np.array([[10, 0]] * 12 + [[0, 10]] * 18)
    share = design_share(counts, np.full(30, 7.0), np.arange(30), np.zeros(30, int))
    assert share.estimate == pytest.approx(0.4)
    assert share.standard_error == pytest.approx(stats.sem(counts[:, 0] / 10))
    assert share.design_effect == pytest.approx(300 / 29)


@pytest.mark.parametrize("counts", [[[5, 0], [5, 0]], [[0, 5], [0, 5]], [[2, 3], [2, 3]]])
def test_a_variance_of_zero_does_not_give_an_interval_of_no_width(counts):
    share = design_share(np.array(counts), np.array([1.0, 3.0]), np.arange(2), np.zeros(2, int))
    lower, upper = share.interval()
    simple = simple_share(np.sum(counts, axis=0)[0], 10).interval()
    assert lower <= simple[0] and upper >= simple[1]
    assert np.isnan(share.design_effect)
