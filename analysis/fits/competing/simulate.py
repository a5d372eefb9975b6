"""Data drawn from the competing-rates model."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.inputs.surveys import Cases, Prevalence
from analysis.models.competing import Parameters


def _even(total: int, rows: int) -> Array:
    return np.diff(np.arange(rows + 1) * total // rows)


def survey_design(vaccination: int = 1100, serology: int = 1000, cases: int = 2600) -> Streams:
    """Vaccination records at months 0-59, sera at months 6-59, and cases at years 0-59."""

    def monthly(first: int, total: int) -> Prevalence:
        months = np.arange(first, 60)
        tested = _even(total, len(months))
        return Prevalence(months / 12, (months + 1) / 12, np.zeros_like(tested), tested)

    years = np.arange(60.0)
    return Streams(
        monthly(6, serology), monthly(0, vaccination), Cases(years, years + 1, _even(cases, 60))
    )


def simulate(
    parameters: Parameters, design: Streams, settings: Settings, rng: np.random.Generator
) -> Streams:
    """New counts at the design's ages, with its sample sizes and its total of cases."""
    model = CompetingModel("weibull", design, settings)
    expected = {name: model.data[name].share(x) for name, x in model.expected(parameters).items()}

    def survey(asked: Prevalence | None, name: str) -> Prevalence | None:
        if asked is None:
            return None
        chance = expected[name].clip(0, 1)
        return replace(asked, positive=rng.binomial(asked.tested.astype(int), chance))

    cases = design.cases
    if cases is not None:
        cases = replace(cases, cases=rng.multinomial(int(cases.cases.sum()), expected["cases"]))
    return Streams(
        survey(design.serology, "serology"),
        survey(design.vaccination, "vaccination"),
        cases,
        design.population,
    )
