import numpy as np
import pytest

from analysis.studies.drc.monte_carlo import ESS, summary_errors


def test_errors_match_the_spread_of_repeated_runs_of_a_skewed_posterior():
    rng = np.random.default_rng(0)
    runs = rng.lognormal(size=(2000, ESS))
    repeated = [runs.mean(axis=1), *np.quantile(runs, [0.025, 0.975], axis=1)]
    stated = summary_errors(runs.ravel())
    assert list(stated.values()) == pytest.approx(np.std(repeated, axis=1), rel=0.12)
