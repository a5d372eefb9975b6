from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special, stats

from analysis.fits.competing.fit import compare, limits, maximum_posterior, savage_dickey
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.competing.streams import Streams
from analysis.fits.engine.evidence import averaged_draws, log_bayes_factor
from analysis.inference.sampling import sample
from tests.models.test_competing import VALUES

GAMMA = "vaccine_effectiveness"
HAZARD = Settings(effectiveness="hazard")
CONSTANT = {name: VALUES[name] for name in VALUES if not name.startswith(("foi_h", "foi_s"))}


def drawn(values, settings=HAZARD, design=None):
    return simulate(values, design or survey_design(), settings, np.random.default_rng(0))


def test_under_wide_priors_the_true_mode_is_found_where_the_prior_finds_a_decoy():
    settings, data = replace(HAZARD, priors="wide"), drawn(VALUES | {GAMMA: 0.3})
    model = CompetingModel("weibull", data, settings)
    target = model.target()
    decoy = sample(target, np.empty((0, model.n_parameters)), 0, limits(settings))
    right = sample(target, model.starts(), 0, limits(settings))

    assert decoy.converged and right.converged  # so the diagnostics cannot tell them apart
    heights = [target.log_likelihood(run.pick_points(200)).mean() for run in (decoy, right)]
    assert heights[0] < heights[1] - 25
    assert decoy.draws["vaccination_scale"].mean() > 3 * VALUES["vaccination_scale"]
    assert decoy.draws[GAMMA].mean() > right.draws[GAMMA].mean() + 0.2
    for name in ("vaccination_scale", "foi_scale"):
        assert right.draws[name].mean() == pytest.approx(VALUES[name], rel=0.15)


def test_a_weibull_term_is_selected_and_every_parameter_recovered():
    found = compare(drawn(VALUES, Settings()), Settings(), 0)
    assert found.selected.name == "weibull"
    assert log_bayes_factor(found.solutions, "constant").value < -10
    assert savage_dickey(found, 0) is None
    posterior = found.solutions["weibull"].posterior
    assert posterior.converged
    assert min(posterior.ess[GAMMA], posterior.ess["risk"]) >= 1000
    for name, truth in VALUES.items():
        draws = posterior.draws[name]
        assert abs(draws.mean() - truth) < 3.5 * draws.std() < truth, name
    assert (
        found.solutions["weibull"].measures["minus2_loglik"]
        < found.solutions["constant"].measures["minus2_loglik"]
    )


def test_on_a_ragged_posterior_the_two_bayes_factors_agree():
    data = replace(drawn(CONSTANT | {"foi_constant": 0.25}), serology=None)
    found = compare(data, HAZARD, 0)
    assert all(run.converged for run in found.solutions.values())
    assert found.selected.name == "constant"
    assert savage_dickey(found, 0).value == pytest.approx(
        log_bayes_factor(found.solutions, "constant").value, abs=0.3
    )

    weight = special.expit(log_bayes_factor(found.solutions, "constant").value)
    constant, weibull = (run.draws[GAMMA].mean() for run in found.solutions.values())
    mixed = weight * constant + (1 - weight) * weibull
    assert averaged_draws(found, GAMMA).mean() == pytest.approx(mixed, abs=0.005)


def test_with_serology_alone_evidence_and_risk_match_direct_integration():
    data = Streams(drawn(CONSTANT, design=survey_design(serology=150)).serology)
    found = compare(data, HAZARD, 0)
    assert GAMMA not in found.selected.draws

    rates, likelihood = np.linspace(0.01, 1.5, 600), found.selected.model.log_likelihood
    joint = np.exp(likelihood({"foi_constant": rates})) * stats.expon.pdf(rates, scale=0.24)
    evidence = integrate.simpson(joint, x=rates)
    risk = 10 * integrate.simpson(rates * joint, x=rates) / evidence
    assert found.solutions["constant"].evidence.value == pytest.approx(np.log(evidence), abs=0.02)
    assert found.solutions["constant"].draws["risk"].mean() == pytest.approx(risk, rel=0.01)

    # Plain Monte Carlo over the bounded priors, written out from the authors' values in months.
    rng, size = np.random.default_rng(0), 200_000
    months = rng.gamma(1.6, 200, size)
    prior = {
        "foi_constant": 12 * rng.exponential(0.02, size),
        "foi_height": rng.gamma(2, 15, size) * rng.random(size),
        "foi_shape": rng.gamma(2, 5, size),
        "foi_scale": months / 12,
    }
    kept = (months > 10) & (months < 400)
    weibull = np.log(np.exp(likelihood({name: x[kept] for name, x in prior.items()})).mean())
    assert found.solutions["weibull"].evidence.value == pytest.approx(weibull, abs=0.05)
    assert savage_dickey(found, 0).value == pytest.approx(np.log(evidence) - weibull, abs=0.15)


@pytest.mark.parametrize("form", ["take", "hazard"])
def test_the_maximum_of_a_very_large_survey_is_the_truth(form):
    settings = Settings(effectiveness=form)
    data = drawn(VALUES, settings, survey_design(10**7, 10**7, 10**7))
    best = maximum_posterior(data, settings, "weibull", 0)
    assert {name: best[name] for name in VALUES} == pytest.approx(VALUES, rel=0.02)


@pytest.mark.parametrize("model", ["constant", "weibull"])
@pytest.mark.parametrize(
    "priors", ["wide", {"foi_height": {"distribution": "uniform", "lower": 0, "upper": 3}}]
)
def test_the_shear_can_be_undone_and_keeps_volume(model, priors):
    target = CompetingModel(model, survey_design(), Settings(priors=priors)).target()
    points, straighten = target.draw_prior(np.random.default_rng(0), 20), target.shear.straighten
    np.testing.assert_allclose(target.shear.restore(straighten(points)), points, atol=1e-12)
    assert not np.allclose(straighten(points), points)
    steps = 1e-6 * np.eye(points.shape[1])
    for point in points:
        jacobian = (straighten(point + steps) - straighten(point - steps)) / 2e-6
        assert np.linalg.det(jacobian) == pytest.approx(1, abs=1e-5)
