import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy.signal import lfilter

from analysis.inference.diagnostics import Limits, diagnose


def autoregressive(correlation, shape):
    noise = np.random.default_rng(0).standard_normal((*shape[:-1], shape[-1] + 200))
    return lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], noise)[..., 200:]


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_ess_is_that_of_an_autoregressive_chain(correlation):
    chains = autoregressive(correlation, (4, 4, 4000))
    rhat, ess = diagnose(chains)
    assert rhat < 1.01
    assert ess == pytest.approx(chains.size * (1 - correlation) / (1 + correlation), rel=0.15)


def test_with_one_walker_a_group_both_are_arvizs():
    chains = np.exp(3 * autoregressive(0.9, (4, 1, 500)))
    expected = array_stats.rhat(chains[:, 0]), array_stats.ess(chains[:, 0], method="bulk")
    np.testing.assert_allclose(diagnose(chains), expected)


def test_walkers_that_move_together_count_once():
    chains = np.repeat(autoregressive(0, (4, 1, 1000)), 16, axis=1)
    assert diagnose(chains)[1] == pytest.approx(4000, rel=0.15)


@pytest.mark.parametrize(
    "fault",
    [
        lambda x: x + np.array([0.5, 0, 0, 0])[:, None, None],
        lambda x: x * np.array([2, 1, 1, 1])[:, None, None],
        lambda x: x + np.linspace(0, 1, x.shape[-1]),
    ],
    ids=["shifted", "wider", "drifting"],
)
def test_rhat_sees_ensembles_that_disagree(fault):
    assert diagnose(fault(autoregressive(0, (4, 8, 200))))[0] > 1.01


@pytest.mark.parametrize(
    ("rhat", "ess", "risk_ess", "holds"),
    [
        (1.01, 400, 1000, True),
        (1.011, 400, 1000, False),
        (1.0, 399, 1000, False),
        (1.0, 400, 999, False),
        (np.nan, 400, 1000, False),
        (1.0, np.nan, 1000, False),
    ],
)
def test_every_limit_must_hold(rhat, ess, risk_ess, holds):
    limits = Limits(ess_of={"risk": 1000})
    assert (limits.shortfall({"x": rhat}, {"x": ess, "risk": risk_ess}) <= 1) == holds
