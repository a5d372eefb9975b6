import numpy as np
import pytest

from analysis.inference.loo import PARETO_LIMIT, Loo, psis_loo


def test_matches_exact_leave_one_out_for_a_beta_binomial():
    # 6 of 20 with a flat prior: without one success the next is a success with probability 6/21.
    share = np.random.default_rng(0).beta(7, 15, 8000)
    certain = np.zeros_like(share)
    loo = psis_loo(np.stack([np.log(share), np.log1p(-share), certain], 1), np.array([6, 14, 3]))
    assert np.exp(loo.pointwise) == pytest.approx([6 / 21, 14 / 21, 1], rel=0.02)
    assert loo.p_loo == pytest.approx(
        6 * np.log(7 / 6) + 14 * np.log(15 / 14) + 20 * np.log(21 / 22), abs=0.1
    )
    assert loo.pareto_k < PARETO_LIMIT


def test_an_observation_that_rules_the_posterior_has_a_high_pareto_k():
    mean = np.random.default_rng(0).normal(size=(4000, 1))
    assert psis_loo(-2 * mean**2, np.ones(1)).pareto_k > PARETO_LIMIT


def test_error_of_a_difference_counts_every_observation():
    counts, gap = np.array([3, 5]), np.array([0.4, -0.1])
    error = Loo(gap, counts, 1, 0).difference_error(Loo(np.zeros(2), counts, 1, 0))
    assert error == pytest.approx(np.sqrt(8 * np.repeat(gap, counts).var()))


def test_a_likelihood_that_is_flat_at_its_lowest_has_the_plain_estimate():
    # A test's sensitivity caps the chance of a positive result, so many draws share one value.
    chance = np.tile([0.1, 0.2], 1000)[:, None]
    found = psis_loo(np.log(chance), np.array([3]))
    assert found.elpd == pytest.approx(3 * np.log(2 / (1 / 0.1 + 1 / 0.2)))


@pytest.mark.parametrize("lowest", [-1e-4, -0.5])
def test_a_result_that_is_certain_in_most_draws_has_the_plain_estimate(lowest):
    # Where nearly everyone is infected, the tail that would be smoothed is mostly ties.
    log_chance = np.append(lowest * np.geomspace(1, 1e-6, 20), np.zeros(980))[:, None]
    found = psis_loo(log_chance, np.ones(1))
    assert found.elpd == pytest.approx(-np.log(np.exp(-log_chance).mean()))
    assert found.pareto_k < PARETO_LIMIT


@pytest.mark.parametrize("lowest", [np.full(10, -8.0), np.linspace(-8, -1, 20)])
def test_a_result_that_a_few_draws_decide_is_flagged_though_its_tail_cannot_be_fitted(lowest):
    rare = np.append(lowest, np.zeros(1000 - len(lowest)))
    usual = np.log(np.random.default_rng(0).beta(7, 15, 1000))
    assert psis_loo(usual[:, None], np.ones(1)).pareto_k < PARETO_LIMIT
    for columns in ([rare], [rare, usual]):
        assert psis_loo(np.column_stack(columns), np.ones(len(columns))).pareto_k > PARETO_LIMIT
