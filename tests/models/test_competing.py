import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from analysis.models import competing

VALUES = {
    "vaccine_effectiveness": 0.7,
    "foi_constant": 0.08,
    "foi_height": 0.9,
    "foi_shape": 2.4,
    "foi_scale": 3.0,
    "vaccination_height": 1.6,
    "vaccination_shape": 3.5,
    "vaccination_scale": 1.2,
}
AGES = np.array([0.1, 0.8, 1.5, 4, 10, 40])


def infection_rate(age):
    return 0.08 + 0.9 * stats.weibull_min.pdf(age, 2.4, scale=3)


def vaccination_rate(age):
    return 1.6 * stats.weibull_min.pdf(age, 3.5, scale=1.2)


def test_rates_are_scaled_weibull_densities():
    np.testing.assert_allclose(competing.foi(VALUES, AGES), infection_rate(AGES))
    rates = competing.vaccination_hazard(VALUES, AGES)
    np.testing.assert_allclose(rates, vaccination_rate(AGES), atol=1e-50)


def test_risk_is_the_force_of_infection_summed_to_ten_years():
    assert competing.risk(VALUES) == pytest.approx(integrate.quad(infection_rate, 0, 10)[0])


@pytest.mark.parametrize("form", ["take", "hazard"])
def test_susceptibility_solves_the_compartment_model(form):
    """With `take` a failed dose is the only one. With `hazard` the child stays in line."""

    def flows(age, state):
        waiting, failed, never_dosed = state
        infection, dose = infection_rate(age), vaccination_rate(age)
        leaving, failing = (dose, 0.3 * dose) if form == "take" else (0.7 * dose, 0)
        return [
            -(infection + leaving) * waiting,
            failing * waiting - infection * failed,
            -dose * never_dosed,
        ]

    waiting, failed, never_dosed = integrate.solve_ivp(
        flows, (0, 40), [1, 0, 1], "DOP853", AGES, rtol=1e-10, atol=1e-12
    ).y
    np.testing.assert_allclose(competing.susceptible(VALUES, AGES, form), waiting + failed, 1e-7)
    np.testing.assert_allclose(competing.vaccinated(VALUES, AGES), 1 - never_dosed, atol=1e-8)


def test_the_models_nest_at_zero_height_and_not_at_shape_one():
    constant = {name: VALUES[name] for name in VALUES if not name.startswith(("foi_h", "foi_s"))}
    np.testing.assert_array_equal(competing.foi(constant, AGES), 0.08)
    np.testing.assert_array_equal(competing.foi(VALUES | {"foi_height": 0}, AGES), 0.08)
    assert np.ptp(competing.foi(VALUES | {"foi_shape": 1}, AGES)) > 0.2


@given(
    st.fixed_dictionaries(
        dict.fromkeys(VALUES, st.floats(0.01, 60)) | {"vaccine_effectiveness": st.floats(0, 1)}
    ),
    st.sampled_from(["take", "hazard"]),
)
def test_nobody_is_infected_twice_or_becomes_susceptible_again(values, form):
    ages = np.linspace(0, 60, 241)
    susceptible = competing.susceptible(values, ages, form)
    infected = competing.infections(values, ages, form)
    assert np.all(np.diff(np.concatenate([[1], susceptible, [0]])) <= 1e-15)
    assert infected.min() >= 0
    unvaccinated = competing.infections(values | {"vaccine_effectiveness": 0}, ages, form)
    escaped = np.exp(-competing.cumulative_foi(values, ages[::2]))
    np.testing.assert_allclose(unvaccinated, -np.diff(escaped), atol=1e-14)
