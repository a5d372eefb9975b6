"""The calibrations' own formulas against the models', which were written apart."""

from copy import deepcopy
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.fits.catalytic.model import CatalyticModel
from analysis.fits.cohorts import plans
from analysis.fits.cohorts.outlook import Outlook
from analysis.fits.history.fit import choose_models
from analysis.fits.history.rows import choose_rows
from analysis.fits.history.settings import MODELS
from analysis.models.age_time import one_force
from analysis.models.birth_cohorts import Vaccine
from analysis.models.hazards import HAZARDS
from analysis.stages.files import params
from analysis.studies.calibration import age_time, catalytic, cohorts, harness, history
from analysis.studies.calibration.summary import tables


def simulated(module, model, **changes):
    config = params(f"calibration_{module.__name__.rpartition('.')[2]}") | changes
    return module.simulate(model, config, np.random.default_rng(1))


def assert_drawn_from(survey, susceptible):
    below = stats.binom.cdf(survey.positive, survey.tested, 1 - susceptible)
    above = stats.binom.sf(survey.positive - 1, survey.tested, 1 - susceptible)
    assert np.minimum(below, above).min() > 1e-5


def test_every_model_of_a_command_makes_data_sets():
    assert set(params("calibration_catalytic")["data_sets"]) == set(HAZARDS)
    assert set(params("calibration_history")["data_sets"]) == set(MODELS)
    for name, least in {"catalytic": 200, "age_time": 200, "history": 200, "cohorts": 100}.items():
        assert len(harness.data_sets(params(f"calibration_{name}"))) >= least


@pytest.mark.parametrize("used", [8, 1])
def test_only_the_likelihood_shows_a_fit_that_ignores_some_age_groups(used):
    def simulate(model, config, rng):
        """One share at every age, under a flat prior, so that its posterior is a beta."""
        share = rng.random()

        def negative(values):
            return lambda time, age: np.full(len(age), 1 - values["share"])

        survey = harness.serosurvey(rng, np.arange(9), [2020], 20, negative({"share": share}))
        positive, tested = survey.positive[:used].sum(), survey.tested[:used].sum()
        draws = {"flat/share": rng.beta(1 + positive, 1 + tested - positive, 99)}
        fit = SimpleNamespace(draws=draws, models=pd.DataFrame({"converged": [True]}))

        def score(values):
            return harness.log_likelihood(survey, negative(values))

        return harness.Case({"share": share}, lambda seed: fit, "flat", lambda draws: {}, score)

    config = {"seed": 0, "data_sets": {"flat": 150}, "ranked_draws": 99}
    ranks = [row for i in range(150) for row in harness.replicate(simulate, i, config)[1]]
    p = tables(pd.DataFrame(ranks), 99)[0].set_index("quantity")["uniform_p"]
    assert p["share"] > 0.001
    assert (p[harness.LIKELIHOOD] > 0.001) == (used == 8)


@pytest.mark.parametrize("name", HAZARDS)
def test_catalytic_surveys_and_truths_are_those_of_the_model(name):
    case = simulated(catalytic, name, people=20_000)
    model, rng = CatalyticModel(name, *case.fit.args), np.random.default_rng(1)
    free = {key: rng.lognormal(np.log(x.median), x.sigma, 1) for key, x in model.priors.items()}
    assert_drawn_from(case.fit.args[0], model.expected(free)["serology"][0])
    reported = model.quantities(free)
    for key in reported.keys() & case.truth.keys():
        assert case.truth[key] == pytest.approx(reported[key][0], rel=1e-4), key
    at_five = model.curve.foi(np.hstack(list(free.values())), np.array([5.0]))
    assert case.truth["foi_at_age_5"] == pytest.approx(at_five[0])


