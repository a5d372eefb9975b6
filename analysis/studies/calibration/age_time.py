"""Surveys from the two models of ``serofit age-time``, with each life integrated numerically."""

from functools import partial
from itertools import pairwise

import numpy as np

from analysis.arrays import Array
from analysis.fits.age_time.fit import compare
from analysis.fits.age_time.model import constant_model, cycle_model
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.settings import Settings
from analysis.fits.engine.fit import tabulate
from analysis.fits.result import Fit
from analysis.studies.calibration.harness import Case, Config, Named, log_likelihood, serosurvey

NODES = 48  # in each age group, which is ample for the fastest wave that the prior allows
TURN = 2 * np.pi
WAVE = ("angular_frequency", "phase")


def never_infected(
    breaks: Array, levels: Array, baseline: float, wave: Array | None, time: Array, age: Array
) -> Array:
    """exp(-H) under foi = level (1 + baseline + sin(frequency t + phase)).

    ``wave`` is the frequency and the phase, or None for no sine.
    """
    nodes, weights = np.polynomial.legendre.leggauss(NODES)
    hazard = np.zeros(len(age))
    for level, (low, high) in zip(levels, pairwise(breaks), strict=True):
        years = np.clip(age, low, high) - low
        dates = (time - age + low)[:, None] + years[:, None] * (nodes + 1) / 2
        mean_sine = 0 if wave is None else np.sin(wave[0] * dates + wave[1]) @ weights / 2
        hazard += level * years * (1 + baseline + mean_sine)
    return np.exp(-hazard)


def simulate(model: str, config: Config, rng: np.random.Generator) -> Case:
    settings, years = Settings(), np.array(config["years"])
    truth = {
        name: x.quantile(np.array(rng.random())) for name, x in settings.parameter_priors().items()
    }
    levels = np.array([truth[f"level{group}"] for group in settings.groups])
    phase, baseline = rng.uniform(0, TURN), float(truth["baseline"])
    wave = np.array([truth["angular_frequency"], phase]) if model == "cycle" else None

    def negative(
        levels: Array, baseline: float, wave: Array | None, time: Array, age: Array
    ) -> Array:
        breaks = np.array(settings.breaks)
        return never_infected(breaks, levels, baseline, wave, time - years.min(), age)

    edges = np.array(config["ages"])
    chance = partial(negative, levels, baseline, wave)
    survey = serosurvey(rng, edges, years, config["people"], chance, mid_year=False)
    rows = choose_rows(survey, settings)
    stem = "mean_foi" if model == "cycle" else "foi"
    truth |= {stem + x: truth[f"level{x}"] * (1 + baseline) for x in settings.groups}
    truth |= {"cycle_years": TURN / truth["angular_frequency"], "phase": np.array(phase)}

    def fit(seed: int) -> Fit:
        """Only the model that made the data, whose draws do not depend on the other."""
        declared = (cycle_model if model == "cycle" else constant_model)(rows, settings)
        return tabulate(compare([declared], rows, settings, seed), seed)

    def derived(values: Named) -> Named:
        return {f"mean_foi{group}": values[stem + group] for group in settings.groups}

    def score(values: Named) -> float:
        means = np.array([values[stem + group] for group in settings.groups])
        base, sine = 0.0, None
        if model == "cycle":
            base, sine = float(values["baseline"]), np.array([values[x] for x in WAVE])
        return log_likelihood(survey, partial(negative, means / (1 + base), base, sine))

    return Case({**truth, **derived(truth)}, fit, model, derived, score)
