import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

from analysis.models.splines import age_basis, harrell_knots, restricted_cubic


@pytest.mark.parametrize(
    "knots", [(2.7, 9.5, 16.3), (1.85, 6.95, 12.05, 17.15), (1.85, 5.675, 9.5, 13.325, 17.15)]
)
def test_knots_are_the_published_ones_however_often_an_age_repeats(knots):
    ages = np.r_[1:19, 1, 1, 1]
    np.testing.assert_allclose(harrell_knots(ages, len(knots)), knots)


def test_basis_spans_natural_splines_with_straight_tails():
    knots = np.array([2.0, 5, 6, 11, 17])
    natural = CubicSpline(knots, [1, -2, 0.5, 3, 0], bc_type="natural")
    ages = np.linspace(-3, 25, 57)
    edge = np.clip(ages, knots[0], knots[-1])
    expected = natural(edge) + natural(edge, 1) * (ages - edge)
    weights = np.linalg.solve(restricted_cubic(knots, knots), natural(knots))
    np.testing.assert_allclose(restricted_cubic(ages, knots) @ weights, expected, atol=1e-9)


@given(st.sets(st.integers(0, 120), min_size=5, max_size=30), st.integers(2, 5))
def test_basis_holds_every_line_for_any_ages(distinct, size):
    ages = np.array(sorted(distinct), float)
    basis, line = age_basis(ages, size), 3 - 0.2 * ages
    np.testing.assert_allclose(basis @ (basis.T @ line) / len(ages), line, atol=1e-8)
