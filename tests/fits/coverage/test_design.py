"""Coverage under a survey design, and where its answer cannot be trusted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

from analysis import fit_coverage
from analysis.fits.coverage.bias import bias_at
from analysis.fits.coverage.fit import fit, fit_model, likelihood_of
from analysis.fits.coverage.settings import Settings
from analysis.inputs.surveys import Design, Trivariate
from tests.fits.coverage.people import SEROCONVERSION, simulate

COVERAGE = np.array([0.6, 0.8])
CONSTANT = Settings("constant")


def in_villages(rng, villages=30, people=40):
    """Villages differ in coverage. Half of the vaccinated are skipped, and the rest weigh 2."""
    village = np.repeat(np.arange(villages), people)
    row = rng.integers(0, 2, len(village))
    chance = ndtr(0.5 * rng.normal(size=villages)[village] + 0.75**0.5 * rng.normal(size=len(row)))
    vaccinated = chance < COVERAGE[row]
    draws = rng.random((2, len(row), 3))
    immune = (vaccinated[:, None] & (draws[0] < SEROCONVERSION)) | (draws[1] < 0.2)
    kept = ~vaccinated | (rng.random(len(row)) < 0.5)
    counts = np.eye(8, dtype=int)[~immune @ [4, 2, 1]]
    columns = (x[kept] for x in (row, counts, 1.0 + vaccinated, village))
    design = Design(*columns, np.zeros(villages, int))
    totals = np.array([design.counts[design.row == each].sum(axis=0) for each in (0, 1)])
    return Trivariate(np.array([2019, 2019]), np.array([2010, 2014]), totals, design)


def test_intervals_hold_the_truth_in_weighted_surveys_of_villages():
    held, errors = [], []
    for seed in range(100):
        found = fit_model(likelihood_of(in_villages(np.random.default_rng(seed)), CONSTANT), None)
        intervals = [found.interval(k) for k in (0, 1)]
        held += [x.lower < truth < x.upper for x, truth in zip(intervals, COVERAGE, strict=True)]
        errors.append(found.values[:2] - COVERAGE)
    assert 0.9 <= np.mean(held) <= 0.99
    assert np.abs(np.mean(errors, axis=0)).max() < 0.015


def test_the_design_reaches_the_command():
    design = in_villages(np.random.default_rng(0)).design
    results = (design.counts.argmax(axis=1)[:, None] & [4, 2, 1]) == 0
    people = pd.DataFrame(results * 1, columns=["measles", "mumps", "rubella"]).assign(
        survey_year=2019, birth_cohort=2010 + 4 * design.row, w=design.weight, psu=design.cluster
    )
    result = fit_coverage(people, model="constant", weight="w", cluster="psu", quiet=True)
    direct = fit(in_villages(np.random.default_rng(0)), CONSTANT, 0)
    limits = ["estimate", "lower", "upper"]
    assert result.estimates[limits].to_numpy() == pytest.approx(direct.estimates[limits], abs=1e-5)
    assert any("weighted by the survey design" in note for note in direct.notes)
    young = people[people["birth_cohort"] == 2014]
    observed = result.fitted.query("series == 'mumps' and birth_cohort == 2014")["observed"].item()
    assert observed == pytest.approx(np.average(young["mumps"], weights=young["w"]))


def test_a_cohort_from_one_cluster_is_warned_of():
    survey = in_villages(np.random.default_rng(1))
    cluster = np.where(survey.design.row == 0, 0, survey.design.cluster)
    result = fit(replace(survey, design=replace(survey.design, cluster=cluster)), CONSTANT, 0)
    assert any("born in 2010 were each sampled in one cluster" in x for x in result.warnings)
    assert result.estimates[["lower", "upper"]].notna().all(axis=None)


@pytest.mark.parametrize(("later", "reason"), [(0, "before the MMR"), (40, "each of the three")])
def test_uneven_exposure_is_not_passed_off_as_vaccination(root, later, reason):
    survey = pd.read_csv(root / "tests/cases/before_the_vaccine.csv")
    survey["birth_cohort"] += later
    result = fit_coverage(survey, model="constant", quiet=True)
    assert reason in result.warnings[0] and "uneven exposure" in result.warnings[0]
    assert "Caution: it may reflect uneven exposure" in str(result)


def test_children_with_little_exposure_get_no_such_warning():
    assert not fit(simulate({2010: 0.7, 2014: 0.8}, [2019], 500), CONSTANT, 0).warnings


def test_seroconversion_is_biased_only_where_cohorts_are_small():
    def bias(people):
        survey = simulate(dict.fromkeys(range(2000, 2012), 0.85), [2019], people)
        found = fit_model(likelihood_of(survey, Settings("saturated")), None)
        truth = dict(enumerate(SEROCONVERSION, 12))
        return np.mean(list(bias_at(found.likelihood, found.best.x, truth).values()))

    assert bias(50) > 0.15 and bias(5000) < 0.08
