from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from analysis.errors import CannotFitError
from analysis.fits.immunity import checked_across_groups, measured, within
from analysis.fits.observed import Binomial, Multinomial
from analysis.fits.result import Fit
from analysis.fits.rows import pool, take
from analysis.inputs.surveys import Cases, Design, Prevalence
from analysis.models.observation import Observation

AGES = np.arange(1.0, 5)
SURVEY = Prevalence(AGES, AGES + 1, np.array([4, 9, 15, 17]), np.full(4, 20), 2000 + AGES)


def people(age, positive, weight, cluster):
    """A survey with one record a person, at whole ages."""
    ages, row = np.unique(age, return_inverse=True)
    counts = np.column_stack([positive, 1 - positive])
    design = Design(row, counts, weight, cluster, np.zeros(cluster.max() + 1, int))
    return Prevalence(ages, ages, np.bincount(row, positive), np.bincount(row), design=design)


def test_the_likelihood_is_binomial_after_test_error_and_is_divided_by_the_design_effect():
    susceptible = np.array([0.7, 0.5, 0.3, 0.1])
    share = 0.9 * (1 - susceptible) + 0.05 * susceptible
    exact = stats.binom.logpmf(SURVEY.positive, 20, share) - np.log(
        special.comb(20, SURVEY.positive)
    )
    sera = Binomial(SURVEY, Observation(0.9, 0.95, 2))
    assert sera.log_likelihood(susceptible) == pytest.approx(exact.sum() / 2)


