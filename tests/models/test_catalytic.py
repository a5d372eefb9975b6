import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from analysis.models.catalytic import Catalytic
from analysis.models.hazards import HAZARDS, Constant, Piecewise

AGES = np.array([0.0, 0.4, 1.0, 7.3, 15.0, 33.0, 80.0])
VALUES = {
    "constant": [0.1],
    "piecewise": [0.2, 0.02],
    "linear": [0.15, 0.01],
    "quadratic": [0.1, 0.01, 0.2],
    "farrington": [0.08, 0.2, 0.03],
    "weibull": [0.1, 0.6],
}


@pytest.mark.parametrize("maternal", [0, 0.5])
@pytest.mark.parametrize("name", HAZARDS)
def test_seroreversion_matches_its_differential_equation(name, maternal):
    model = Catalytic(HAZARDS[name](80, (15,)), maternal, seroreversion=True)
    values = np.array([*VALUES[name], 0.04])

    def change(age, share):
        return -model.foi(values, np.array([age])) * share + 0.04 * (1 - share)

    solved = solve_ivp(change, (maternal, 80), [1.0], dense_output=True, rtol=1e-8, atol=1e-10)
    expected = solved.sol(np.maximum(AGES, maternal))[0]
    assert model.susceptible(values, AGES) == pytest.approx(expected, abs=2e-4)


def test_constant_rates_give_the_closed_form_in_a_batch_however_large():
    values = np.array([[0.1, 0.04], [90.0, 30.0], [1e-9, 1e-9]])
    foi, total = values[:, :1], values.sum(axis=1, keepdims=True)
    found = Catalytic(Constant(80), seroreversion=True).susceptible(values, AGES)
    assert found == pytest.approx(1 - foi / total * (1 - np.exp(-total * AGES)), abs=1e-12)


def test_maternal_protection_leaves_breaks_at_their_birthdays():
    model = Catalytic(Piecewise(80, (15,)), maternal=0.5)
    found = model.susceptible(np.array([0.2, 0.02]), np.array([0.2, 3, 20]))
    assert found == pytest.approx(np.exp([0, -0.2 * 2.5, -0.2 * 14.5 - 0.02 * 5]))


@pytest.mark.parametrize(("name", "values"), [*VALUES.items(), ("constant", [2.0])])
def test_means_over_wide_age_groups_match_adaptive_quadrature(name, values):
    model, values = Catalytic(HAZARDS[name](80, (15,))), np.array(values)
    low, high = np.array([0.0, 5, 20]), np.array([5.0, 20, 80])
    rule = model.age_rule(low, high)
    expected = [
        quad(lambda a: model.susceptible(values, np.array([a]))[0], *ends)[0] / (ends[1] - ends[0])
        for ends in zip(low, high, strict=True)
    ]
    assert rule.mean(model.susceptible(values, rule.ages)) == pytest.approx(expected, abs=5e-5)


def test_mean_age_of_infection_is_that_of_a_truncated_exponential():
    found = Catalytic(Constant(30.5), maternal=0.5).mean_age_of_infection(np.array([0.1]))
    assert found == pytest.approx(0.5 + 10 - 30 / np.expm1(3))
