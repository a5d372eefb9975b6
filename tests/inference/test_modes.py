from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import rosen

from analysis.inference.modes import climb, find_modes
from tests.inference.known_targets import TARGETS


def test_both_modes_are_found_once_with_their_widths_and_masses():
    known = TARGETS["two-modes-2"]
    modes = find_modes(known.target, np.vstack([known.starts + 0.4, known.starts - 0.4]), 0)
    assert len(modes) == 2
    for mode, centre, sd in zip(modes, (-3, 2), (0.3, 0.6), strict=True):
        np.testing.assert_allclose(mode.point, centre, atol=1e-3)
        np.testing.assert_allclose(mode.covariance, sd**2 * np.eye(2), atol=1e-4)
    assert np.exp(modes[1].log_mass - modes[0].log_mass) == pytest.approx(3, rel=1e-3)


def flat_prior(log_likelihood):
    flat = {"log_prior": lambda x: np.zeros(len(x)), "log_likelihood": log_likelihood}
    return replace(TARGETS["normal-1"].target, **flat)


@pytest.mark.parametrize("steepness", [1, 1e5])
def test_a_climb_follows_rosenbrocks_valley(steepness):
    point, _ = climb(flat_prior(lambda x: -steepness * rosen(x.T)), np.array([-1.2, 1, 0.5]))
    np.testing.assert_allclose(point, 1, atol=2e-3)


def test_a_climb_backs_away_from_impossible_points():
    target = flat_prior(lambda x: np.log(x[:, 0]) - 50 * x[:, 0])
    point, height = climb(target, np.array([1.0]))
    assert point[0] == pytest.approx(0.02, abs=1e-4)
    assert height == pytest.approx(np.log(0.02) - 1)
