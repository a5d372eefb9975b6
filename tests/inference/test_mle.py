"""The optimiser and its intervals, on likelihoods whose answers have closed forms."""

import autograd.numpy as anp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit, logit

from analysis.errors import CannotFitError
from analysis.inference.intervals import NOT_IDENTIFIED, Uncertainty, Z
from analysis.inference.mle import Likelihood, Range, complex_step, criteria, maximise


def binomial(yes, n, share=lambda values: values, size=None):
    yes, size = np.array(yes), size or len(yes)

    def log_likelihood(values):
        return anp.sum(yes * anp.log(share(values)) + (n - yes) * anp.log1p(-share(values)))

    return Likelihood(log_likelihood, np.zeros(size), np.ones(size))


def around_best(likelihood, start=0.4):
    best = maximise(likelihood, np.full(len(likelihood.lower), start))[0]
    assert best.converged
    return Uncertainty(likelihood, best)


def ends(interval):
    return [interval.estimate, interval.lower, interval.upper]


def test_a_share_gets_the_logit_interval_and_one_on_a_bound_the_profile():
    (inside,) = around_best(binomial([30], 100)).parameters()
    none, every = around_best(binomial([0, 100], 100)).parameters()
    half = Z * np.sqrt(1 / 30 + 1 / 70)
    assert ends(inside) == pytest.approx(expit(logit(0.3) + np.array([0, -half, half])), rel=1e-5)
    reach = np.exp(-(Z**2) / 200)
    assert ends(none) == pytest.approx([0, 0, 1 - reach], abs=1e-4)
    assert ends(every) == pytest.approx([1, reach, 1], abs=1e-4)
    assert not inside.note
    assert "boundary" in none.note


@settings(max_examples=25)
@given(st.lists(st.integers(0, 12), min_size=1, max_size=4))
def test_every_profile_ends_on_a_bound_or_at_the_chi_square_limit(yes):
    around = around_best(binomial(yes, 12))
    for k, count in enumerate(yes):
        found, alone = around.profile(k), binomial([count], 12)
        assert found.estimate == pytest.approx(count / 12, abs=1e-4)
        for end in {found.lower, found.upper} - {found.estimate}:
            rise = alone.loss(np.array([end]))[0] - alone.loss(around.optimum.values[[k]])[0]
            assert rise == pytest.approx(Z**2, abs=0.02)


def test_a_parameter_that_is_not_in_the_likelihood_is_marked():
    used, unused = around_best(binomial([30], 100, lambda v: v[:1], size=2)).parameters()
    assert used.lower < 0.3 < used.upper < 0.4
    assert np.isnan(ends(unused)).all()
    assert unused.note == NOT_IDENTIFIED


def test_factors_seen_only_through_their_product_are_wide_and_the_product_is_not():
    around = around_best(binomial([30], 100, lambda v: v[:1] * v[1:], size=2))
    direct = around_best(binomial([30], 100))
    product = around.derived(lambda v: v[0] * v[1], Range(0, 1))
    assert ends(product) == pytest.approx(ends(direct.profile(0)), abs=1e-3)
    for factor in around.parameters():
        assert [factor.lower, factor.upper] == pytest.approx([direct.profile(0).lower, 1], abs=1e-3)


def test_a_difference_gets_the_delta_method_or_on_a_boundary_its_profile():
    def gap(values):
        return values[0] - values[1]

    found = around_best(binomial([60, 30], 100)).derived(gap, Range())
    assert found.upper - found.estimate == pytest.approx(Z * np.sqrt(0.0024 + 0.0021), rel=1e-4)

    found = around_best(binomial([3, 0], 20)).derived(gap, Range())
    a, b = np.meshgrid(np.linspace(1e-3, 0.6, 900), np.linspace(0, 0.2, 900))
    height = 3 * np.log(a) + 17 * np.log1p(-a) + 20 * np.log1p(-b)
    region = (a - b)[height > height.max() - Z**2 / 2]
    assert [found.lower, found.upper] == pytest.approx([region.min(), region.max()], abs=2e-3)


def test_a_rate_whose_likelihood_rises_for_ever_has_only_a_lower_limit():
    everyone = Likelihood(
        lambda v: 20 * anp.log1p(-anp.exp(-v[0])), np.zeros(1), np.full(1, np.inf)
    )
    (rate,) = around_best(everyone).parameters()
    assert np.isnan([rate.estimate, rate.upper]).all()
    assert rate.lower == pytest.approx(-np.log1p(-np.exp(-(Z**2) / 40)), rel=2e-3)


def test_distinct_optima_come_best_first():
    wells = Likelihood(lambda x: 0.1 * x[0] - (x[0] ** 2 - 1) ** 2, [-np.inf], [np.inf])
    optima = maximise(wells, np.array([[-1.1], [0.9], [1.2]]))
    roots = np.sort(np.roots([-4, 0, 4, 0.1]))
    assert [each.values[0] for each in optima] == pytest.approx(roots[[2, 0]], abs=1e-5)
    assert Uncertainty(wells, optima[0]).errors ** -2 == pytest.approx(
        12 * optima[0].values ** 2 - 4
    )


def test_a_start_on_the_wrong_bound_is_freed():
    assert around_best(binomial([30], 100), start=0).values == pytest.approx([0.3], abs=1e-5)


def test_impossible_data_are_refused():
    with pytest.raises(CannotFitError):
        maximise(Likelihood(lambda v: anp.log(-v[0]), np.zeros(1), np.ones(1)), np.array([0.5]))


def test_complex_step_is_exact():
    value, gradient = complex_step(lambda x: x[:, 0] * np.exp(x[:, 1]))(np.array([3.0, 2.0]))
    assert [value, *gradient] == pytest.approx(np.exp(2) * np.array([3, 1, 3]), rel=1e-14)


def test_criteria():
    assert criteria(10, 3, np.e**2) == pytest.approx({"minus2_loglik": 10, "aic": 16, "bic": 16})


def test_a_rate_from_few_events_gets_the_profile_and_from_many_the_log_interval():
    def rate(count):
        poisson = Likelihood(lambda v: anp.sum(count * anp.log(v) - v), [0], [np.inf])
        return around_best(poisson).parameters()[0]

    few, many = rate(8), rate(400)
    limits = np.array([few.lower, few.upper])
    assert 2 * (8 * np.log(8 / limits) - 8 + limits) == pytest.approx([Z**2] * 2, abs=0.02)
    assert ends(many) == pytest.approx(400 * np.exp(np.array([0, -Z, Z]) / 20), rel=1e-5)