@pytest.mark.parametrize("frequency", [0.1, 2.0, 12.0])
def test_lives_under_a_wave_have_the_models_hazard(frequency):
    breaks, levels = np.array([1.0, 3, 7, 15, 20]), np.array([0.1, 0.3, 0.02, 0.05])
    time, age = np.linspace(0, 4, 50), np.linspace(0.5, 20, 50)
    found = age_time.never_infected(breaks, levels, 0.4, np.array([frequency, 1.0]), time, age)
    expected = one_force(breaks, levels, frequency, 1.0, 0.4).susceptible(time, age)[0]
    np.testing.assert_allclose(found, expected, rtol=1e-6)


@pytest.mark.parametrize("name", ["constant", "change", "outbreak"])
def test_history_surveys_are_those_of_the_model(name):
    case = simulated(history, name, people=20_000)
    (model,), _ = choose_models(choose_rows(*case.fit.args), case.fit.args[1])
    values = {key: np.atleast_1d(case.truth[key]) for key in model.priors}
    assert_drawn_from(case.fit.args[0], model.expected(values)["serology"][0])


def test_simulated_walks_have_the_prior_of_the_fit():
    pytest.importorskip("jax")
    case, rng = simulated(history, "walk"), np.random.default_rng(0)
    (model,), _ = choose_models(choose_rows(*case.fit.args), case.fit.args[1])
    edges, named = np.array(params("calibration_history")["ages"]), {"foi_mean": 1, "walk_sd": 0.4}
    walks = [history.draw_walk(named, edges, model.rows.last, rng) for _ in range(400)]
    values = model.coordinates.to_natural(model.coordinates.draw(rng, 4000))
    prior = model.quantities(values | {key: np.full(4000, x) for key, x in named.items()})
    for key in (min(walks[0]), max(walks[0])):
        assert stats.ks_2samp([each[key] for each in walks], prior[key]).pvalue > 0.001
    weights = model.rows.person_years
    assert np.average(list(walks[0].values()), weights=weights) == pytest.approx(1, rel=1e-3)


def test_the_cohort_score_peaks_at_each_bands_own_sera():
    case = simulated(cohorts, "single", people=3000)
    survey = case.fit.args[0].survey
    names = [f"susceptible_share[{x}]" for x in ("1-2", "2-5", "5-10", "10-15")]
    seen = dict(zip(names, 1 - survey.positive / survey.tested, strict=True))
    for name, step in product(names, (0.9, 1.1)):
        assert case.log_likelihood(seen | {name: step * seen[name]}) < case.log_likelihood(seen)


def test_cohort_surveys_and_answers_are_those_of_the_model():
    config, rng = params("calibration_cohorts") | {"people": 3000}, np.random.default_rng(1)
    case, truth = cohorts.simulate("single", config, deepcopy(rng)), cohorts.draw_truth(config, rng)
    place, shift = case.fit.args[0], deepcopy(rng).normal()
    reached, reported = truth.rounds[0]["coverage"], config["campaign"]["coverage"]
    shifts = np.array([[np.log(reached / (1 - reached) * (1 - reported) / reported), shift]])
    vaccine = Vaccine(*(truth.named[name][None] for name in Vaccine._fields[:4]), shifts)
    assert list(place.calendar.years) == list(truth.years)  # over which the walk is centred
    # The plan is in the year after the survey, when nobody that it reaches was born.
    by_year = (np.append(x, 0)[None] for x in (truth.foi, truth.deviation))
    outlook = Outlook(place, vaccine, np.append(truth.years, truth.years[-1] + 1), *by_year)

    assert_drawn_from(place.survey, outlook.of_sera()[0])
    expected = {
        "susceptible_share": outlook.band(1, 15)[0],
        "susceptible_share[2-5]": outlook.band(2, 5)[0],
        "infected_share": outlook.infected(),
        "protected_per_100_doses": plans.compare(outlook)[1]["plan"],
    }
    found = cohorts.answers(truth, config, rng)
    for name, value in expected.items():
        assert found[name] == pytest.approx(value[0], rel=2e-3), name
