"""The Polish fit, against the paper's pseudo-marginal tempering on the same sera.

Times are CPU seconds, with set-up and tuning. Both sides are judged by their least bulk ESS.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from analysis.fits.age_time.fit import fit
from analysis.fits.age_time.rows import choose_rows
from analysis.fits.age_time.sampling import quadrature_likelihood, run_as_published
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.inputs.surveys import ALL, Prevalence
from analysis.inputs.tables import read_serology
from analysis.stages.files import RESOLVED, params
from analysis.studies.poland import sources, stand_in
from benchmarks.measure import Measure

T = TypeVar("T")
SHORT = PseudoMarginal(iterations=220, burn_in=20)
LONG = PseudoMarginal(iterations=22_000, burn_in=2000)


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def _sera() -> tuple[str, Prevalence]:
    config = params("poland")
    if (RESOLVED / "b19" / sources.FILES["b19"][0]).exists():
        return "B19", sources.sera(RESOLVED / "b19", *config["fit"]["years"])
    counts = stand_in.simulate(config["stand_in"], 0)
    return "Synthetic stand-in", read_serology(counts, by_year=True).groups[ALL]


def run() -> list[Measure]:
    (name, survey), settings = _sera(), Settings()
    timed = [_timed(partial(fit, survey, settings, seed)) for seed in (1, 2)]
    fits, seconds = [result for result, _ in timed], [spent for _, spent in timed]
    ess = [result.estimates.query("model == 'cycle'")["ess"].min() for result in fits]
    ours = sum(ess) / sum(seconds)
    gaps = [
        abs(first.mean() - second.mean()) / first.std()
        for group in settings.groups
        for first, second in [[result.draws[f"cycle/mean_foi{group}"] for result in fits]]
    ]

    rows = choose_rows(survey, settings)
    short, spent = _timed(lambda: run_as_published(rows, settings, SHORT, 1))
    paper, each = min(short.ess.values()) / spent, spent / SHORT.iterations
    # A run that has not converged still shows a few effective draws, which flatters a short one.
    # A second figure takes the mixing from a longer run, on the exact likelihood to be affordable.
    long = run_as_published(rows, settings, LONG, 1, quadrature_likelihood(rows, settings, 4))
    longer = min(long.ess.values()) / (each * LONG.iterations)
    rhat = np.max([result.estimates["rhat"] for result in fits])
    return [
        Measure(f"{name}: both models and their evidence", max(seconds), "s", at_most=120),
        Measure("Largest R-hat, less 1", rhat - 1, "", at_most=0.01),
        Measure("Least ESS", min(x.estimates["ess"].min() for x in fits), "draws", at_least=400),
        Measure("Largest gap in mean_foi between two seeds", max(gaps), "sd", at_most=0.25),
        Measure("Our ESS per second", ours, "draws"),
        Measure("The paper's setting (M = 250), on a short run", paper, "draws a second"),
        Measure("Ratio to that", ours / paper, "times", at_least=100),
        Measure("Ratio, with the mixing of a longer run", ours / longer, "times", at_least=100),
        Measure("A full run of it, projected", each * PseudoMarginal.iterations / 3600, "hours"),
    ]
