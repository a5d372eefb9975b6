from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.studies.drc.simulation import msirv
from analysis.studies.drc.simulation.msirv import (
    EDGES,
    Demography,
    Programme,
    S,
    Transmission,
    V,
    simulate,
    total,
)

GENERATION = 14 / 365.25
BIRTHS, DEATHS = 0.1, 0.07  # so high that nobody is left at the oldest age
SIMPLE = Demography(BIRTHS, np.array([0.0]), np.array([DEATHS]))
YOUNG = Demography(0.044, np.array([0.0, 1, 60]), np.array([0.076, 0.006, 0.06]))
MIXED = Transmission(np.array([0.0]), np.array([[7.0]]), 15, GENERATION, 0)
SCHOOLS = Transmission(
    np.array([0.0, 5, 15]), np.array([[3.0, 3, 6], [2, 11, 6], [1, 2, 10]]), 15, GENERATION, 0.25
)
NO_VACCINE = Programme(0, 0, 1, 4, 1)


def test_growth_is_births_less_deaths():
    assert SIMPLE.growth_rate == pytest.approx(BIRTHS - DEATHS, abs=1e-4)


@settings(max_examples=8)
@given(st.floats(0.5, 20), st.floats(0, 0.99), st.floats(0, 1))
def test_infection_and_vaccination_conserve_people(r0, coverage, maternal):
    transmission = replace(SCHOOLS, r0=r0, maternal=maternal)
    year = simulate(YOUNG, transmission, Programme(coverage, 0, 1, 4, 1), years=3)
    growth = np.exp(YOUNG.growth_rate * (2 + np.arange(msirv.STEPS) / msirv.STEPS)).mean()
    np.testing.assert_allclose(year.people.sum(axis=0), growth * YOUNG.stable_population, rtol=1e-9)
    assert year.people.min() >= 0


@pytest.mark.parametrize("coverage", [0, 0.5])
def test_endemic_state_matches_the_closed_form(coverage):
    at_birth = Programme(coverage, -1, 1, 4, 0.001)
    year = simulate(SIMPLE, MIXED, at_birth, years=60)
    # Deaths and growth together dilute the infectious at the birth rate.
    r0 = 15 / (1 + BIRTHS * GENERATION)
    foi = BIRTHS * (r0 * (1 - coverage) - 1)
    assert year.people[S].sum() / year.people.sum() == pytest.approx(1 / r0, rel=0.02)
    assert year.foi[0] == pytest.approx(foi, rel=0.02)  # a step is 3% of the mean age of infection
    share = (year.people[S] / year.people.sum(axis=0))[1:100]
    np.testing.assert_allclose(share, (1 - coverage) * np.exp(-foi * EDGES[1:100]), atol=0.005)


def test_r0_is_15_so_each_endemic_case_causes_one_more():
    year = simulate(YOUNG, SCHOOLS, NO_VACCINE, years=60)
    ages = SCHOOLS.contact_ages, np.array([5, 15, 100])
    people, susceptible = total(year.people.sum(axis=0), *ages), total(year.people[S], *ages)
    naive = GENERATION * people[:, None] * SCHOOLS.rates / people
    assert np.linalg.eigvals(naive).max() == pytest.approx(15)
    effective = np.linalg.eigvals((susceptible / people)[:, None] * naive).max()
    assert effective == pytest.approx(1, abs=0.02)


def test_coverage_rises_on_time_and_doses_go_to_the_immune_too():
    year = simulate(YOUNG, SCHOOLS, Programme(0.5, 5, 10, 4, 1), years=20)
    people = year.people.sum(axis=0)
    share = np.interp([1, 3, 10.4, 18], EDGES[:-1], year.vaccinated / people)
    # Those aged 10.4 were due in the middle of the rise, and those aged 18 before it.
    np.testing.assert_allclose(share, [0.5 * (1 - np.exp(-1)), 0.5, 0.25, 0], atol=0.002)
    assert year.people[V].sum() < 0.9 * year.vaccinated.sum()


def test_a_generation_shorter_than_a_step_is_refused():
    with pytest.raises(ValueError, match="at least one step"):
        simulate(SIMPLE, replace(MIXED, generation_time=0.01), NO_VACCINE, years=1)
