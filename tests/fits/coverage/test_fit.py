from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analysis.antigens import ANTIGENS, STATES
from analysis.errors import CannotFitError, InputError
from analysis.fits.coverage.fit import fit, fit_model, likelihood_of
from analysis.fits.coverage.goodness import goodness_of_fit
from analysis.fits.coverage.settings import Settings
from analysis.fits.predictive import POOR_FIT
from analysis.fits.rows import take
from analysis.inputs.surveys import ALL, Trivariate
from analysis.inputs.tables import read_table
from analysis.models.observation import Observation
from tests.fits.coverage.people import SEROCONVERSION, simulate

COVERAGE = {2003: 0.55, 2006: 0.9, 2007: 0.7, 2011: 0.8, 2013: 0.65}
SMALL = {2004: 0.7, 2009: 0.8}
WANING = np.array([0.01, 0.03, 0.005])


def estimates(result):
    return result.estimates.set_index("parameter")


def assert_recovered(result, truth, widest):
    """Each truth is within 1.7 half-widths (3.3 standard errors) of a narrow interval's centre."""
    for name, value in truth.items():
        row = estimates(result).loc[name]
        assert row.upper - row.lower < widest, name
        assert abs(row.estimate - value) < 1.7 * (row.upper - row.lower) / 2, name


def named(kind, values):
    keys = values if isinstance(values, dict) else ANTIGENS
    values = values.values() if isinstance(values, dict) else values
    return {f"{kind}[{key}]": value for key, value in zip(keys, values, strict=True)}


TRUTH = named("coverage", COVERAGE) | named("seroconversion", SEROCONVERSION)


@pytest.mark.parametrize("model", ["saturated", "rcs4"])
def test_recovers_coverage_seroconversion_and_exposure(model):
    result = fit(simulate(COVERAGE, [2019], 20_000), Settings(model), 0)
    assert_recovered(result, TRUTH | {"exposure[mumps,2007]": 1 - 0.95**11}, 0.05)
    assert result.warnings == ()


@pytest.mark.parametrize("years", [(2014, 2021), (2015, 2016, 2023)])
def test_recovers_waning_for_any_gap_and_number_of_surveys(years):
    result = fit(simulate(COVERAGE, years, 20_000, waning=WANING), Settings("waning"), 0)
    assert_recovered(result, TRUTH | {f"annual_exposure[mumps,2006,{years[0]}]": 0.05}, 0.05)
    assert_recovered(result, named("waning", WANING), 0.005)
    assert result.models["n_parameters"].item() == 5 + 6 + 15 * len(years)


def test_allowing_for_test_error_removes_its_bias():
    survey = simulate(COVERAGE, [2019], 20_000, test=(0.92, 0.95))
    allowed = fit(survey, Settings("saturated", observation=Observation(0.92, 0.95)), 0)
    assert_recovered(allowed, TRUTH, 0.06)
    naive = estimates(fit(survey, Settings("saturated"), 0))
    assert naive.loc["seroconversion[measles]", "upper"] < SEROCONVERSION[0] - 0.05


def test_a_design_effect_is_a_smaller_survey():
    survey = simulate(SMALL, [2019], 300)
    clustered = Settings("constant", observation=Observation(design_effect=4))
    large = fit(replace(survey, counts=4 * survey.counts), clustered, 0)
    small = fit(survey, Settings("constant"), 0)
    pd.testing.assert_frame_equal(large.estimates, small.estimates, atol=1e-5)
    assert large.models["bic"].item() == pytest.approx(small.models["bic"].item())


def test_shuffled_columns_and_rows_change_nothing():
    survey = simulate(SMALL, [2019], 200)
    frame = pd.DataFrame(survey.counts, columns=STATES)
    frame = frame.assign(survey_year=survey.survey_year, birth_cohort=survey.birth_cohort)
    shuffled = frame.sample(frac=1, axis=1, random_state=1).iloc[::-1]
    expected = fit(survey, Settings("saturated"), 0)
    found = fit(read_table("trivariate", shuffled).groups[ALL], Settings("saturated"), 0)
    pd.testing.assert_frame_equal(found.estimates, expected.estimates)


