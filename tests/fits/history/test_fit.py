import re

import numpy as np
import pandas as pd
import pytest

from analysis import InputError, fit_history
from analysis.fits.history.rows import choose_rows
from analysis.fits.history.settings import Settings
from analysis.fits.history.walk import Walk
from analysis.inference import nuts
from analysis.inputs.tables import read_dated_serology
from tests.fits.history.simulated import (
    change,
    constant,
    estimates,
    rise_and_collapse,
    selected,
    survey,
)
from tools.validation.histories import DEVIANCES


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setattr(nuts, "find_spec", lambda name: None)


def assert_recovers(result, model, truth):
    """Within about 3 standard deviations, since a 95% interval misses one truth in twenty."""
    assert result.complete, result.warnings
    for name, value in truth.items():
        middle, low, high = estimates(result, model).loc[name, ["estimate", "lower", "upper"]]
        assert middle - 1.6 * (middle - low) < value < middle + 1.6 * (high - middle), name


def width(result, model, name):
    row = estimates(result, model).loc[name]
    return row["upper"] - row["lower"]


def rows_of(table, **settings):
    return choose_rows(read_dated_serology(table).groups["all"], Settings(**settings))


@pytest.mark.parametrize("name", DEVIANCES)
def test_serofoi_surveys(name, mirror, no_extra):
    pytest.importorskip("rdata")
    least = list(DEVIANCES[name].values())
    result = fit_history(mirror / "validation" / f"{name}.RData")
    assert result.complete
    assert result.models["minus2_loglik"][0] == pytest.approx(least[0], abs=0.01)
    assert (result.models["minus2_loglik"] < np.array(least) + 0.1).all()
    assert "One survey cannot tell time from age" in str(result)
    if name == "chagas2012":
        assert selected(result) == "change"
        assert estimates(result, "change").loc["foi_after", "upper"] < 0.002
        assert "fell around 198" in str(result)
    else:
        assert "was a recent outbreak" in str(result)
        assert "only loosely known" in str(result)


def test_without_the_extra_three_models_run_and_a_constant_rate_stays_one(no_extra, tmp_path):
    result = fit_history(survey(constant(0.03), people=1500, oldest=30), out=tmp_path)
    assert list(result.models["model"]) == ["constant", "change", "outbreak"]
    assert any("walk" in text and "`nuts` extra" in text for text in result.warnings)
    assert selected(result) == "constant"
    assert "do not call for a change" in str(result)
    assert_recovers(result, "constant", {"foi": 0.03})
    yearly = pd.read_csv(tmp_path / "foi_by_year.csv")
    assert list(yearly)[:6] == ["group", "model", "year", "estimate", "lower", "upper"]
    assert (yearly["year"].min(), yearly["year"].max()) == (1990, 2020)
    with pytest.raises(InputError, match="`nuts` extra"):
        fit_history(survey(constant(0.03), people=100), model="walk")


def test_a_change_is_recovered_through_test_error_and_maternal_antibody():
    table = survey(change(0.01, 2012, 0.12), people=8000, oldest=30, maternal=0.9)
    rng, true = np.random.default_rng(0), table["n_seropositive"]
    table["n_seropositive"] = rng.binomial(true, 0.85) + rng.binomial(table["n_sample"] - true, 0.1)
    result = fit_history(table, model="change", maternal=0.9, sensitivity=0.85, specificity=0.9)
    assert_recovers(result, "change", {"foi_before": 0.01, "foi_after": 0.12, "change_year": 2012})
    assert width(result, "change", "foi_after") < 0.04
    assert "rose around 201" in str(result)
    (axes, *_) = result.plot().axes
    assert axes.get_yscale() == "log"
    assert "Prior, 95%" in axes.get_legend_handles_labels()[1]


