"""The verdicts on a band follow its sera, in the direction that they point."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from analysis.fits.groups import Fits
from analysis.fits.immunity import OVERALL, checked_across_groups, measured, modelled
from analysis.fits.observed import Binomial
from analysis.fits.posterior import LEANS_ON_PRIOR
from analysis.fits.quantities import Quantity
from analysis.fits.result import Fit
from analysis.inputs.surveys import Prevalence
from analysis.models.observation import Observation
from analysis.report.immunity import against_target, tables
from analysis.report.run import Run


def group(positive, tested, immunity, of_sera=None, test=None, seed=0):
    """A fit with one band, which is then the overall row too."""
    survey = Prevalence(*np.array([[1], [5], [positive], [tested]]))
    expected, rng = np.array([[1 - (of_sera or immunity)]]), np.random.default_rng(seed)
    cells, check = measured(
        Binomial(survey, test or Observation()), np.ones(1, bool), expected, rng
    )
    row = {"age_min": 1, "age_max": 5} | modelled(np.array([1 - immunity]), np.nan, 0.95, False)
    rows = pd.DataFrame([row | cells] * 2).assign(overall=[False, True])
    return SimpleNamespace(rows=rows, check=check)


def answer(*groups):
    estimates = pd.DataFrame(columns=["model", "parameter", "estimate", "lower", "upper", "note"])
    models = pd.DataFrame({"model": ["m"], "selected": True})
    fits = checked_across_groups(
        {
            f"G{k}": Fit(
                estimates, models, models, tables={"immunity": x.rows}, band_checks=[x.check] * 2
            )
            for k, x in enumerate(groups)
        }
    )
    run = SimpleNamespace(
        settings={"target": 0.95},
        grouped=len(groups) > 1,
        ranked_tables=lambda name: {key: fit.tables[name] for key, fit in fits.items()},
        ranking=pd.DataFrame({"probability_highest": [0.5]}),
        fits=SimpleNamespace(groups=fits),
    )
    return " ".join(against_target(run))


def test_a_band_is_named_once_beside_what_the_model_gives_for_its_sera():
    text = answer(group(140, 200, immunity=0.7, of_sera=0.9))
    assert text.count("sera disagree") == 1 and "the model gives 90.0% for them" in text


def test_sera_above_the_target_overturn_a_model_that_is_below_it():
    assert "target is not known" in answer(group(198, 200, 0.8))
    assert "Very likely below it: G1." in answer(group(198, 200, 0.8), group(160, 200, 0.8))


def test_sera_that_are_lower_still_do_not_clear_a_band():
    text = answer(*(group(8 + k % 2, 10, 0.93, seed=k) for k in range(20)))
    assert text.startswith("Over all groups") and "(20 of 20 groups)" in text


def test_the_share_over_all_groups_is_corrected_after_pooling():
    test = Observation(sensitivity=0.9)
    text = answer(*(group(6 + 4 * (k % 2), 10, 0.99, test=test, seed=k) for k in range(30)))
    assert f"the 300 sera show {0.8 / 0.9:.1%} immune" in text


def test_a_share_that_leans_on_the_priors_is_marked_in_every_table():
    def fit(caveat, share):
        models = pd.DataFrame({"model": ["m"], "selected": True, "converged": True})
        return Fit(
            models,
            models,
            models,
            tables={"immunity": group(140, 200, immunity=0.7).rows},
            quantities={"m": [Quantity(OVERALL, caveat=caveat)]},
            susceptible_share=np.array([share]),
        )

    fits = Fits({"Thin": fit(LEANS_ON_PRIOR, 0.3), "Full": fit("", 0.2)}, {})
    ranking, bands = tables(Run("competing", "", {"target": 0.95}, 0, {}, fits))
    for table in (ranking, bands):
        assert [row[0].text for row in table.rows] == ["Thin §", "Full"]
        assert "immunity in Thin: the interval owes more to the priors" in table.note