@pytest.fixture(scope="module")
def two_surveys():
    survey = simulate({2009: 0.7, 2014: 0.8, 2016: 0.9}, [2015, 2020], 400, waning=WANING)
    return fit(take(survey, survey.survey_year > survey.birth_cohort), Settings(), 0)


def test_each_survey_selects_its_own_model(two_surveys):
    models = two_surveys.models.set_index("model")
    assert "rcs3[2020]" in models.index
    assert "rcs3[2015]" not in models.index
    assert any("rcs3 model needs 3 birth cohorts" in note for note in two_surveys.notes)
    selected = models[models["selected"]]
    assert selected["survey_year"].tolist() == [2015, 2020]
    least = models.groupby("survey_year")["aic"].min()
    np.testing.assert_allclose(selected["aic"], least, atol=1e-4)


def test_waning_says_what_it_leaves_out_and_cannot_identify(two_surveys):
    assert any("leaves out 400 people, born in 2016" in note for note in two_surveys.notes)
    rows = two_surveys.estimates
    missing = rows[rows[["estimate", "lower", "upper"]].isna().any(axis=1)]
    assert set(missing["parameter"]) == {f"annual_exposure[{d},2014,2015]" for d in ANTIGENS}
    assert missing["note"].str.startswith("Not identifiable").all()
    assert not ((rows["estimate"] < rows["lower"]) | (rows["estimate"] > rows["upper"])).any()


def test_fitted_states_add_up_to_the_antigens(two_surveys):
    for column in ("observed", "fitted"):
        wide = two_surveys.fitted.pivot(
            index=["model", "survey_year", "birth_cohort"], columns="series", values=column
        )
        np.testing.assert_allclose(wide[["ppp", "ppn", "npp", "npn"]].sum(axis=1), wide["mumps"])
        np.testing.assert_allclose(wide.drop(columns=list(ANTIGENS)).sum(axis=1), 1)


def test_one_cohort_is_fitted_exactly_with_the_binomial_interval():
    result = fit(simulate({2005: 0.7}, [2019], 5000), Settings("saturated"), 0)
    rows, n = result.fitted, 5000
    np.testing.assert_allclose(rows["fitted"], rows["observed"], atol=1e-6)
    share = rows["observed"]
    odds = share / (1 - share) * np.exp(1.959964 / np.sqrt(n * share * (1 - share)))
    np.testing.assert_allclose(rows["upper"], odds / (1 + odds), atol=1e-5)
    assert np.isnan(result.models["predictive_p"].item())


def test_an_exposure_of_zero_gets_a_profile_interval():
    # With a perfect vaccine and only +++ and ---, the 40 unvaccinated are a binomial sample of 0.
    # They are also the only people from whom the 7 parameters are told apart.
    survey = Trivariate(np.array([2019]), np.array([2015]), np.array([[60, 0, 0, 0, 0, 0, 0, 40]]))
    result = fit(survey, Settings("saturated"), 0)
    row = estimates(result).loc["exposure[mumps,2015]"]
    assert (row.estimate, row.lower) == (0, 0)
    assert row.upper == pytest.approx(1 - np.exp(-3.841459 * 40 / (40 - 7) / 80), abs=1e-4)
    assert row.note.startswith("On the boundary")
    assert any("exactly 0 or 1" in warning for warning in result.warnings)


def test_an_all_positive_cohort_has_no_coverage_estimate():
    survey = simulate(SMALL, [2019], 300)
    survey.counts[0] = [300, 0, 0, 0, 0, 0, 0, 0]
    result = fit(survey, Settings("saturated"), 0)
    row = estimates(result).loc["coverage[2004]"]
    assert np.isnan(row.estimate)
    assert row.note.startswith("Not identifiable")
    assert any("cannot determine coverage[2004]" in warning for warning in result.warnings)


