from functools import reduce

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from analysis.models.trivariate import Mixture
from analysis.models.waning import Chain

shares = st.floats(0, 1)


def by_matrices(coverage, parameters, years):
    """Equations 6 to 8 as 8 x 8 products, with the states in Kronecker order throughout."""
    seroconversion, waning, *exposures = parameters.T

    def gain(p):
        return np.array([[1, p], [0, 1 - p]])

    dose = reduce(np.kron, map(gain, seroconversion))
    state = (coverage * dose + (1 - coverage) * np.eye(8))[:, -1]
    for exposure, n in zip(exposures, years, strict=True):
        steps = [[[1 - w, 0], [w, 1]] @ gain(e) for w, e in zip(waning, exposure, strict=True)]
        state = np.linalg.matrix_power(reduce(np.kron, steps), n) @ state
    return state


@given(shares, arrays(float, (3, 5), elements=shares), arrays(int, 3, elements=st.integers(0, 40)))
@example(0.8, np.tile([0.9, 0, 0, 0, 0], (3, 1)), np.array([17, 4, 0]))
@example(0.8, np.tile([0.9, 1e-13, 1e-13, 0.1, 1], (3, 1)), np.array([17, 4, 0]))
def test_closed_form_equals_the_matrix_product(coverage, parameters, years):
    found = Mixture(np.array([coverage]), Chain(years[None])(parameters[None])).probability[0]
    np.testing.assert_allclose(found, by_matrices(coverage, parameters, years), atol=1e-12)


def test_derivatives_are_right_with_no_exposure_and_no_waning():
    # To first order, n years add n eps of the seronegative and take n omega of the seropositive.
    found = Chain(np.array([[10]]))(np.tile([0.9, 0.0, 0.0], (1, 3, 1)))
    np.testing.assert_allclose(found.first[0, :, 0], [[1, -9, 1], [0, 0, 10]], atol=1e-12)
