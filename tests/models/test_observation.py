import autograd
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import comb
from scipy.stats import binom

from analysis.errors import InputError
from analysis.models.observation import BinomialCounts, Observation, age_quadrature, past_maternal


@given(st.floats(0, 60), st.floats(0.01, 40), st.floats(0.01, 1))
def test_mean_over_an_interval_is_the_exponentials_closed_form(low, width, rate):
    rule = age_quadrature(np.array([3.0, low]), np.array([3.0, low + width]))
    exact = -np.exp(-rate * low) * np.expm1(-rate * width) / (rate * width)
    assert rule.mean(np.exp(-rate * rule.ages)) == pytest.approx([np.exp(-3 * rate), exact])


def test_a_kink_at_a_break_is_averaged_exactly_and_can_be_differentiated():
    rule = age_quadrature(np.array([0.0, 1.0]), np.array([1.0, 3.0]), breaks=[0.3])
    slopes = autograd.jacobian(lambda x: rule.mean(x * np.maximum(rule.ages - 0.3, 0)))(2.0)
    assert slopes == pytest.approx([0.7**2 / 2, 1.7])


def test_likelihood_is_binomial_after_test_error():
    susceptible, positive, tested = np.array([0.7, 0.1]), np.array([4, 17]), np.array([12, 20])
    share = 0.9 * (1 - susceptible) + 0.05 * susceptible
    expected = binom.logpmf(positive, tested, share) - np.log(comb(tested, positive))
    found = BinomialCounts(positive, tested - positive, 0.9, 0.95).log_likelihood(susceptible)
    assert found == pytest.approx(expected)


def test_one_negative_result_keeps_its_weight_where_nearly_all_are_immune():
    assert BinomialCounts(9, 1, 1, 1).log_likelihood(np.exp(-60.0)) == pytest.approx(-60)


def test_rows_that_could_hold_maternal_antibody_are_marked():
    age_min, age_max = np.array([[0.5, 0.5], [0, 0.5], [0, 5], [0.5, 1], [0.6, 0.6]]).T
    assert past_maternal(age_min, age_max, 0.5).tolist() == [False, False, False, True, True]
    assert past_maternal(np.zeros(2), np.array([0, 1]), 0).tolist() == [False, True]


@pytest.mark.parametrize(
    ("given", "flag"),
    [
        ({"sensitivity": 95}, "--sensitivity"),
        ({"specificity": np.nan}, "--specificity"),
        ({"sensitivity": 0.5, "specificity": 0.5}, "chance"),
        ({"design_effect": 0.5}, "--design-effect"),
    ],
)
def test_impossible_tests_and_designs_are_refused(given, flag):
    with pytest.raises(InputError, match=flag):
        Observation(**given)
