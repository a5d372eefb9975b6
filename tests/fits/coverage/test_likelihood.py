import autograd.numpy as anp
import numpy as np
import pytest

from analysis.antigens import STATES
from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.search import TYPICAL, start_at
from analysis.fits.coverage.settings import Settings
from analysis.fits.rows import take
from analysis.inference import mle
from analysis.inference.intervals import Uncertainty
from analysis.models.observation import Observation
from tests.fits.coverage.people import simulate

COVERAGE = {1999: 0.6, 2003: 0.7, 2004: 0.9, 2008: 0.8, 2010: 0.75, 2014: 0.85}


@pytest.mark.parametrize("model", ["saturated", "constant", "rcs4", "waning"])
def test_derivatives_match_finite_differences(model):
    survey = simulate(COVERAGE, [2015, 2017, 2022] if model == "waning" else [2015], 80)
    survey = take(survey, np.arange(len(survey.counts)) != 1)  # one cohort misses a survey
    likelihood = likelihood_of(survey, Settings(model, observation=Observation(0.95, 0.98, 1.5)))
    x = start_at(likelihood, TYPICAL)
    x = x * np.random.default_rng(0).uniform(0.6, 1.05, len(x))
    _, gradient, hessian = likelihood(x)
    for k, step in enumerate(1e-6 * np.eye(len(x))):
        up, down = likelihood(x + step), likelihood(x - step)
        assert gradient[k] == pytest.approx((up[0] - down[0]) / 2e-6, rel=1e-5, abs=1e-5)
        np.testing.assert_allclose(hessian[k], (up[1] - down[1]) / 2e-6, rtol=1e-5, atol=1e-3)


def test_optimum_and_profiles_agree_with_the_general_optimiser():
    survey = simulate({2005: 0.7, 2012: 0.85}, [2015], 150)
    likelihood = likelihood_of(survey, Settings("saturated"))
    ours = fit_model(likelihood, 0)

    def log_likelihood(x):  # equations 2 to 4, written out for autograd
        coverage, exposure = x[:2, None], anp.transpose(anp.reshape(x[5:], (3, 2)))[:, None]
        plus = np.array([[sign == "+" for sign in state] for state in STATES])
        with_dose, without = (
            anp.prod(plus * q + ~plus * (1 - q), axis=-1)
            for q in (x[2:5] + (1 - x[2:5]) * exposure, exposure)
        )
        return anp.sum(survey.counts * anp.log(coverage * with_dose + (1 - coverage) * without))

    general = mle.Likelihood(log_likelihood, np.zeros(11), np.ones(11))
    optimum = mle.maximise(general, start_at(likelihood, TYPICAL))[0]
    assert 2 * ours.best.value == pytest.approx(optimum.minus2_loglik, abs=1e-4)
    uncertainty = Uncertainty(general, optimum)
    for k in range(len(ours.values)):
        mine, theirs = ours.profile(k), uncertainty.profile(k)
        assert (mine.lower, mine.upper) == pytest.approx((theirs.lower, theirs.upper), abs=2e-3)
