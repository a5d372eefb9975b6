from functools import partial

import numpy as np
import pytest

from analysis.fits.observed import Binomial
from analysis.fits.predictive import (
    curve_rows,
    posterior_band,
    predict_cases,
    replicate_binomial,
)
from analysis.fits.result import CURVES, FITTED
from analysis.inputs.surveys import Cases, Prevalence


def repeated(values, draws=400):
    return np.tile(values, (draws, 1))


def predict(survey, shares, rng):
    return Binomial(survey).predict(shares, rng, posterior_band(shares))


def line_list(probability, ages, rng):
    return Prevalence(ages, ages, rng.binomial(1, probability), np.ones(len(ages), int))


@pytest.mark.parametrize("design_effect", [1, 2.5])
def test_replicates_have_the_stated_mean_and_variance(design_effect):
    n, p = np.array([30, 400]), np.array([0.2, 0.9])
    counts = replicate_binomial(repeated(p, 40_000), n, np.random.default_rng(0), design_effect)
    assert counts.mean(axis=0) == pytest.approx(n * p, rel=0.01)
    assert counts.var(axis=0) == pytest.approx(design_effect * n * p * (1 - p), rel=0.04)


def test_certain_results_and_single_people_survive_a_design_effect():
    p = repeated([0.0, 1.0, 0.3], 20_000)
    counts = replicate_binomial(p, np.array([9, 9, 1]), np.random.default_rng(0), 2)
    assert counts.mean(axis=0) == pytest.approx([0, 9, 0.3], abs=0.015)


def test_predictive_interval_is_the_binomial_one_when_the_probability_is_known():
    from scipy.stats import binom

    survey = Prevalence(np.array([1.0]), np.array([2.0]), np.array([31]), np.array([100]))
    found = predict(survey, repeated([0.3], 50_000), np.random.default_rng(0))
    row = found.rows("constant", "serology")
    assert tuple(row.columns) == FITTED
    ends = row[["predicted_lower", "predicted_upper"]].to_numpy()[0]
    assert ends == pytest.approx(binom.ppf([0.025, 0.975], 100, 0.3) / 100)


def test_check_sees_a_misfit_in_a_line_list_and_says_where():
    rng = np.random.default_rng(1)
    ages = np.sort(rng.uniform(0, 40, 1500))
    model = 1 - np.exp(-0.05 * ages)
    survey = line_list(np.where(ages < 2, 0.6, model), ages, rng)
    (warning,) = predict(survey, repeated(model), rng).warnings("constant", "serology")
    assert "poorly" in warning
    assert "ages 0.0" in warning


def test_p_values_are_uniform_for_line_lists_from_the_model():
    rng = np.random.default_rng(2)
    ages = np.linspace(0.5, 40, 300)
    model = 1 - np.exp(-0.05 * ages)
    p = [
        predict(line_list(model, ages, rng), repeated(model, 100), rng).p_value for _ in range(150)
    ]
    assert np.quantile(p, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.1)


def test_overdispersed_cases_fail_the_check():
    rng = np.random.default_rng(3)
    ages, share = np.arange(15.0), np.full(15, 1 / 15)
    cases = Cases(ages, ages + 1, 6 * rng.multinomial(500, share))
    predict = partial(predict_cases, share=repeated(share), rng=rng, band=np.tile(share, (3, 1)))
    assert predict(cases).warnings("constant", "cases")
    plain = predict(Cases(ages, ages + 1, cases.cases // 6))
    assert not plain.warnings("constant", "cases")
    assert plain.columns["observed"].sum() == pytest.approx(1)


def test_curve_rows_hold_the_mean_and_central_95_percent():
    draws = np.arange(1.0, 1002)[:, None] * [1, 2]
    rows = curve_rows("linear", "foi", np.array([1.0, 2.0]), draws)
    assert tuple(rows.columns) == CURVES
    assert rows[["estimate", "lower", "upper"]].values.tolist() == [
        [501, 26, 976],
        [1002, 52, 1952],
    ]
