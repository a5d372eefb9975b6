"""How often `competing` marks a band as disagreeing with its sera, wrongly and rightly."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.fits.competing.fit import fit
from analysis.fits.competing.integrals import SusceptibleShare
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate
from analysis.fits.competing.streams import Streams
from analysis.inputs.surveys import Prevalence
from benchmarks.measure import Measure

SURVEYS = 100
SETTINGS = Settings(foi="constant", age_bands=(1, 5, 10, 15))
# Early vaccination of nearly everyone, and little infection: 97% are immune at ages 10 to 15.
TRUTH = {
    "vaccine_effectiveness": 0.975,
    "foi_constant": 0.02,
    "vaccination_height": 4.3,
    "vaccination_shape": 4.0,
    "vaccination_scale": 1.0,
}
GAP = 0.15


def _design() -> Streams:
    """100 sera at each age from 1 to 9, 10 at each from 10 to 14, and 500 vaccination records."""
    ages, young = np.arange(1.0, 15), np.arange(5.0)
    sera = Prevalence(ages, ages + 1, 0 * ages, np.where(ages < 10, 100, 10))
    return Streams(sera, Prevalence(young, young + 1, 0 * young, np.full(5, 100)))


def _bands(index: int, gap: float) -> pd.DataFrame:
    rng = np.random.default_rng([index, bool(gap)])
    data = simulate(TRUTH, _design(), SETTINGS, rng)
    if gap and (sera := data.serology):
        lowered = 1 - SusceptibleShare(10, 15, None, SETTINGS.effectiveness)(TRUTH) - gap
        positive = np.where(sera.age_min < 10, sera.positive, rng.binomial(sera.tested, lowered))
        data = replace(data, serology=replace(sera, positive=positive))
    return fit(data, SETTINGS, index).tables["immunity"].query("not overall")


def run() -> Iterator[Measure]:
    right = pd.concat(_bands(index, 0) for index in range(SURVEYS))
    yield Measure("Bands marked where the model holds", 100 * right["disagrees"].mean(), "%", 2)
    short = pd.concat(_bands(index, GAP) for index in range(SURVEYS)).query("age_min == 10")
    what = "Bands of 50 sera marked, 15 points below 97%"
    yield Measure(what, 100 * short["disagrees"].mean(), "%", at_least=70)
