import numpy as np
import pytest
from scipy.signal import lfilter

from analysis.studies.monte_carlo import close_call, share_error, with_errors


def summary(draws):
    return {"mean": draws.mean(axis=0), "upper": np.quantile(draws, 0.975, axis=0)}


@pytest.mark.parametrize("chains", [1, 4, 40])
def test_errors_match_the_scatter_between_independent_runs_of_correlated_chains(chains):
    noise = np.random.default_rng(chains).normal(size=(chains, 4000 // chains + 30, 100))
    runs = lfilter([1], [1, -0.7], noise, axis=1)[:, 30:]  # 100 runs side by side
    found = with_errors(summary, runs)
    for name in ("mean", "upper"):
        typical = np.sqrt(np.mean(found[f"{name}_error"] ** 2))
        assert typical == pytest.approx(found[name].std(), rel=0.25)


def test_only_a_flag_near_its_threshold_is_a_close_call():
    draws = np.random.default_rng(0).normal(size=(2, 500))
    centre = draws.mean()
    found = with_errors(lambda x: {"near": x.mean() > centre, "far": x.mean() > 1}, draws)
    assert (found["near_error"], found["far_error"]) == (1, 0)
    assert (close_call(-0.02, 0.01), close_call(0.2, 0.01)) == (1, 0)


def test_a_share_has_the_binomial_error_and_never_none():
    assert share_error(0.2, 10_000) == pytest.approx(0.004, rel=1e-3)
    assert share_error(0, 100) > 0.01
