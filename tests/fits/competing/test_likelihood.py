from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special, stats

from analysis.errors import CannotFitError
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.competing.streams import Streams
from analysis.inputs.surveys import Cases, Population, Prevalence
from analysis.models import competing
from analysis.models.observation import Observation
from tests.models.test_competing import VALUES

EDGES = np.array([0, 0.75, 1, 5, 15, 80])
TESTED = np.array([40, 90, 70, 20])
# The third row is an exact age.
SURVEY = Prevalence(np.array([0.5, 1, 3, 5]), np.array([1, 5, 3, 40]), TESTED // 2, TESTED)
CASES = Cases(EDGES[:-1], EDGES[1:], np.array([30, 10, 90, 40, 0]))
POPULATION = Population(np.array([0.0, 3, 20]), np.array([3.0, 20, 90]), np.array([12, 45, 43]))
STREAMS = Streams(SURVEY, SURVEY, CASES)


def weibull(streams, settings):
    return CompetingModel("weibull", streams, settings)


def means(curve, rows):
    """By Simpson's rule on a very fine grid, in t^3 because a rate can be infinite at birth."""
    t = np.linspace(0, 1, 1001)
    grids = rows.age_min[:, None] + np.outer(rows.age_max - rows.age_min, t**3)
    return np.array([integrate.simpson(3 * t**2 * curve(ages), x=t) for ages in grids])


def exact_shares(values, streams, form):
    def susceptible(ages):
        return competing.susceptible(values, ages, form)

    def infections(ages):
        return competing.foi(values, ages) * susceptible(ages)

    cases = means(infections, streams.cases) * (streams.cases.age_max - streams.cases.age_min)
    return {
        "serology": 1 - means(susceptible, streams.serology),
        "vaccination": means(lambda ages: competing.vaccinated(values, ages), streams.vaccination),
        "cases": cases / cases.sum(),
    }


def exact_log_likelihood(shares, streams):
    total = special.xlogy(streams.cases.cases, shares["cases"]).sum()
    for name in ("serology", "vaccination"):
        rows, share = getattr(streams, name), shares[name].clip(0, 1)
        total += stats.binom.logpmf(rows.positive, rows.tested, share).sum()
        total -= np.log(special.comb(rows.tested, rows.positive)).sum()
    return total


@pytest.mark.parametrize("form", ["take", "hazard"])
def test_shares_and_likelihood_match_numerical_integration_in_wide_groups(form):
    model = weibull(STREAMS, Settings(effectiveness=form))
    likelihood = model.log_likelihood
    exact = exact_shares(VALUES, STREAMS, form)
    for name, found in model.expected(VALUES).items():
        shares = model.data[name].share(found)
        np.testing.assert_allclose(shares, exact[name], rtol=1e-4)
    assert likelihood(VALUES)[0] == pytest.approx(exact_log_likelihood(exact, STREAMS), abs=0.005)


@pytest.mark.parametrize("form", ["take", "hazard"])
def test_quadrature_holds_for_the_sharp_peaks_that_the_prior_allows(form):
    settings, rng = Settings(effectiveness=form), np.random.default_rng(0)
    joint = weibull(survey_design(), settings).coordinates
    for point in joint.draw(rng, 12):
        values = joint.to_natural(point)
        data = simulate(values, survey_design(), settings, rng)
        exact = exact_log_likelihood(exact_shares(values, data, form), data)
        assert weibull(data, settings).log_likelihood(values)[0] == pytest.approx(exact, abs=0.1)


def test_cases_are_weighted_by_people_per_year_of_age():
    edges = np.array([0, 0.75, 1, 3, 5, 15, 20, 80])
    split = replace(STREAMS, cases=Cases(edges[:-1], edges[1:], np.ones(7)))
    density = np.repeat([12 / 3, 45 / 17, 43 / 70], [3, 3, 1])
    pieces = exact_shares(VALUES, split, "take")["cases"] * density
    exact = np.add.reduceat(pieces, [0, 1, 2, 4, 5]) / pieces.sum()
    shares = weibull(replace(STREAMS, population=POPULATION), Settings()).expected(VALUES)
    np.testing.assert_allclose(shares["cases"], exact, rtol=1e-4)


def test_cases_at_ages_with_no_people_are_refused():
    young = Population(np.array([0.0]), np.array([5.0]), np.array([100]))
    with pytest.raises(CannotFitError, match="between ages 5 and 15"):
        weibull(replace(STREAMS, population=young), Settings())


def test_the_authors_weights_are_taken_at_the_upper_end():
    years = np.arange(4.0)
    streams = Streams(cases=Cases(years, years + 1, np.ones(4)))
    values = {"foi_constant": 0.1, "foi_height": 2.0, "foi_shape": 1.0, "foi_scale": 3.0}
    left = np.exp(-(years + 1) / 3)
    weights = (1 - np.exp(-(0.1 + 2 / 3 * left) / 12)) * np.exp(-0.1 * (years + 1) - 2 * (1 - left))
    shares = weibull(streams, Settings(case_weights="upper_end")).expected(values)["cases"]
    np.testing.assert_allclose(shares, weights / weights.sum())


def test_test_error_acts_on_sera_and_the_design_effect_on_both_surveys():
    shares = exact_shares(VALUES, STREAMS, "take")
    shares["serology"] = 0.9 * shares["serology"] + 0.2 * (1 - shares["serology"])
    of_cases = CASES.cases @ np.log(shares["cases"])
    exact = of_cases + (exact_log_likelihood(shares, STREAMS) - of_cases) / 2
    likelihood = weibull(STREAMS, Settings(observation=Observation(0.9, 0.8, 2))).log_likelihood
    assert likelihood(VALUES)[0] == pytest.approx(exact, abs=0.005)


def test_a_batch_gives_what_each_point_gives_alone():
    model = weibull(survey_design(), Settings())
    target, joint = model.target(), model.coordinates
    points = joint.draw(np.random.default_rng(0), 400)
    alone = [target.log_likelihood(point[None])[0] for point in points[::57]]
    np.testing.assert_allclose(target.log_likelihood(points)[::57], alone)


def test_simulated_data_keep_the_designs_sizes_and_follow_the_model():
    design = survey_design(10**6, 2 * 10**6, 3 * 10**6)
    data = simulate(VALUES, design, Settings(), np.random.default_rng(0))
    exact = exact_shares(VALUES, data, "take")
    for name, size in [("vaccination", 10**6), ("serology", 2 * 10**6)]:
        rows = getattr(data, name)
        assert rows.tested.sum() == size
        np.testing.assert_allclose(rows.positive / rows.tested, exact[name], atol=0.017)
    np.testing.assert_allclose(data.cases.cases / 3e6, exact["cases"], atol=0.001)


@pytest.mark.parametrize("form", ["take", "hazard"])
@pytest.mark.parametrize("name", ["constant", "weibull"])
@pytest.mark.parametrize(
    "streams",
    [
        replace(STREAMS, population=POPULATION),
        replace(STREAMS, vaccination=None),
        replace(STREAMS, cases=None),
        Streams(cases=CASES),
        Streams(Prevalence(np.array([2.0]), np.array([2.0]), np.array([3]), np.array([9]))),
    ],
)
def test_the_grids_approach_the_exact_likelihood(streams, name, form):
    model = CompetingModel(name, streams, Settings(effectiveness=form))
    target, point = model.target(), model.coordinates.to_unbounded(VALUES)
    errors = [abs(each(point) - target.log_likelihood(point))[0] for each in target.approximations]
    assert errors[0] < 0.1
    assert errors[-1] < 0.005
