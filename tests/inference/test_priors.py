import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from analysis.errors import InputError
from analysis.inference.priors import (
    Beta,
    Exponential,
    Gamma,
    JointPrior,
    LogNormal,
    Normal,
    Uniform,
    parse_priors,
)

PAIRS = [
    (Gamma(2, 5), stats.gamma(2, scale=5)),
    (Gamma(1.6, 200, lower=10, upper=400), stats.gamma(1.6, scale=200)),
    (Exponential(15), stats.expon(scale=15)),
    (Exponential(2, lower=1), stats.expon(scale=2)),
    (Beta(16, 5), stats.beta(16, 5)),
    (Normal(1, 2), stats.norm(1, 2)),
    (Normal(1, 2, upper=0), stats.norm(1, 2)),
    (LogNormal(3, 0.5, upper=4), stats.lognorm(0.5, scale=3)),
    (Uniform(-1, 3), stats.uniform(-1, 4)),
]
each_prior = pytest.mark.parametrize(
    ("prior", "twin"), PAIRS, ids=[prior.describe() for prior, _ in PAIRS]
)


@each_prior
def test_density_and_quantiles_are_scipys_once_truncated(prior, twin):
    levels = np.array([0.001, 0.3, 0.9])
    below, up_to = twin.cdf(prior.bounds)
    x = prior.quantile(levels)
    np.testing.assert_allclose((twin.cdf(x) - below) / (up_to - below), levels)
    np.testing.assert_allclose(prior.log_pdf(x), twin.logpdf(x) - np.log(up_to - below))


@each_prior
def test_the_unbounded_scale_has_its_jacobian(prior, twin):
    def density(u):
        return np.exp(prior.log_density(np.array(u)))

    ends = prior.to_unbounded(prior.quantile(np.array([0.02, 0.97])))
    assert abs(integrate.quad(density, *ends)[0]) == pytest.approx(0.95)


@given(st.sampled_from([prior for prior, _ in PAIRS]), st.floats(-12, 12))
def test_the_scales_are_inverses(prior, u):
    x = prior.to_natural(np.array(u))
    assert prior.bounds[0] < x < prior.bounds[1]
    assert prior.to_unbounded(x) == pytest.approx(u, abs=1e-8)


def test_joint_draws_follow_each_prior():
    joint = JointPrior({"rate": Gamma(2, 5), "share": Beta(16, 5)})
    draws = joint.to_natural(joint.draw(np.random.default_rng(0), 5000))
    assert stats.kstest(draws["rate"], stats.gamma(2, scale=5).cdf).pvalue > 0.001
    assert stats.kstest(draws["share"], stats.beta(16, 5).cdf).pvalue > 0.001


DEFAULTS = {"rate": Gamma(2, 5), "share": Beta(16, 5)}


def test_a_file_replaces_only_what_it_names():
    entries = {"rate": {"distribution": "Exponential", "mean": "1e-3", "upper": 2}}
    assert parse_priors(entries, DEFAULTS) == DEFAULTS | {"rate": Exponential(1e-3, upper=2)}


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        (["rate"], "must list parameters"),
        ({"speed": {}}, "no such parameter"),
        ({"rate": 3}, "write it as"),
        ({"rate": {"distribution": "cauchy"}}, "must be one of"),
        ({"rate": {"distribution": "gamma", "shape": 2, "rate": 1}}, "needs shape and scale"),
        ({"rate": {"distribution": "exponential", "mean": -1}}, "above 0"),
        ({"rate": {"distribution": "exponential", "mean": True}}, "finite number"),
        ({"rate": {"distribution": "exponential", "mean": 1, "lower": 99}}, "almost no weight"),
        ({"rate": {"distribution": "normal", "mean": 1, "sd": 1}}, "cannot be below 0"),
        ({"share": {"distribution": "uniform", "lower": 0, "upper": 100}}, "cannot be above 1"),
        ({"share": {"distribution": "uniform", "lower": 1, "upper": 0}}, "no value lies"),
    ],
)
def test_a_bad_file_is_explained(entries, message):
    with pytest.raises(InputError, match=message):
        parse_priors(entries, DEFAULTS)


def test_a_prior_on_a_date_is_described_by_its_year():
    assert Normal(2004, 2, lower=1961.5).describe() == "Normal(mean 2004, sd 2), above 1961.5"
