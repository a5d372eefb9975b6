import numpy as np
import pandas as pd
import pytest

from analysis.studies.calibration.competing import replicate
from analysis.studies.calibration.harness import locate
from analysis.studies.calibration.summary import selection, tables


def summary(width):
    """Truths from a unit normal, against posteriors ``width`` times as wide as they should be."""
    rng = np.random.default_rng(0)
    rows = [
        {"model": "weibull", "quantity": "risk"} | locate(truth, rng.normal(0, width, 2000), 99)
        for truth in rng.normal(size=1000)
    ]
    coverage, histograms = tables(pd.DataFrame(rows), 99)
    return coverage.iloc[0], histograms.query("model == 'weibull'")


def test_a_right_posterior_has_uniform_ranks_and_covers():
    coverage, histogram = summary(1)
    assert coverage["estimate"] == pytest.approx(0.9, abs=0.03)
    assert coverage["uniform_p"] > 0.001
    assert histogram["count"].sum() == 1000


def test_a_posterior_that_is_too_narrow_is_caught():
    coverage, histogram = summary(0.7)
    assert coverage["lower"] < 0.75 < coverage["upper"]  # P(|z| < 0.7 x 1.645)
    assert coverage["uniform_p"] < 1e-6
    assert (histogram["count"] > histogram["most"]).iloc[[0, -1]].all()


def test_selection_is_scored_against_the_generating_model():
    fits = {
        "model": ["constant", "constant", "weibull", "weibull"],
        "selected": ["constant", "constant", "constant", "weibull"],
        "log_bf_constant": np.log([4, 4, 1, 1 / 9]),
    }
    scores = selection(pd.DataFrame(fits))
    assert scores["constant_probability"] == pytest.approx((0.8 + 0.8 + 0.5 + 0.1) / 4)
    assert (scores["weibull_selected_rightly"], scores["weibull_selected_wrongly"]) == (0.5, 0)


@pytest.mark.parametrize(("power", "reliable"), [(1, True), (0.5, False), (2, False), (-1, False)])
def test_bayes_factors_of_the_wrong_size_are_not_reliable(power, reliable):
    # One observation from N(1, 1) or from N(-1, 1) has a log Bayes factor of twice its value.
    means = np.tile([1, -1], 10_000)
    log_bf = 2 * power * np.random.default_rng(0).normal(means)
    models = np.where(means > 0, "constant", "weibull")
    fits = pd.DataFrame({"model": models, "selected": models, "log_bf_constant": log_bf})
    bands = pd.DataFrame(selection(fits)["reliability"])
    assert ((bands["probability"] - bands["share"]).abs().max() < 0.04) == reliable


def test_one_data_set_ranks_every_quantity_of_its_model():
    fit, ranks = replicate(0, {"seed": 0, "priors": "bounded", "sizes": {}, "ranked_draws": 99})
    assert (fit["model"], fit["converged"]) == ("constant", True)
    rows = pd.DataFrame(ranks).set_index(["model", "quantity"])
    assert len(rows.loc["constant"]) == 8  # five parameters, two derived ones and the likelihood
    assert list(rows.loc["averaged"].index) == ["vaccine_effectiveness", "risk"]
    risk, rate = rows.loc["constant", "risk"], rows.loc["constant", "foi_constant"]
    assert (risk["truth"], risk["rank"]) == pytest.approx((10 * rate["truth"], rate["rank"]))
