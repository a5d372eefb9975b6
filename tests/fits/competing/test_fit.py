from dataclasses import replace

import numpy as np
import pytest

from analysis.fits.competing.fit import fit
from analysis.fits.competing.model import GAMMA, NOT_IDENTIFIED, WITH_VACCINE
from analysis.fits.competing.remarks import LEFT_OUT
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.competing.streams import Streams
from analysis.fits.posterior import REPEATS_PRIOR
from analysis.inputs.surveys import Population, Prevalence

TRUTH = {
    GAMMA: 0.75,
    "foi_constant": 0.08,
    "foi_height": 0.8,
    "foi_shape": 2.4,
    "foi_scale": 3.0,
    "vaccination_height": 1.6,
    "vaccination_shape": 3.5,
    "vaccination_scale": 1.2,
}
CONSTANT = Settings(foi="constant")


def true_susceptible(age):
    def weibull(height, shape, scale):
        return height * (1 - np.exp(-((age / scale) ** shape)))

    unprotected = 1 - 0.75 * (1 - np.exp(-weibull(1.6, 3.5, 1.2)))
    return np.exp(-0.08 * age - weibull(0.8, 2.4, 3)) * unprotected


def survey(edges, positive, tested=200):
    edges = np.array(edges, float)
    return Prevalence(edges[:-1], edges[1:], np.array(positive), np.full(len(positive), tested))


def said(texts, words):
    return any(words in text for text in texts)


@pytest.fixture(scope="module")
def data():
    years = np.arange(60.0)
    growing = Population(years, years + 1, 10_000 * np.exp(-0.03 * years))
    design = replace(survey_design(), population=growing)
    return simulate(TRUTH, design, Settings(), np.random.default_rng(0))


@pytest.fixture(scope="module")
def full(data):
    return fit(data, Settings(), 0)


@pytest.fixture(scope="module")
def sera_alone():
    return fit(Streams(survey([0, 1, 3, 5], [150, 70, 115])), Settings(), 0)


def test_the_simulated_truth_is_recovered(full):
    assert full.selected == "weibull" and full.models["converged"].all()
    for name, value in TRUTH.items():
        draws = full.draws[f"weibull/{name}"]
        assert abs(draws.mean() - value) < 3.5 * draws.std(), name
    assert full.warnings == () and LEFT_OUT in full.notes


def test_susceptible_people_are_counted(full):
    ages = np.arange(0.505, 15, 0.01)
    people = 0.01 * 10_000 * np.exp(-0.03 * np.floor(ages))
    overall = full.tables["immunity"].iloc[-1]
    assert overall["population"] == pytest.approx(people.sum())
    width = overall["susceptible_upper"] - overall["susceptible_lower"]
    assert abs(overall["susceptible"] - people @ true_susceptible(ages)) < width
    assert width < 0.25 * overall["susceptible"]


def test_the_wrong_model_fails_the_predictive_check(data, full):
    p_values = full.models.set_index("model")["predictive_p"]
    assert p_values["constant"] < 0.01 < p_values["weibull"]
    result = fit(replace(data, population=None), CONSTANT, 0)
    assert said(result.warnings, "poorly") and said(result.warnings, "without --population")


def test_the_average_weighs_each_model_by_its_probability(sera_alone):
    weights = sera_alone.models.set_index("model")["probability"]
    assert 0.1 < weights["constant"] < 0.9
    curve = sera_alone.curves.query("quantity == 'immunity' and age == 10").set_index("model")
    expected = (curve["estimate"] * weights).sum()
    assert curve["estimate"]["averaged"] == pytest.approx(expected, abs=0.005)
    assert abs(curve["estimate"]["constant"] - curve["estimate"]["weibull"]) > 0.01


def test_serology_alone_has_no_vaccine_and_says_what_it_left_out(sera_alone):
    assert GAMMA not in set(sera_alone.estimates["parameter"])
    assert said(sera_alone.warnings, "all immunity is put down to infection")
    assert said(sera_alone.warnings, "ages 0.5 to 1 and 5 to 15 years is extrapolated")
    notes = sera_alone.estimates.query("parameter == 'risk'")["note"]
    assert len(notes) == 3 and notes.str.startswith(WITH_VACCINE).all()
    assert said(sera_alone.notes, "200 sera are left out")
    assert sera_alone.fitted["age_min"].min() == 1


def test_effectiveness_only_repeats_its_prior_where_nobody_is_vaccinated():
    edges = [1, 3, 5]
    result = fit(Streams(survey(edges, [70, 115]), survey(edges, [0, 0])), CONSTANT, 0)
    notes = result.estimates.set_index("parameter")["note"]
    assert notes[GAMMA] == REPEATS_PRIOR != notes["foi_constant"]
    assert said(result.warnings, f"{GAMMA} only repeats its prior")


def test_vaccination_alone_gives_coverage_and_is_not_ranked(data, full, sera_alone):
    result = fit(Streams(vaccination=data.vaccination), Settings(), 0)
    coverage = result.curves.query("quantity == 'coverage' and age == 4")["estimate"].item()
    assert coverage == pytest.approx(1 - np.exp(-1.6), abs=0.04)
    assert result.susceptible_share is None
    assert full.susceptible_share.mean() < sera_alone.susceptible_share.mean()


def test_the_vaccine_is_marked_as_not_identified_without_its_records(data):
    result = fit(replace(data, vaccination=None), CONSTANT, 0)
    marked = result.estimates.loc[result.estimates["note"] == NOT_IDENTIFIED, "parameter"]
    assert set(marked) == {name for name in TRUTH if name.startswith("vaccin")}


def test_a_wide_population_row_is_not_divided_in_silence(data):
    open_top = Population(np.array([0.0, 5]), np.array([5.0, 80]), np.array([900.0, 4500]))
    result = fit(Streams(cases=data.cases, population=open_top), CONSTANT, 0)
    counted = result.tables["immunity"]["susceptible"].notna()
    assert counted.tolist() == [True] * 3 + [False] * 3
    (warning,) = (text for text in result.warnings if "ages 5 to 80" in text)
    assert "no count" in warning and "its cases" in warning


def test_a_group_of_one_child_is_said_to_rest_on_the_priors(sera_alone):
    result = fit(Streams(survey([2, 3], [0], tested=1)), CONSTANT, 0)
    assert "fewer than 30 sera" in result.warnings[0]
    assert not said(sera_alone.warnings, "fewer than")