def test_a_wrong_model_is_called_a_poor_fit():
    result = fit(simulate(COVERAGE, [2019], 3000), Settings("constant"), 0)
    (warning,) = result.warnings
    assert "fits poorly" in warning
    assert "In 2019, among those born in" in warning


def test_a_few_people_with_mostly_empty_cells_are_not_called_a_poor_fit():
    counts = np.zeros((8, 8), int)
    counts[:, 0] = 4, 6, 2, 1, 5, 4, 4, 5
    counts[[0, 0, 1, 3, 4, 6, 7], [6, 7, 7, 1, 3, 7, 5]] = 1
    survey = Trivariate(np.full(8, 2015), np.arange(2005, 2013), counts)
    found = fit_model(likelihood_of(survey, Settings("linear")), None)
    assert goodness_of_fit(found, np.random.default_rng(0))["predictive_p"] >= POOR_FIT


def test_the_check_of_fit_is_about_uniform_under_a_true_model():
    rng, settings = np.random.default_rng(0), Settings("saturated")
    surveys = [simulate(COVERAGE, [2019], 150, seed=seed) for seed in range(60)]
    fits = [fit_model(likelihood_of(survey, settings), None) for survey in surveys]
    p_values = np.array([goodness_of_fit(each, rng)["predictive_p"] for each in fits])
    assert abs(p_values.mean() - 0.5) < 3 * np.sqrt(1 / 12 / 60)
    assert (p_values < 0.01).sum() <= 3


def test_infants_and_small_cohorts_are_warned_of():
    warnings = fit(simulate({2010: 0.7, 2019: 0.2}, [2019], 15), Settings("constant"), 0).warnings
    assert "Maternal antibody" in warnings[0]
    assert "fewer than 20 people" in warnings[1]


def test_a_fixed_value_is_held_and_not_counted():
    result = fit(
        simulate(SMALL, [2019], 300), Settings("linear", {"Seroconversion[ mumps ]": 0.7}), 0
    )
    row = estimates(result).loc["seroconversion[mumps]"]
    assert (row.estimate, row.note) == (0.7, "Fixed.")
    assert result.models["n_parameters"].item() == 2 + 2 + 6


@pytest.mark.parametrize(
    ("model", "fix", "message"),
    [
        ("spline", {}, "Choose from"),
        ("waning", {}, "two survey years"),
        ("rcs3", {}, "needs 3 birth cohorts"),
        ("constant", {"coverage[2004]": 95}, "share from 0 to 1"),
        ("constant", {"coverage[2004]": float("nan")}, "share from 0 to 1"),
        ("constant", {"coverage[2004]": 0.5, "Coverage[2004]": 0.6}, "twice"),
        ("constant", {"seroconversion[mump]": 0.9}, r"nearest names are seroconversion\[mumps\]"),
        ("all", {"waning[mumps]": 0.1}, "belongs to --model waning"),
        ("all", {"exposure[mumps,2004]": 0.1}, "needs --model saturated"),
        ("constant", {"coverage[2004]": 1, "seroconversion[mumps]": 1}, "impossible"),
    ],
)
def test_bad_settings_are_refused_with_a_remedy(model, fix, message):
    with pytest.raises(InputError, match=message):
        fit(simulate(SMALL, [2019], 100), Settings(model, fix), 0)


@pytest.mark.parametrize(("state", "word"), [(0, "seropositive"), (7, "seronegative")])
def test_a_survey_with_no_mixed_results_is_refused(state, word):
    survey = Trivariate(np.array([2019]), np.array([2010]), 50 * np.eye(8, dtype=int)[[state]])
    with pytest.raises(CannotFitError, match=f"is {word} for all three"):
        fit(survey, Settings(), 0)