def test_copies_of_each_person_in_a_cluster_add_nothing():
    rng = np.random.default_rng(0)
    age = rng.integers(1, 20, 600)
    positive = rng.binomial(1, -np.expm1(-0.1 * age))
    copied = people(np.repeat(age, 4), np.repeat(positive, 4), np.ones(2400), np.arange(2400) // 4)
    assert Binomial(copied).effective_size == pytest.approx(600, rel=0.05)


def test_weights_set_the_share_on_any_scale():
    positive, weight = np.array([1, 1, 1, 0] * 10), np.array([1.0, 1, 1, 3] * 10)
    for scale in (1, 1e6):
        sera = Binomial(people(np.ones(40), positive, scale * weight, np.arange(40)))
        assert sera.observed_share == pytest.approx([0.5])


def test_one_cluster_has_no_variance():
    survey = people(AGES, np.array([0, 1, 0, 1]), np.ones(4), np.zeros(4, int))
    with pytest.raises(CannotFitError, match="one cluster"):
        Binomial(survey).log_likelihood(np.full(4, 0.5))


@given(st.lists(st.integers(0, 5), min_size=3, max_size=30), st.integers(0, 2**16))
def test_choosing_and_pooling_rows_keep_the_design_and_the_year(age, seed):
    rng, size = np.random.default_rng(seed), len(age)
    survey = people(np.array(age), rng.integers(0, 2, size), np.ones(size), np.arange(size))
    survey = replace(survey, survey_year=np.full(len(survey.tested), 2020))
    order = rng.permutation(len(survey.tested))
    bins, edges = np.arange(len(order)) // 2, np.arange((len(order) + 1) // 2)
    for changed in (take(survey, order[1:]), pool(survey, bins, edges, edges)):
        rows, design = len(changed.tested), changed.design
        assert np.bincount(design.row, design.counts[:, 0], rows).tolist() == list(changed.positive)
        assert changed.survey_year.tolist() == [2020] * rows


def test_a_row_that_straddles_a_band_is_not_split():
    assert within(SURVEY, 1.5, 4).tolist() == [False, True, True, False]
    exact = replace(SURVEY, age_max=AGES)
    assert within(exact, 2, 4).tolist() == [False, True, True, False]


def band(positive, tested, immunity, test=None, seed=0):
    survey = Prevalence(AGES[:1], AGES[1:2], np.array([positive]), np.array([tested]))
    sera, expected = Binomial(survey, test or Observation()), np.array([[1 - immunity]])
    return measured(sera, np.array([True]), expected, np.random.default_rng(seed))


def test_the_measured_share_is_corrected_for_test_error():
    cells, _ = band(73, 100, 0.8, Observation(0.9, 0.95))
    assert cells["observed"] == pytest.approx(0.8) and not cells["disagrees"]


def test_sera_disagree_beyond_the_binomial_tails():
    law = stats.binom(100, 0.8)
    for positive in (60, 66, 72, 80, 88, 92):
        mid_p = law.cdf(positive) - law.pmf(positive) / 2
        assert band(positive, 100, 0.8)[0]["disagrees"] == (min(mid_p, 1 - mid_p) < 0.005)


def test_a_gap_too_small_for_any_one_group_shows_across_them():
    def fits(positive):
        found = {}
        for name in range(12):
            cells, check = band(positive + name % 2, 20, 0.95, seed=name)
            rows = pd.DataFrame([cells])
            found[name] = Fit(rows, rows, rows, tables={"immunity": rows}, band_checks=[check])
        return pd.concat(fit.tables["immunity"] for fit in checked_across_groups(found).values())

    short, fine = fits(17), fits(19)
    assert not short["disagrees"].any() and short["disagrees_across_groups"].all()
    assert not fine["disagrees_across_groups"].any()


def test_a_change_between_years_is_not_taken_for_clustering():
    rng = np.random.default_rng(0)
    cluster = np.arange(6000) // 30
    year = cluster // 50
    positive = rng.binomial(1, np.array([0.2, 0.7, 0.3, 0.8])[year])
    survey = people(year, positive, np.ones(6000), cluster)
    survey = replace(survey, age_min=np.ones(4), age_max=np.ones(4), survey_year=2000 + AGES)
    assert Binomial(survey).design_effect == pytest.approx(1, abs=0.25)


def test_the_information_of_cases_is_the_variance_of_their_score():
    ages, share = np.arange(3.0), np.array([0.2, 0.3, 0.5])
    slopes = np.array([[1.0, 0], [0, 1], [-1, -1]])  # the first two shares are the parameters
    cases = Multinomial(Cases(ages, ages + 1, np.array([7, 13, 30])))
    scores = np.random.default_rng(0).multinomial(50, share, 100_000) / share @ slopes
    for found in (cases.information(share, slopes), cases.score_covariance(share, slopes)):
        np.testing.assert_allclose(found, np.cov(scores.T), rtol=0.03)
    chances, counts = cases.outcomes(share)
    assert np.log(chances) @ counts == pytest.approx(cases.log_likelihood(share))


def test_copies_of_the_youngest_add_nothing_although_older_people_are_independent():
    rng = np.random.default_rng(0)
    age = np.concatenate([rng.integers(1, 5, 150), rng.integers(5, 40, 3000)])
    person = np.repeat(np.arange(len(age)), np.where(age < 5, 6, 1))
    survey = people(age[person], rng.binomial(1, 0.5, len(age))[person], 1.0 + 0 * person, person)
    young, sera = survey.age_min < 5, Binomial(survey)
    assert sera.effective_tested[young].sum() == pytest.approx(150, rel=0.05)
    assert "so the 900 aged 0 to under 5 years count as 1" in sera.notes("serology")[0]
    stated = Binomial(survey, Observation(design_effect=2))
    assert stated.effective_tested == pytest.approx(sera.effective_tested / 2)
    # A sandwich variance needs no such help, and its estimate stays the design-weighted one.
    robust = Binomial(survey, robust=True)
    assert robust.effective_tested == pytest.approx(survey.tested / robust.design_effect)


@given(st.floats(3, 50), st.integers(0, 100))
def test_large_weights_do_not_make_a_few_people_count_as_many(weight, seed):
    rng = np.random.default_rng(seed)
    age = np.concatenate([rng.integers(1, 15, 900), rng.integers(15, 40, 30)])
    survey = people(age, rng.binomial(1, 0.5, 930), np.where(age < 15, 1, weight), np.arange(930))
    sera, old = Binomial(survey), survey.age_min >= 15
    assert sera.effective_tested[old].sum() <= 1.25 * 30
    counts = sera.counts
    assert counts.positive / (counts.positive + counts.negative) == pytest.approx(
        survey.positive / survey.tested
    )