def test_two_outbreaks_are_recovered_with_the_latest_first():
    table = survey(constant(0.002), oldest=40, outbreaks=[(1992.3, 0.5), (2011.7, 0.25)])
    result = fit_history(table, model="outbreak", outbreaks=2)
    truth = {"outbreak_year[1]": 2011.7, "outbreak_attack_rate[1]": 0.25, "foi_background": 0.002}
    truth |= {"outbreak_year[2]": 1992.3, "outbreak_attack_rate[2]": 0.5}
    assert_recovers(result, "outbreak", truth)
    assert max(width(result, "outbreak", f"outbreak_year[{i}]") for i in (1, 2)) < 3
    yearly = result.tables["foi_by_year"].set_index("year")["estimate"]
    assert yearly.loc[1990:1994].sum() == pytest.approx(np.log(2), abs=0.15)


def test_two_surveys_give_seroreversion_and_rule_age_out():
    table = survey(change(0.1, 2008, 0.01), (2005, 2018), 2500, 25, seroreversion=0.05)
    result = fit_history(table, model="change", seroreversion=True)
    truth = {"foi_before": 0.1, "foi_after": 0.01, "change_year": 2008, "seroreversion": 0.05}
    assert_recovers(result, "change", truth)
    assert width(result, "change", "seroreversion") < 0.05
    assert "Age cannot explain" in str(result)
    assert not any("depends on age" in text for text in result.warnings)


def test_two_surveys_unmask_a_risk_that_depends_on_age():
    table = survey(lambda time, age: np.where(age < 12, 0.003, 0.06), (2012, 2018), 2500, 30)
    result = fit_history(table, model="change")
    assert str(result).startswith("These surveys do not show that anything changed over time")
    assert any("depends on age" in text for text in result.warnings)
    assert (
        result.tables["age_or_year"].set_index("model")["aic"].drop("age_times_year").idxmin()
        == "age"
    )


def test_the_walk_recovers_a_rate_that_is_not_symmetric_in_time():
    pytest.importorskip("numpyro")
    result = fit_history(survey(rise_and_collapse, people=2000), model="walk")
    assert result.complete, result.warnings
    yearly = result.tables["foi_by_year"].set_index("year")
    truth = rise_and_collapse(yearly.index + 0.5)
    assert ((yearly["lower"] < truth) & (truth < yearly["upper"])).mean() > 0.9
    assert 1997 <= yearly["estimate"].idxmax() <= 2008
    assert yearly.loc[2012:, "upper"].mean() < yearly.loc[2000:2005, "lower"].mean()
    assert yearly.loc[2003, "informed"] and not yearly.loc[1970, "informed"]
    assert "It was higher in the past" in str(result)
    assert set(estimates(result, "walk").index) == {"foi_mean", "walk_sd", "foi[2020]"}


@pytest.mark.parametrize("oldest", [4, 119])
def test_padded_data_give_the_walk_its_posterior_in_shapes_that_groups_share(oldest):
    settings = Settings(seroreversion=True)
    model, other = (
        Walk(rows_of(survey(constant(0.02), people=400, oldest=age)), settings)
        for age in (oldest, 30)
    )
    (density, data), (same, other_data) = model.traced(), other.traced()
    assert density == same and hash(density) == hash(same)
    shapes = [[np.shape(x) for part in each for x in part] for each in (data, other_data)]
    assert shapes[0] == shapes[1]
    points = model.starts()
    expected = model.target().log_posterior(points)
    np.testing.assert_allclose([density(point, data) for point in points], expected)
    values = model.coordinates.to_natural(points)
    mean = np.average(model.yearly(values), axis=1, weights=model.rows.person_years)
    np.testing.assert_allclose(mean, values["foi_mean"])


def test_weights_and_groups_apply():
    """In each district half of the people sampled are positive, but they weigh differently."""
    people = pd.DataFrame({"age": np.tile([9, 10, 11], 200), "status": np.tile([0, 1], 300)})
    table = pd.concat(
        people.assign(district=name, survey_year=2020, w=1 + people["status"] * extra)
        for name, extra in {"even": 0, "uneven": 3}.items()
    )
    result = fit_history(table, model="constant", by="district", weight="w", jobs=1)
    expected = -np.log([0.5, 0.2]) / 10.5
    assert result.estimates["estimate"].tolist() == pytest.approx(expected, rel=0.03)


