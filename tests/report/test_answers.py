"""What the sentences and plots must say, and must not show."""

import numpy as np
import pandas as pd

from analysis import fit_catalytic, fit_seir
from analysis.models.seir import Seir
from tests.surveys import serology

FEW = pd.DataFrame({"age": [2, 28, 29], "status": [1, 0, 1]})


def test_data_with_no_estimate_say_so():
    result = fit_catalytic(FEW, sensitivity=0.9, specificity=0.95, quiet=True)
    assert "no estimate" in repr(result)


def test_a_handful_of_people_is_not_plotted():
    def labels(survey):
        figure = fit_catalytic(survey, quiet=True).plot()
        return [line.get_label() for axes in figure.axes for line in axes.lines]

    assert "Observed" not in labels(FEW)
    assert "Observed" in labels(serology())


def test_a_rough_number_keeps_its_caveat():
    assert "Caution: the formula" in repr(fit_catalytic(serology(0.025), quiet=True))
    assert "Caution" not in repr(fit_catalytic(serology(0.2), quiet=True))


def test_breaks_that_the_model_cannot_use_are_not_ignored_in_silence():
    assert any("--breaks" in text for text in fit_catalytic(serology(), breaks=5).warnings)


def test_an_unfinished_outbreak_cannot_vouch_for_its_reporting():
    day = np.arange(7, 400, 7)
    cases = Seir(1e4, 8, 7, 1).incidence(np.array([4.0]), day - 7, day)[0]

    def warnings(weeks, reported):
        counts = pd.DataFrame({"day": day, "cases": np.rint(reported * cases)})[:weeks]
        return " ".join(fit_seir(counts, population=1e4, latent_days=8, infectious_days=7).warnings)

    assert "end before" in warnings(9, 0.1)
    assert "end before" not in warnings(50, 1)
