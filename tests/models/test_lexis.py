import numpy as np
import pytest
from scipy.integrate import quad

from analysis.models.age_time import Force, one_force
from analysis.models.lexis import (
    LexisCells,
    LexisQuadrature,
    LikelihoodEstimator,
    draw_places,
    edge_weight,
)
from analysis.models.observation import BinomialCounts, Observation

BREAKS, LEVEL = np.array([1.0, 3, 7, 15, 20]), np.array([0.05, 0.11, 0.05, 0.04])
# Unsorted years, a group across two breaks, and an exact age.
CELLS = LexisCells(np.array([1, 2, 4.5, 10.0]), np.array([2, 9, 4.5, 20.0]), np.array([3, 0, 3, 7]))


def midpoint_rule(force, low, high, start, n=600):
    places = (np.arange(n) + 0.5) / n
    times, ages = np.meshgrid(start + places, low + (high - low) * places)
    return force.susceptible(times.ravel(), ages.ravel()).mean()


@pytest.mark.parametrize(
    ("frequency", "order", "error"),
    [(0, 4, 2e-6), (1.1, 4, 2e-6), (2 * np.pi, 4, 1e-4), (8 * np.pi, 16, 2e-6)],
)
def test_quadrature_is_the_mean_over_each_cell(frequency, order, error):
    force = one_force(BREAKS, LEVEL, frequency, 1, 0.2)
    cells = zip(CELLS.age_min, CELLS.age_max, CELLS.start, strict=True)
    exact = [midpoint_rule(force, *cell) for cell in cells]
    found = LexisQuadrature(CELLS, BREAKS, order).susceptible(force)[0]
    np.testing.assert_allclose(found, exact, atol=error)


def test_a_batch_larger_than_a_block_is_each_point_alone():
    rng = np.random.default_rng(0)
    force = Force(BREAKS, rng.random((300, 4)) / 10, *rng.random((3, 300)))
    rule = LexisQuadrature(CELLS, BREAKS, 4)
    alone = [rule.susceptible(force[i : i + 1])[0] for i in (0, 150, 299)]
    np.testing.assert_allclose(rule.susceptible(force)[[0, 150, 299]], alone)


def test_smoothed_places_have_the_density_of_equation_20():
    places = draw_places(np.random.default_rng(0), (400_000,), smooth=True)
    for x in (-0.005, 0, 0.01, 0.5, 1):
        share = quad(edge_weight, -0.01, x, points=[0.01, 0.99])[0]
        assert abs((places < x).mean() - share) < 4 * np.sqrt(share * (1 - share) / len(places))


@pytest.mark.parametrize(("draws", "test"), [(1, Observation()), (3, Observation(0.9, 0.95))])
def test_estimator_is_unbiased_although_its_logarithm_is_not(draws, test):
    cells = LexisCells(np.array([1.0, 2.0]), np.array([3.0, 6.0]), np.array([0, 2]))
    positive, tested, n = np.array([1, 3]), np.array([3, 4]), 100_000
    force = Force(BREAKS, np.tile(2 * LEVEL, (n, 1)), *np.tile([[3.0], [1], [0.1]], n))
    share = LexisQuadrature(cells, BREAKS, 8).susceptible(force[:1])
    exact = (
        BinomialCounts(positive, tested - positive, test.sensitivity, test.specificity)
        .log_likelihood(share)
        .sum()
    )

    rng = np.random.default_rng(0)
    errors = (
        LikelihoodEstimator(cells, positive, tested, draws, rng, observation=test)(force) - exact
    )
    ratio = np.exp(errors)
    assert abs(ratio.mean() - 1) < 4 * ratio.std() / np.sqrt(n) < 0.03
    assert errors.mean() < -0.05


def test_estimator_counts_everyone_when_people_span_several_blocks():
    force = one_force(BREAKS, LEVEL, 1.0, 1, 0.2)
    positive, tested = np.array([2, 30, 0, 45]), np.array([20, 70, 5, 60])
    share = LexisQuadrature(CELLS, BREAKS, 6).susceptible(force)
    estimate = LikelihoodEstimator(CELLS, positive, tested, 5000, np.random.default_rng(0))(force)
    exact = BinomialCounts(positive, tested - positive, 1, 1).log_likelihood(share).sum()
    assert estimate.item() == pytest.approx(exact, abs=0.2)


def test_estimator_refuses_a_design_effect():
    with pytest.raises(ValueError, match="design effect"):
        LikelihoodEstimator(CELLS, [], [], 1, None, observation=Observation(design_effect=2))
