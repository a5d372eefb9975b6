"""The recipes of docs/architecture.md: a new model or hazard is one class, with no other edit."""

import autograd.numpy as anp
import numpy as np
import pandas as pd
import pytest

from analysis import Result, fit_catalytic
from analysis.cli.hazards import hazard_names
from analysis.fits.engine.fit import fit_models
from analysis.fits.engine.model import Curve, Model
from analysis.fits.engine.optimised import MaximumLikelihood
from analysis.fits.engine.sampled import Sampling
from analysis.fits.groups import Fits
from analysis.fits.observed import Binomial
from analysis.fits.quantities import Quantity
from analysis.fits.result import Chart
from analysis.inference.priors import Beta, LogNormal
from analysis.inputs.surveys import Prevalence
from analysis.models.hazards import HAZARDS, RATE, Hazard
from analysis.report.run import Run

AGES = np.arange(1.0, 31)


class Plateau(Model):
    """Only a share of people is ever exposed: S(a) = 1 - exposed (1 - exp(-foi a))."""

    def __init__(self, name, survey, priors):
        super().__init__(name, {"serology": Binomial(survey)}, priors)

    def immune(self, values, ages):
        exposed = values["exposed"][..., None] if "exposed" in values else 1
        return exposed * (1 - anp.exp(-values["foi"][..., None] * ages))

    def expected(self, values):
        return {"serology": 1 - self.immune(values, self.data["serology"].survey.age_min)}

    def describe(self, values):
        yield Quantity("foi", "Force of infection on the exposed", "per year")
        if "exposed" in values:
            yield Quantity("exposed", "Share ever exposed", share=True, caveat="It is made up.")

    def curves(self):
        chart = Chart("Immunity levels off", "Share immune", share=True)
        yield Curve("immune", AGES, lambda values: self.immune(values, AGES), chart)


@pytest.mark.parametrize("method", [MaximumLikelihood(), Sampling()], ids=["mle", "mcmc"])
def test_a_declared_model_gets_estimates_comparison_plots_and_a_report(method, tmp_path):
    positive = np.rint(400 * 0.6 * -np.expm1(-0.2 * AGES))
    survey = Prevalence(AGES, AGES, positive, np.full(len(AGES), 400))
    rate = {"foi": LogNormal(0.05, 2)}
    models = [Plateau("all", survey, rate), Plateau("some", survey, rate | {"exposed": Beta(1, 1)})]
    fits = Fits({"all": fit_models(models, method, seed=0)}, {})
    result = Result(Run("plateau", "A plateau", {}, 0, {}, fits))

    assert result.models.query("selected")["model"].tolist() == ["some"]
    found = result.estimates.query("model == 'some'").set_index("parameter")["estimate"]
    assert found.to_dict() == pytest.approx({"foi": 0.2, "exposed": 0.6}, abs=0.003)
    assert "Share ever exposed is 60.0% (" in repr(result)
    assert "Caution: it is made up." in repr(result)
    assert [axes.get_title("left") for axes in result.plot().axes] == [
        "Immunity levels off",
        "Serology",
    ]
    result.save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Force of infection on the exposed (per year)" in page and "Immunity levels off" in page


def test_a_new_hazard_is_one_class():
    class Rayleigh(Hazard):
        def typical(self):
            return {"foi_slope": RATE}

        def cumulative(self, free, ages):
            return free[0] * ages**2 / 2

    positive = np.rint(1000 * -np.expm1(-0.005 * AGES**2))
    survey = pd.DataFrame({"age": AGES, "pos": positive, "tot": 1000})
    try:
        result = fit_catalytic(survey, model="rayleigh", ages="exact", quiet=True)
    finally:
        del HAZARDS["rayleigh"]
    assert result.estimates["estimate"][0] == pytest.approx(0.01, rel=0.002)


def test_the_command_offers_every_hazard_that_is_defined():
    assert hazard_names() == list(HAZARDS)
