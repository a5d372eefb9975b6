import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.inference.mixture import FREEDOM, Mixture, fit_mixture, resample

ROOTS = np.array([[[1.0, 0], [0.8, 0.5]], [[0.2, 0], [-0.3, 2]]])
MIXTURE = Mixture(np.array([0.3, 0.7]), np.array([[0.0, 1], [4, -2]]), ROOTS)
PARTS = list(zip(MIXTURE.weights, MIXTURE.means, ROOTS @ ROOTS.mT, strict=True))


def test_the_density_is_scipys():
    points = np.random.default_rng(0).normal(0, 5, (2500, 2))
    density = sum(w * stats.multivariate_t(m, s, FREEDOM).pdf(points) for w, m, s in PARTS)
    np.testing.assert_allclose(MIXTURE.log_density(points), np.log(density))


def test_draws_follow_the_density():
    def cdf_of_sum(x):
        return sum(w * stats.t.cdf(x, FREEDOM, m.sum(), np.sqrt(s.sum())) for w, m, s in PARTS)

    draws = MIXTURE.draw(np.random.default_rng(0), 50_000)
    assert stats.kstest(draws.sum(axis=1), cdf_of_sum).pvalue > 0.001


def test_a_fit_follows_the_weights_and_errs_on_the_wide_side():
    rng = np.random.default_rng(0)
    points = rng.normal(0, 3, (20_000, 1))
    weights = stats.norm.pdf(points[:, 0], 2, 0.5) / stats.norm.pdf(points[:, 0], 0, 3)
    draws = fit_mixture(points, rng, 2000, weights).draw(rng, 20_000)
    assert draws.mean() == pytest.approx(2, abs=0.05)
    assert 0.5 < draws.std() < 0.5 * np.sqrt(FREEDOM / (FREEDOM - 2))


@given(st.lists(st.floats(1e-6, 1), min_size=1, max_size=20), st.integers(1, 200))
def test_resampling_gives_each_point_its_share_to_within_one(weights, count):
    weights, taken = np.array(weights), np.zeros(len(weights))
    chosen, counts = resample(weights, count, np.random.default_rng(0))
    taken[chosen] = counts
    assert taken.sum() == count
    assert np.all(np.abs(taken - count * weights / weights.sum()) <= 1)
