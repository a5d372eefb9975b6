import numpy as np
import pytest

from analysis.errors import CannotFitError, InputError
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import survey_design
from analysis.fits.competing.streams import (
    Streams,
    models,
    parameter_names,
    usable,
    without_infants,
)
from analysis.inputs.surveys import Cases, Prevalence

DESIGN = survey_design()
AGES = np.array([0.0, 1, 2])


def test_sera_under_six_months_are_left_out_and_counted():
    kept, left_out = without_infants(Streams(serology=survey_design(600).vaccination))
    assert left_out == 60
    assert (kept.serology.age_min[0], kept.serology.tested.sum()) == (0.5, 540)


@pytest.mark.parametrize(
    ("given", "fitted", "has_gamma"),
    [
        ("serology vaccination cases", ("constant", "weibull"), True),
        ("serology vaccination", ("constant", "weibull"), True),
        ("serology cases", ("constant", "weibull"), True),
        ("vaccination cases", ("constant", "weibull"), True),
        ("serology", ("constant", "weibull"), False),
        ("cases", ("constant", "weibull"), False),
        ("vaccination", ("vaccination",), False),
    ],
)
def test_effectiveness_needs_two_streams(given, fitted, has_gamma):
    streams = Streams(**{name: getattr(DESIGN, name) for name in given.split()})
    assert models(streams, "select") == fitted
    assert ("vaccine_effectiveness" in parameter_names(streams, fitted[0])) == has_gamma


@pytest.mark.parametrize(
    ("streams", "message"),
    [
        (Streams(), "nothing to fit"),
        (Streams(Prevalence(AGES[:1], AGES[1:2], np.ones(1), np.ones(1))), "under 6 months"),
        (Streams(vaccination=Prevalence(AGES, AGES + 1, 0 * AGES, 0 * AGES)), "counts nobody"),
        (Streams(cases=Cases(AGES, AGES + 1, 0 * AGES)), "at least one case"),
        (Streams(cases=Cases(AGES[:1], AGES[1:2], np.ones(1))), "two age groups"),
    ],
)
def test_a_table_without_information_is_refused(streams, message):
    with pytest.raises(CannotFitError, match=message):
        usable(streams)


@pytest.mark.parametrize(
    "option",
    [
        {"foi": "linear"},
        {"effectiveness": "leaky"},
        {"priors": "flat"},
        {"ess": 0},
        {"target": 95},
        {"age_bands": (5, 1)},
        {"age_bands": (0, 1)},
    ],
)
def test_a_bad_setting_names_its_option(option):
    with pytest.raises(InputError, match="--" + next(iter(option)).replace("_", "-")):
        Settings(**option)


def test_a_setting_that_has_no_option_is_named_as_in_the_parameters():
    with pytest.raises(InputError, match=r"^bayes_factor is 0\.5"):
        Settings(bayes_factor=0.5)