def test_a_long_line_list_is_pooled_without_losing_anyone():
    rng = np.random.default_rng(0)
    days = pd.Timestamp("2019-10-01") + pd.to_timedelta(rng.integers(0, 150, 3000), "D")
    ages = rng.uniform(1, 60, 3000).round(2)
    table = pd.DataFrame({"sample_date": days, "age": ages, "status": rng.integers(0, 2, 3000)})
    rows = rows_of(table)
    pooled = rows.sera.survey
    assert len(pooled.tested) <= 400
    assert (pooled.tested.sum(), pooled.positive.sum()) == (3000, table["status"].sum())
    assert rows.person_years.sum() == pytest.approx(ages.sum())
    assert not rows.several_surveys


def test_the_prior_of_a_date_is_cut_to_the_years_lived():
    priors = {"change_year": {"distribution": "normal", "mean": 2000, "sd": 3}}
    assert Settings(priors=priors).prior("change_year", 1970, 2020).bounds == (1970, 2020)
    with pytest.raises(InputError, match=r"outside the years.*2100\.0"):
        Settings(priors=priors).prior("change_year", 2050, 2100)


def years(first, last):
    return {"distribution": "uniform", "lower": first, "upper": last}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"outbreaks": 4}, "1 to 3"),
        ({"outbreaks": 2, "model": "change"}, "has no outbreaks"),
        ({"maternal": 3}, "--maternal"),
        ({"priors": {"outbreak_year[2]": years(2000, 2010)}}, "no such parameter"),
        ({"priors": {"walk_sd": {"distribution": "normal", "mean": 0, "sd": 1}}}, "below 0"),
        (
            {
                "model": "outbreak",
                "outbreaks": 2,
                "priors": {
                    "outbreak_year[1]": years(2001, 2005),
                    "outbreak_year[2]": years(2010, 2015),
                },
            },
            "numbered from the latest",
        ),
        ({"model": "change", "where": {"age": [5, 6]}}, "fewer than 3 age groups"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        fit_history(survey(constant(0.1), people=300, oldest=20), **options)


def fieldwork(months, chance):
    """100 people a month from November 2022, whose ``chance(month, age)`` is of a positive test."""
    rng = np.random.default_rng(0)
    month, age = np.repeat(months, 100), rng.integers(1, 20, 100 * len(months))
    dates = (np.datetime64("2022-11") + month).astype("M8[D]") + 14
    positive = rng.random(len(age)) < chance(month, age + 0.5)
    return pd.DataFrame({"sample_date": dates.astype(str), "age": age, "status": positive * 1})


@pytest.mark.parametrize(
    ("months", "several"),
    [(range(14), False), (range(30), True), ([0, 1, 12, 13], True), ([0, 8], False)],
)
def test_one_long_spell_of_fieldwork_is_one_survey(months, several):
    assert rows_of(fieldwork(months, lambda month, age: 0.3)).several_surveys == several


def test_places_that_are_visited_in_turn_are_not_passed_off_as_a_change(no_extra):
    table = fieldwork(
        range(14), lambda month, age: -np.expm1(-np.where(month < 7, 0.02, 0.08) * age)
    )
    said = str(fit_history(table))
    assert "If places were visited in turn" in said
    assert "Age cannot explain" not in said


def test_an_outbreak_before_the_fieldwork_has_its_months_and_no_such_caution():
    table = fieldwork(range(14), lambda month, age: 0.01 + 0.7 * (month / 12 - age < -6.3))
    said = str(fit_history(table, model="outbreak"))
    assert re.search(r"outbreak around \w+ 2016 \(\w+ 2016 to \w+ 2016\)", said), said
    assert "fieldwork" not in said
    assert "--outbreaks 2" in said
