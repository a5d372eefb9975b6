"""Sampled fits. Each has 15 birth years, one campaign and ``no_pooling``, so they compile once."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis import fit_cohorts
from analysis.fits.cohorts.fit import _worst_of_groups
from analysis.inference.target import Posterior
from analysis.models.birth_cohorts import Campaign
from tests.fits.cohorts.country import CAMPAIGNS, NATION, SURVEY, line_list

pytest.importorskip("numpyro")
CASES = Path(__file__).parents[2] / "cases"


def fit(*tables, **options):
    result = fit_cohorts(*tables, no_pooling=True, jobs=1, quiet=True, **options)
    assert result.complete, result.warnings
    return result


def case(name, mcv1, campaign):
    routine = pd.DataFrame({"year": range(2005, 2021), "mcv1": mcv1})
    campaigns = pd.DataFrame([campaign], columns=["date", "ages", "coverage"])
    return fit(CASES / name, routine, campaigns, survey_date=2020, age_bands=(1, 5, 10, 15))


def test_sera_overrule_records_that_hide_a_gap():
    result = case("gap_sera.csv", 0.98, ("1990", "9-59 M", 0.9))  # before anyone was born
    young, _, old, _ = result.tables["immunity"].itertuples()
    assert (old.n_sera, old.observed) == (50, pytest.approx(0.84))
    assert (old.immunity, old.lower, old.upper) == pytest.approx((0.89, 0.80, 0.96), abs=0.015)
    assert old.probability_below_target > 0.9
    assert young.immunity == pytest.approx(0.98, abs=0.01)
    assert "Ages very likely below the target: 10 to under 15 years." in repr(result)


def test_a_campaign_is_not_taken_for_infection():
    result = case("campaign_sera.csv", 0.7, ("March 2019", "9 M-14 Y", 0.6))
    estimates, bands = result.estimates.set_index("parameter"), result.tables["immunity"]
    # Without the campaign, the same sera suggest that 69% are infected by the age of 10.
    assert estimates.loc["infected_share", "estimate"] < 0.15
    assert estimates.loc["foi", "estimate"] < 0.02
    assert bands["immunity"].tolist() == pytest.approx(bands["observed"].tolist(), abs=0.015)
    assert not bands["disagrees"].any()


def test_immunity_two_years_on_and_the_best_plan_are_recovered():
    sera, at = line_list(NATION, np.random.default_rng(0), 3000), SURVEY + 2
    offered = {"9-59 M": (0.75, 5), "5-9 Y": (5, 10), "10-14 Y": (10, 15), "9 M-14 Y": (0.75, 15)}
    plans = pd.DataFrame({"plan": [*offered], "date": 2022, "ages": [*offered], "coverage": 0.9})
    result = fit(sera, NATION.routine(), CAMPAIGNS, at=2022, plan=plans)
    bands = result.tables["immunity"]
    truth = [NATION.immune_between(at, x.age_min, x.age_max) for x in bands.itertuples()]
    assert bands["immunity"].tolist() == pytest.approx(truth, abs=0.04)
    assert bands["extrapolated"].tolist()[:4] == [True, True, False, False]

    def gain(ages):
        planned = NATION.after(Campaign(at, *ages, 0.9))
        return 100 * (planned.immune_between(at, *ages) - NATION.immune_between(at, *ages)) / 0.9

    ranking = result.tables["plan_ranking"].set_index("plan")
    gains = pd.Series({name: gain(ages) for name, ages in offered.items()})[ranking.index]
    assert ranking.index[0] == gains.idxmax() == "5-9 Y"
    assert gains.between(
        *(ranking[f"protected_per_100_doses_{x}"] for x in ("lower", "upper"))
    ).all()


def test_the_warning_of_no_convergence_takes_each_worst_figure_from_any_group():
    rhat, ess = {"0/x": 1.2, "1/x": 1.0}, {"0/x": 300, "1/x": 20}
    worst = _worst_of_groups(Posterior(np.zeros((4, 9, 1)), {}, rhat, ess, False, "nuts"))
    assert (worst.rhat, worst.ess) == ({"x": 1.2}, {"x": 20})
