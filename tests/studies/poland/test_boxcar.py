import numpy as np
import pytest

from analysis.models.age_time import Force, one_force
from analysis.models.lexis import LexisCells, LexisQuadrature
from analysis.studies.poland.boxcar import (
    Renewal,
    cohort_susceptible,
    continuous_susceptible,
    estimate_cohort_susceptible,
)

FORCE = one_force([0, 1, 4], [0.6, 0.3], 2.5, 1.0, 0.2)
CELLS = LexisCells(np.array([0.0, 0.5, 1.0]), np.array([0.3, 1.5, 2.0]), np.array([1, 2, 3]))
RENEWAL = Renewal(lambda ages: 0.4 * ages, oldest=2.0, since=0.0)


def fine_grid(renewal, step=1 / 500):
    """Equation 1 stepped on a grid of age and time, with no use of the closed form."""
    ages = np.arange(0, 2.1, step)
    times = np.arange(-2.2, 4.1, step)
    parents = ages <= 2 + step / 2
    share, solution = np.ones(len(ages)), []
    for time in times:
        share[1:] = share[:-1] * np.exp(-step * FORCE.rate(time - step / 2, ages[1:] - step / 2)[0])
        if renewal and time > step / 2:
            immune = renewal.weight(ages[parents]) * (1 - share[parents])
            share[0] = 1 - np.trapezoid(immune, dx=step)
        solution.append(share.copy())

    def weights(x):
        return np.interp(x, [-0.01, 0.01, 0.99, 1.01], [0, 1, 1, 0])

    means = []
    for low, high, start in zip(CELLS.age_min, CELLS.age_max, CELLS.start, strict=True):
        in_age = weights((ages - low) / (high - low)) * np.where(ages == 0, 0.5, 1)
        means.append(np.average(solution, weights=np.outer(weights(times - start), in_age)))
    return np.array(means)


@pytest.mark.parametrize("renewal", [None, RENEWAL])
def test_cohorts_converge_to_a_fine_grid_at_first_order_or_better(renewal):
    exact = fine_grid(renewal)
    errors = [
        np.abs(cohort_susceptible(FORCE, CELLS, k, renewal) - exact).max() for k in (2, 8, 32)
    ]
    assert (np.log2(errors[:-1]) - np.log2(errors[1:]) > 2 * 0.9).all()
    assert errors[-1] < (0.01 if renewal else 1e-4)


def test_renewal_reaches_its_steady_state():
    # With a constant force f and weight w to age A: q0 = 1 - w A + q0 w (1 - exp(-f A)) / f.
    renewal = Renewal(lambda ages: np.full_like(ages, 0.4), oldest=2.0, since=-20.0)
    force = one_force([0, 4], [0.5], 0, 0, 0)
    steady = 0.2 / (1 - 0.4 * (1 - np.exp(-1)) / 0.5)
    ratio = cohort_susceptible(force, CELLS, 64, renewal) / cohort_susceptible(force, CELLS, 64)
    np.testing.assert_allclose(ratio, steady, rtol=0.005)


def test_smoothed_cells_agree_with_the_grid_and_nearly_with_uniform_ones():
    smoothed = continuous_susceptible(FORCE, CELLS)[0]
    np.testing.assert_allclose(smoothed, fine_grid(None), atol=3e-5)
    uniform = LexisQuadrature(CELLS, FORCE.breaks, 6).susceptible(FORCE)[0]
    np.testing.assert_allclose(smoothed, uniform, atol=3e-4)


@pytest.mark.parametrize("per_year", [1, 4])
def test_equation_17_is_unbiased(per_year):
    n = 4000
    force = Force(FORCE.breaks, np.tile(FORCE.level, (n, 1)), *np.tile([[2.5], [1.0], [0.2]], n))
    estimates = estimate_cohort_susceptible(force, CELLS, per_year, 20, np.random.default_rng(0))
    error = estimates.mean(axis=0) - cohort_susceptible(FORCE, CELLS, per_year)[0]
    assert (np.abs(error) < 4 * estimates.std(axis=0) / np.sqrt(n)).all()
