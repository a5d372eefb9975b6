import numpy as np
import pytest
from scipy.stats import poisson

from analysis.errors import CannotFitError, InputError
from analysis.fits.seir.fit import fit
from analysis.fits.seir.settings import METHODS, Settings
from analysis.inputs.surveys import Incidence
from analysis.models.seir import Seir

TOWN = {"population": 20_000, "latent_days": 4, "infectious_days": 5}
DAYS = np.arange(7.0, 141, 7)


def weekly(r0, **start):
    return Seir(**TOWN, **start).incidence(np.array([r0]), DAYS - 7, DAYS)[0]


def fitted(cases, method, days=DAYS, **changes):
    return fit(Incidence(days - 7, days, cases), Settings(**TOWN | changes, method=method), 1)


def row(result, name):
    return result.estimates.set_index("parameter").loc[name]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("r0", [1.6, 12])
def test_recovers_a_simulated_epidemic(method, r0):
    result = fitted(np.random.default_rng(0).poisson(weekly(r0)), method)
    found = row(result, "r0")
    assert found.estimate == pytest.approx(r0, rel=0.01)
    assert found.lower < found.estimate < found.upper < 1.05 * found.lower
    rate = row(result, "transmission_rate_per_day").estimate
    assert rate == pytest.approx(found.estimate / (20_000 * 5))
    assert row(result, "herd_immunity_threshold").lower == pytest.approx(1 - 1 / found.lower)
    assert not any("vary" in warning or "fitted epidemic" in warning for warning in result.warnings)


def test_the_start_is_the_first_interval_with_the_stated_number_infectious():
    cases = weekly(3, initial_infectious=20).round()
    result = fitted(cases, "poisson", DAYS + 400, initial_infectious=20)
    assert row(result, "r0").estimate == pytest.approx(3, rel=1e-3)


def test_poisson_interval_is_where_the_likelihood_falls_by_1_92():
    cases = weekly(3).round()
    found = row(fitted(cases, "poisson"), "r0")
    best, *ends = (poisson.logpmf(cases, weekly(r0)).sum() for r0 in found.iloc[1:4])
    assert best - np.array(ends) == pytest.approx([1.9207, 1.9207], abs=1e-3)


def test_least_squares_interval_matches_the_spread_of_refits():
    mean = weekly(3)
    found = row(fitted(mean.round(), "lsq"), "r0")
    grid = np.linspace(2.95, 3.05, 501)
    curves = Seir(**TOWN).incidence(grid, DAYS - 7, DAYS)
    surveys = np.random.default_rng(0).poisson(mean, (1000, 1, len(DAYS)))
    refits = grid[((surveys - curves) ** 2).sum(axis=-1).argmin(axis=1)]
    assert found.upper - found.lower == pytest.approx(2 * 1.96 * refits.std(), rel=0.08)


@pytest.mark.parametrize("method", METHODS)
def test_overdispersion_is_named_and_widens_the_interval(method):
    rng, mean = np.random.default_rng(0), weekly(3)
    noisy = fitted(rng.poisson(rng.gamma(mean / 40, 40)), method)
    calm, wide = row(fitted(mean.round(), method), "r0"), row(noisy, "r0")
    assert any("overdispersion" in warning for warning in noisy.warnings)
    assert wide.upper - wide.lower > 3 * (calm.upper - calm.lower)


def test_more_cases_than_people_and_missing_cases_are_named():
    assert "more cases" in fitted((1.3 * weekly(6)).round(), "lsq").warnings[0]
    assert "do not use" in fitted((0.2 * weekly(6)).round(), "poisson").warnings[0]


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ([0, 0, 0], "no cases"),
        ([5], "One count"),
        ([19_999, 0, 0], "No R0"),
        ([10, 50_000, 10], "far more cases"),
    ],
)
def test_data_with_no_answer_are_explained(cases, message):
    with pytest.raises(CannotFitError, match=message):
        fitted(np.array(cases), "poisson", DAYS[: len(cases)])


@pytest.mark.parametrize(
    "change",
    [
        {"population": 1},
        {"population": 1e300},
        {"latent_days": 0},
        {"latent_days": 1e-6},
        {"infectious_days": 1e9},
        {"initial_infectious": 1e-30},
        {"infectious_days": np.nan},
        {"method": "x"},
    ],
)
def test_bad_settings_name_their_flag(change):
    with pytest.raises(InputError, match="--" + next(iter(change)).replace("_", "-")):
        Settings(**TOWN | change)
