import numpy as np
import pytest
from scipy import signal, stats

from analysis.studies.poland import marginals


def test_autocorrelations_of_an_autoregression():
    noise = np.random.default_rng(0).standard_normal((1000, 400))
    chains = signal.lfilter([1], [1, -0.7], noise)[:, 50:]
    found = marginals.autocorrelations({"x": np.exp(chains)})
    of_ranks = 6 / np.pi * np.arcsin(0.7 ** found["lag"] / 2)
    np.testing.assert_allclose(found["autocorrelation_x"], of_ranks, atol=0.02)


def test_the_cycles_density_is_that_of_its_logarithm():
    draws = np.random.default_rng(0).lognormal(2, 1, 100_000)
    bars = marginals.density("full", "cycle_years", draws, len(draws), draws)
    exact = stats.norm.pdf(np.log(bars["low"] * bars["high"]) / 2, 2, 1)
    np.testing.assert_allclose(bars["density"], exact, atol=0.02)


def test_a_share_that_rests_on_whole_chains_has_their_error():
    rng = np.random.default_rng(0)
    chains = np.repeat([2.0, 6.0], [30, 70])[:, None] * rng.lognormal(0, 0.05, (100, 50))
    found = marginals.modes(chains)
    assert found["cycle_years"].tolist() == pytest.approx([2, 6], rel=0.02)
    assert found["share_error"].tolist() == pytest.approx([np.sqrt(0.3 * 0.7 / 100)] * 2, rel=0.3)
