import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy.signal import lfilter

from analysis.inference.diagnostics import Limits, diagnose, mean_ess


def autoregressive(correlation, shape):
    noise = np.random.default_rng(0).standard_normal((*shape[:-1], shape[-1] + 200))
    return lfilter([np.sqrt(1 - correlation**2)], [1, -correlation], noise)[..., 200:]


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_ess_is_that_of_an_autoregressive_chain(correlation):
    chains = autoregressive(correlation, (4, 4, 4000))
    rhat, ess = diagnose(chains)
    assert rhat < 1.01
    assert ess == pytest.approx(chains.size * (1 - correlation) / (1 + correlation), rel=0.15)


@pytest.mark.parametrize("correlation", [-0.6, 0, 0.5, 0.9, 0.999])
@pytest.mark.parametrize("shape", [(4, 500), (2, 51), (128, 80), (3, 9)])
def test_rhat_and_both_sample_sizes_are_arvizs(shape, correlation):
    chains = np.exp(2 * autoregressive(correlation, shape))
    chains[:, 1::3] = chains[:, :-1:3]  # rejections
    assert mean_ess(chains) == pytest.approx(array_stats.ess(chains, method="mean"))
    # ArviZ drops the middle draw of an odd number before it ranks them.
    even = chains[:, : shape[1] // 2 * 2]
    expected = array_stats.rhat(even), array_stats.ess(even, method="bulk")
    np.testing.assert_allclose(diagnose(even[:, None]), expected)


def test_chains_that_never_move_count_about_once_each():
    chains = np.repeat(autoregressive(0, (4, 32, 1)), 80, axis=2)
    assert diagnose(chains)[1] == pytest.approx(128, rel=0.15)


@pytest.mark.parametrize(
    "fault",
    [
        lambda x: x + np.array([0.5, 0, 0, 0])[:, None, None],
        lambda x: x * np.array([2, 1, 1, 1])[:, None, None],
        lambda x: x + np.linspace(0, 1, x.shape[-1]),
    ],
    ids=["shifted", "wider", "drifting"],
)
def test_rhat_sees_groups_that_disagree(fault):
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
