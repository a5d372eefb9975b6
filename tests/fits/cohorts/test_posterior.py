from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.fits.cohorts.outlook import Outlook, carried_on
from analysis.fits.cohorts.places import gather
from analysis.fits.cohorts.posterior import coordinates_of, data_of, padded
from analysis.fits.cohorts.settings import Settings
from analysis.inputs.options import ReadOptions
from analysis.inputs.programme.together import read_with_programme
from analysis.models.observation import Observation
from tests.fits.cohorts.country import NATION, districts


@pytest.fixture(scope="module")
def places():
    """Dated and weighted sera, and a campaign during the survey in one district of three."""
    rng = np.random.default_rng(0)
    sera = districts(rng, [60, 40, 50])[0].drop(columns="survey_year")
    days = pd.Timestamp("2020-03-01") + pd.to_timedelta(rng.integers(0, 90, 150), "D")
    campaigns = {"district": ["all", "District 2"], "date": ["2013-10", "2020-04-08"]}
    sources = {
        "serology": sera.assign(sample_date=days, w=rng.uniform(1, 3, 150)),
        "routine": NATION.routine(),
        "campaigns": pd.DataFrame(campaigns | {"ages": "9 M-14 Y", "coverage": 0.9}),
        "incidence": pd.DataFrame({"year": range(2010, 2020), "cases": rng.integers(0, 900, 10)}),
    }
    inputs = read_with_programme(sources, ReadOptions(by="district", weight="w"))
    return list(gather(inputs, Settings(observation=Observation(0.97, 0.9))).values())


def test_the_sampled_density_is_that_of_the_reported_immunity(places):
    jax = pytest.importorskip("jax")
    space, data = coordinates_of(places), data_of(places)
    points = space.starts(np.random.default_rng(1))
    values, expected = space.unpack(points, data.lived)
    for index, place in enumerate(places):
        outlook = Outlook.of(place, *carried_on(values, places, 0), index)
        expected += place.sera.log_likelihood(outlook.of_sera())
    with jax.enable_x64(True):
        density = jax.jit(space)
        assert [float(density(x, padded(data))) for x in points] == pytest.approx(expected)


def test_the_change_of_coordinates_keeps_the_stated_priors(places):
    space, lived = coordinates_of(places), data_of(places).lived
    half_normal = stats.halfnorm(scale=0.5)
    stated = {
        "vaccine_effectiveness": stats.beta(17, 3),
        "waning": stats.expon(scale=0.02),
        "campaign_reach": stats.beta(2, 2),
        "routine_shift": stats.norm(0, 0.5),
        "foi": stats.lognorm(1.5, scale=0.03),
        **dict.fromkeys(("walk_sd", "cohort_sd", "group_sd"), half_normal),
    }

    def natural(points):
        named = space.unpack(points, lived)[0].named
        return np.column_stack([*(named[name] for name in stated), points[:, len(stated) :]])

    for point in 2 * space.starts(np.random.default_rng(2)):
        steps, value = 1e-6 * np.eye(len(point)), natural(point[None])[0]
        jacobian = (natural(point + steps) - natural(point - steps)) / 2e-6
        expected = sum(prior.logpdf(x) for prior, x in zip(stated.values(), value, strict=False))
        expected += np.linalg.slogdet(jacobian)[1] - (value[len(stated) :] ** 2).sum() / 2
        assert space.unpack(point, lived)[1] == pytest.approx(expected, abs=1e-5)


def test_rounding_moves_no_serum_across_a_campaign(places):
    place = places[1]
    (cells, index), date = place.cells, place.programme.campaigns[-1].date
    assert ((cells.time[index] >= date) == (place.sample_time >= date)).all()
    assert np.abs(cells.time[index] - place.sample_time).max() <= 1 / 24


def test_infection_after_the_survey_needs_its_cases(places):
    place, years = places[0], np.arange(2019, 2024)
    life, surveyed = (np.array([2000.0]), np.array([2023.5])), place.calendar.last_sample % 1
    assert replace(place, cases=None).at_risk(*life, years)[0] == pytest.approx(
        [1, surveyed, 0, 0, 0]
    )
    cases = replace(place.cases, year=np.array([2018, 2019, 2022]), cases=np.array([0, 18, 99]))
    found = replace(place, cases=cases).at_risk(*life, years)[0]
    assert found == pytest.approx([1.9, surveyed, 0, 10, 0])
