import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from analysis.antigens import STATES
from analysis.models.trivariate import Mixture, seropositivity

shares = st.floats(0, 1)


@given(shares, arrays(float, (3, 2), elements=shares))
def test_states_follow_equation_3(coverage, parameters):
    found = Mixture(np.array([coverage]), seropositivity(parameters[None])).probability[0]
    seroconversion, exposure = parameters.T
    vaccinated = seroconversion + (1 - seroconversion) * exposure
    for state, probability in zip(STATES, found, strict=True):
        plus = np.array([sign == "+" for sign in state])
        with_dose, without = (np.where(plus, q, 1 - q).prod() for q in (vaccinated, exposure))
        assert np.isclose(probability, coverage * with_dose + (1 - coverage) * without, atol=1e-14)
    assert np.isclose(found.sum(), 1)


def test_only_a_count_in_an_impossible_state_makes_the_likelihood_zero():
    perfect_vaccine_no_disease = np.tile([1.0, 0.0], (2, 3, 1))
    mixture = Mixture(np.array([0.75, 0.75]), seropositivity(perfect_vaccine_no_disease))
    counts = np.array([[3, 0, 0, 0, 0, 0, 0, 1], [3, 1, 0, 0, 0, 0, 0, 1]])
    rows = mixture.minus_log_likelihood(counts)
    assert np.isclose(rows.value[0], -3 * np.log(0.75) - np.log(0.25))
    assert rows.value[1] == np.inf
    assert np.isfinite(rows.second).all()
