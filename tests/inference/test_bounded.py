import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from analysis.inference.bounded import Bounded

Z = 1.959964


def least_squares(design, target):
    def objective(x):
        residual = design @ x - target
        return residual @ residual / 2, design.T @ residual, design.T @ design

    return objective


@given(st.integers(0, 10_000), st.integers(1, 12))
def test_minimum_is_that_of_bounded_least_squares(seed, size):
    rng = np.random.default_rng(seed)
    design, target = rng.normal(size=(size + 2, size)), 2 * rng.normal(size=size + 2)
    problem = Bounded(least_squares(design, target), np.zeros(size), np.ones(size))
    found = problem.minimise(rng.random(size))
    assert found.converged
    np.testing.assert_allclose(found.x, lsq_linear(design, target, (0, 1), "bvls").x, atol=1e-4)


def test_profile_of_a_combination_is_the_normal_interval():
    rng = np.random.default_rng(0)
    design, weights = rng.normal(size=(20, 4)), np.array([1.0, -2, 0, 0.5])
    free = np.full(4, np.inf)
    problem = Bounded(least_squares(design, rng.normal(size=20)), -free, free)
    best, covariance = problem.minimise(np.zeros(4)), np.linalg.inv(design.T @ design)
    spread = problem.covariance_root(best)
    np.testing.assert_allclose(spread @ spread.T, covariance)

    turned, index = problem.along(weights)
    start = turned.minimise(np.zeros(4))
    limits = [turned.profile_limit(best.value, start, index, end) for end in (-50, 50)]
    half = Z * np.sqrt(weights @ covariance @ weights)
    assert limits == pytest.approx(weights @ best.x + [-half, half], abs=1e-4)


def test_profile_from_a_boundary_matches_the_binomial_closed_form():
    def none_of_thirty(x):
        left = np.maximum(1 - x, 1e-12)
        return -30 * np.log(left[0]), 30 / left, 30 / left[None] ** 2

    problem = Bounded(none_of_thirty, np.zeros(1), np.ones(1))
    best = problem.minimise(np.array([0.5]))
    assert best.x[0] == 0
    upper = problem.profile_limit(best.value, best, 0, 1.0)
    assert upper == pytest.approx(1 - np.exp(-(Z**2) / 60), abs=1e-5)


def test_a_restart_finds_the_valley_that_reaches_further():
    def two_valleys(point):  # at y = 0 the profile is 2 x^2, and at y = 1 it is 1 + x^2 / 8
        x, y = point
        gap = 1 - 15 * x**2 / 8
        value = 2 * x**2 + y * gap + 50 * y * (1 - y)
        gradient = [4 * x - 15 * x * y / 4, gap + 50 - 100 * y]
        return value, np.array(gradient), np.array([[4 - 15 * y / 4, -3.75 * x], [-3.75 * x, -100]])

    problem = Bounded(two_valleys, np.array([-9.0, 0]), np.array([9.0, 1]))
    best = problem.minimise(np.zeros(2))
    assert problem.profile_limit(0, best, 0, 9) == pytest.approx(Z / 2, abs=1e-3)
    further = problem.profile_limit(0, best, 0, 9, [np.ones(2)])
    assert further == pytest.approx(np.sqrt(4 * Z**2 - 8), abs=1e-3)
