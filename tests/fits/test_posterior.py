import numpy as np
import pytest

from analysis.fits.posterior import convergence_warnings, estimate_rows
from analysis.inference.target import Posterior


def posterior(converged):
    draws = {"a": np.linspace(0, 1, 1002).reshape(2, -1), "b": np.ones((2, 501))}
    rhat, ess = {"a": 1.2, "b": 1.0}, {"a": 900, "b": 35}
    return Posterior(np.zeros((2, 501, 1)), draws, rhat, ess, converged, "metropolis")


def test_a_row_has_the_mean_and_the_central_95_percent():
    row = estimate_rows("m", posterior(True))[0]
    values = [row[key] for key in ("estimate", "lower", "upper", "rhat", "ess")]
    assert values == pytest.approx([0.5, 0.025, 0.975, 1.2, 900])


def test_only_a_failed_run_warns_and_it_names_the_worst_quantities():
    assert convergence_warnings("m", posterior(True)) == ()
    assert "1.200 for a; 35 effective draws of b" in convergence_warnings("m", posterior(False))[0]
