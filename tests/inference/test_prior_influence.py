import numpy as np
import pytest

from analysis.inference.prior_influence import prior_share, repeats_prior
from analysis.inference.priors import Beta


@pytest.mark.parametrize(("a", "b", "repeats"), [(16, 5, True), (16, 10, False), (40, 12, False)])
def test_a_posterior_that_moved_or_narrowed_does_not_repeat_its_prior(a, b, repeats):
    assert repeats_prior(np.random.default_rng(0).beta(a, b, 5000), Beta(16, 5)) == repeats


@pytest.mark.parametrize("data_precision", [0, 0.5, 1, 9])
@pytest.mark.parametrize("observed", [0, 1.5])
def test_the_share_is_the_priors_precision_over_the_posteriors(data_precision, observed):
    precision = 1 + data_precision  # under a standard normal prior
    mean = observed * data_precision / precision
    draws = np.random.default_rng(0).normal(mean, precision**-0.5, 200_000)
    for scale in (draws, np.exp(draws)):
        assert prior_share(scale, -(draws**2) / 2) == pytest.approx(1 / precision, abs=0.02)
