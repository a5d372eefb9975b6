"""Surveys that once drew a confident wrong answer, each with the right one."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from analysis import InputError, fit_catalytic, fit_competing

CASES = Path(__file__).parents[1] / "cases"


def catalytic(name, **options):
    return fit_catalytic(CASES / f"{name}.csv", quiet=True, **options)


def competing(name, **options):
    tables = (CASES / f"{name}_{table}.csv" for table in ("sera", "vaccination"))
    return fit_competing(*tables, quiet=True, **options)


def limits(result, name):
    return result.estimates.set_index("parameter").loc[name, ["lower", "upper"]].tolist()


def test_a_band_that_the_sera_contradict_is_named_first_and_never_called_safe(tmp_path):
    result = competing("gap", age_bands=(1, 5, 10, 15), out=tmp_path)
    band = result.tables["immunity"].query("age_min == 10").iloc[0]
    assert (band["n_sera"], band["observed"], band["disagrees"]) == (50, pytest.approx(0.84), True)
    exact = stats.binomtest(42, 50).proportion_ci()
    assert [band["observed_lower"], band["observed_upper"]] == pytest.approx(list(exact))
    first, *rest = repr(result).splitlines()
    assert first.startswith("At 10 to under 15 years, the sera disagree") and "84.0%" in first
    assert "The chance that overall immunity is below the 95% target is not known." in rest
    assert any(line.startswith("Immunity is lowest at 10 to under 15 years") for line in rest)
    assert any("`serofit cohorts`" in warning for warning in result.warnings)
    # The answer obeys the warnings.
    assert "Caution" in next(line for line in rest if line.startswith("Vaccine effectiveness"))
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f'<td class="below">{band["immunity"]:.1%}‡' in page


def test_an_effectiveness_is_marked_where_a_flat_prior_would_widen_it_by_half_or_more():
    def effectiveness(tested, priors):
        ages = np.arange(1, 9)
        immune = 1 - (1 - 0.85 * 0.6) * np.exp(-0.15 * (ages + 0.5))
        sera = pd.DataFrame({"age": ages, "pos": np.rint(tested * immune), "tot": tested})
        cards = pd.DataFrame({"age": ages[:4], "n_vaccinated": 6 * tested, "n_sample": 10 * tested})
        result = fit_competing(sera, cards, foi="constant", priors=priors, quiet=True)
        row = result.estimates.set_index("parameter").loc["vaccine_effectiveness"]
        return row["upper"] - row["lower"], "Caution" in repr(result).splitlines()[-2]

    flat = {"vaccine_effectiveness": {"distribution": "uniform", "lower": 0, "upper": 1}}
    for tested, weak in ((30, True), (1000, False)):
        (width, marked), (flat_width, _) = (effectiveness(tested, x) for x in ("bounded", flat))
        assert marked == (flat_width > 1.5 * width) == weak


def test_a_risk_without_cases_may_be_a_campaign():
    assert any("vaccination campaign" in text for text in competing("campaign").warnings)


def test_a_sampled_fit_follows_the_weights():
    result = fit_competing(
        CASES / "weighted.csv",
        age_bands=(1, 11),
        foi="constant",
        weight="WTMEC2YR",
        cluster="SDMVPSU",
        stratum="SDMVSTRA",
        quiet=True,
    )
    overall = result.tables["immunity"].iloc[-1]
    assert overall["observed"] == pytest.approx(0.536, abs=5e-4)
    assert overall["immunity"] == pytest.approx(0.536, abs=0.05)
    # Four clusters in two strata leave two degrees of freedom, so both intervals are wide.
    direct = overall["observed_upper"] - overall["observed_lower"]
    assert 3.92 * 0.091 < overall["upper"] - overall["lower"] < direct


def test_clusters_widen_the_interval_of_a_likelihood_fit():
    assert limits(catalytic("clusters"), "foi") == pytest.approx([0.0293, 0.0395], abs=1e-4)
    for method in ("mle", "mcmc"):
        result = catalytic("clusters", cluster="community_id", method=method)
        assert limits(result, "foi") == pytest.approx([0.0259, 0.0447], rel=0.06)
    with pytest.raises(InputError, match="twice"):
        catalytic("clusters", cluster="community_id", design_effect=2)


def test_a_rate_beside_one_on_the_boundary_gets_its_profile_interval():
    result = catalytic("boundary", model="piecewise")
    assert limits(result, "foi[0-15]") == pytest.approx([0.0247, 0.0387], abs=1e-4)


def test_a_curve_beside_a_boundary_gets_its_profile_band():
    curve = catalytic("band_edge", model="farrington").tables["curves"].query("quantity == 'foi'")
    oldest = curve.iloc[(curve["age"] - 39.5).abs().argmin()]
    assert [oldest["lower"], oldest["upper"]] == pytest.approx([0.00101, 0.0206], rel=0.02)


def test_a_profile_band_matches_a_direct_profile_at_each_age():
    ages, positive = np.array([5.0, 10, 15, 25, 35]), np.array([40, 63, 80, 76, 72])
    survey = pd.DataFrame({"age": ages, "pos": positive, "tot": 100})
    result = fit_catalytic(survey, model="piecewise", ages="exact", quiet=True)

    def profile(share, age):
        def minus2(old):
            young = (-np.log1p(-share) - old * (age - 15)) / 15
            hazard = young * np.minimum(ages, 15) + old * np.maximum(ages - 15, 0)
            return -2 * stats.binom.logpmf(positive, 100, -np.expm1(-hazard)).sum()

        options = {"xatol": 1e-9}
        return optimize.minimize_scalar(minus2, bounds=(0, 0.04), options=options).fun

    curve = result.tables["curves"].query("quantity == 'seroprevalence' and age > 15")
    for row in curve.iloc[::14].itertuples():
        rises = [
            profile(x, row.age) - profile(row.estimate, row.age) for x in (row.lower, row.upper)
        ]
        assert rises == pytest.approx([3.841, 3.841], abs=0.05)


def test_models_within_two_of_the_best_aic_are_said_to_tie():
    first = repr(catalytic("near_tie", model="all")).splitlines()[0]
    assert "tie by AIC" in first and "constant" in first and "is selected" not in first


def test_positive_newborns_are_named_with_their_remedy():
    first, *rest = catalytic("maternal", seroreversion=True).warnings
    assert "infants" in first and "--maternal" in first
    assert not any("More people" in text for text in rest)
    mended = catalytic("maternal", seroreversion=True, maternal=0.75)
    assert not any("infants" in text for text in mended.warnings)
    for name, truth in {"foi": 0.3, "seroreversion": 0.07}.items():
        lower, upper = limits(mended, name)
        assert lower < truth < upper


def test_a_unit_follows_its_number_and_a_caveat_is_said_once():
    result = catalytic("rough")
    assert ") years. R0 is" in repr(result)
    assert repr(result).count("never are") == 1
    assert not any("vaccination" in warning for warning in result.warnings)


def test_exact_ages_match_a_model_in_which_age_is_the_years_of_exposure():
    ages = np.arange(1, 21)
    survey = pd.DataFrame({"age": ages, "pos": np.rint(-1e4 * np.expm1(-0.3 * ages)), "tot": 10**4})
    exact, completed = (
        fit_catalytic(survey, ages=rule, quiet=True).estimates["estimate"][0]
        for rule in ("exact", "completed")
    )
    assert exact == pytest.approx(0.3, abs=1e-3)
    assert exact / completed == pytest.approx(1.1, abs=0.03)


def test_a_rate_that_is_not_identifiable_gets_no_estimate_with_a_design_either():
    rng = np.random.default_rng(1)
    age = rng.integers(1, 30, 600)
    positive = (rng.random(600) < -np.expm1(-0.12 * (age + 0.5))) | (age >= 15)
    people = pd.DataFrame({"age": age, "result": 1 * positive, "psu": rng.integers(0, 30, 600)})
    result = fit_catalytic(people, model="piecewise", cluster="psu", quiet=True)
    older = result.estimates.iloc[1]
    assert np.isnan(older["estimate"]) and np.isnan(older["upper"])
    assert any("cannot identify" in text and "More people" in text for text in result.warnings)


def test_least_squares_gives_a_rate_on_the_boundary_the_variance_of_its_own_rows():
    ages, tested = np.array([2.0, 5, 8, 11, 14, 20, 30]), np.array([1000] * 5 + [10, 10])
    survey = pd.DataFrame({"age": ages, "pos": [95, 200, 290, 370, 440, 3, 4], "tot": tested})
    result = fit_catalytic(survey, model="piecewise", method="lsq", ages="exact", quiet=True)
    young, old = result.estimates["estimate"][:2]
    exposure = np.column_stack([np.minimum(ages, 15), np.maximum(ages - 15, 0)])
    negative = np.exp(-exposure @ [young, old])
    influence = np.linalg.pinv(exposure * negative[:, None])[1]
    error = np.sqrt(influence**2 @ (negative * (1 - negative) / tested))
    # The slope at the boundary shortens the interval, and the curve's bend lengthens it.
    assert old == 0 and result.estimates["upper"][1] > 1.5 * error


def test_negative_infants_are_not_said_to_have_maternal_antibody():
    edges = [0, 0.5, 1, 2, 4, 8]
    survey = pd.DataFrame({"age_min": edges[:-1], "age_max": edges[1:], "tot": 100})
    survey["pos"] = [0, 2, 10, 22, 42]
    result = fit_catalytic(survey, method="lsq", maternal=0.5, quiet=True)
    assert not any("infants" in text for text in result.warnings)


def test_bands_that_the_sera_straddle_and_an_impossible_sensitivity_are_named():
    sera = pd.DataFrame({"age_group": ["1-4", "5-9"], "pos": [150, 200], "tot": 200})
    result = fit_competing(
        sera, foi="constant", age_bands=(1, 3, 5, 10), sensitivity=0.9, quiet=True
    )
    (unchecked,) = (text for text in result.warnings if "straddle" in text)
    assert "1 to under 3" in unchecked and "under 10" not in unchecked
    assert any("Check --sensitivity" in text for text in result.warnings)
