import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from analysis.fits.competing.immunity import immunity_table
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.inputs.surveys import Cases, Population, Prevalence

SERA = Prevalence(np.array([1.0]), np.array([5.0]), np.array([60]), np.array([100]))
RATE = {"foi_constant": np.array([0.2])}


def population(edges, people):
    edges = np.array(edges, float)
    return Population(edges[:-1], edges[1:], np.array(people, float))


def table(draws, bands, **streams):
    settings = Settings(age_bands=bands)
    model = CompetingModel("constant", Streams(**{"serology": SERA} | streams), settings)
    overall, rng = model.quantities(draws)["susceptible_share"], np.random.default_rng(0)
    return immunity_table(model, lambda function, _: function(draws), overall, rng)[0]


def escaped(rate, low, high):
    """The mean of exp(-rate a) between two ages."""
    return (np.exp(-rate * low) - np.exp(-rate * high)) / (rate * (high - low))


def test_a_vaccinated_band_matches_numerical_integration():
    draws = RATE | {
        "vaccine_effectiveness": np.array([0.8]),
        "vaccination_height": np.array([2.0]),
        "vaccination_shape": np.array([5.0]),
        "vaccination_scale": np.array([1.0]),
    }

    def susceptible(age):
        vaccinated = 1 - np.exp(-2 * (1 - np.exp(-(age**5))))
        return np.exp(-0.2 * age) * (1 - 0.8 * vaccinated)

    expected = 1 - quad(susceptible, 0.5, 5)[0] / 4.5
    assert table(draws, (0.5, 5))["immunity"][0] == pytest.approx(expected, abs=1e-4)


def test_counts_take_the_part_of_each_population_row_that_is_in_the_band():
    rows = table(RATE, (1, 10), population=population([0, 5, 15], [1000, 500]))
    assert rows["population"][0] == pytest.approx(800 + 250)
    expected = 800 * escaped(0.2, 1, 5) + 250 * escaped(0.2, 5, 10)
    assert rows["susceptible"][0] == pytest.approx(expected, rel=1e-5)


@given(
    st.lists(st.integers(1, 40), min_size=2, max_size=6, unique=True),
    st.lists(st.integers(0, 10**6), min_size=3, max_size=3),
    st.floats(0.01, 1),
)
def test_the_bands_add_up_to_the_overall_row(breaks, people, rate):
    draws = {"foi_constant": np.array([rate, rate / 2])}
    rows = table(draws, tuple(sorted(breaks)), population=population([0, 11.5, 25, 40], people))
    for column in ("population", "susceptible"):
        assert rows[column][:-1].sum() == pytest.approx(rows[column].iloc[-1], rel=1e-3, abs=1e-3)


def test_no_count_is_given_for_ages_that_the_population_table_lacks():
    rows = table(RATE, (1, 5, 15), population=population([0, 10], [1000]))
    assert rows["susceptible"].isna().tolist() == [False, True, True]
    assert rows["immunity"].iloc[-1] == pytest.approx(1 - escaped(0.2, 1, 15), abs=1e-5)


def test_the_chance_of_missing_the_target_counts_draws():
    rows = table({"foi_constant": np.array([0.1, 0.2, 0.25, 1])}, (10, 11))
    assert rows["probability_below_target"][0] == 0.75


def test_ages_past_the_oldest_serum_and_case_are_extrapolated():
    years = np.arange(15.0)
    cases = Cases(years, years + 1, np.where(years < 10, 5, 0))
    bands = (0.5, 1, 5, 10, 15)
    assert table(RATE, bands)["extrapolated"][:-1].tolist() == [True, False, True, True]
    assert table(RATE, bands, cases=cases)["extrapolated"][:-1].tolist() == [False] * 3 + [True]
