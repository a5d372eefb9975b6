import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from analysis.models.hazards import HAZARDS, Farrington, Quadratic

# The textbook forms, from the reported coefficients.
FOI = {
    "constant": lambda a, foi: foi,
    "piecewise": lambda a, *rates: rates[(a >= 5) + (a >= 15)],
    "linear": lambda a, intercept, slope: intercept + slope * a,
    "quadratic": lambda a, *coefficients: np.polyval(coefficients[::-1], a),
    "farrington": lambda a, alpha, beta, gamma: (alpha * a - gamma) * np.exp(-beta * a) + gamma,
    "weibull": lambda a, shape, scale: shape / scale * (a / scale) ** (shape - 1),
}
AGES = np.array([0.3, 4.0, 15.0, 22.5, 50.0])


@pytest.mark.parametrize("name", HAZARDS)
@given(st.lists(st.floats(-1.5, 1.5), min_size=3, max_size=3))
def test_closed_forms_match_the_integral_of_a_hazard_that_is_never_negative(name, offsets):
    hazard = HAZARDS[name](oldest=50, breaks=(5, 15))
    free = [
        t.size * np.exp(t.log_sd * z)
        for t, z in zip(hazard.typical().values(), offsets, strict=False)
    ]
    coefficients = tuple(hazard.coefficients(free).values())

    def foi(age):
        return FOI[name](float(age), *coefficients)

    integrals = [quad(foi, 0, age, points=[min(age, b) for b in (5, 15)])[0] for age in AGES]
    assert hazard.cumulative(free, AGES) == pytest.approx(integrals, rel=1e-7)
    assert hazard.foi(free, AGES) == pytest.approx([foi(a) for a in AGES], rel=1e-4, abs=1e-7)
    assert min(foi(age) for age in np.linspace(0.01, 50, 100)) >= 0


def test_a_quadratic_may_have_a_negative_slope_and_touch_zero():
    # 0.0001 (a - 20)^2
    found = Quadratic(oldest=50).coefficients([0.04, 0.0, 0.09])
    assert list(found.values()) == pytest.approx([0.04, -0.004, 0.0001])


@pytest.mark.parametrize("beta", [1e-14, 1e-7])
def test_farrington_tends_to_a_straight_line_without_losing_digits(beta):
    found = Farrington(oldest=50).cumulative([0.02, beta, 0.05], AGES)
    assert found == pytest.approx(0.01 * AGES**2, rel=50 * beta + 1e-12)
