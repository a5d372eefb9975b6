"""How often ``serofit history`` announces a change in surveys whose rate never changed."""

import sys

import numpy as np

from analysis.fits.history.fit import choose_models, compare
from analysis.fits.history.rows import choose_rows
from analysis.fits.history.settings import Settings
from analysis.inputs.tables import read_dated_serology
from benchmarks.measure import Measure
from tests.fits.history.simulated import constant, survey

SURVEYS = 50


def run() -> list[Measure]:
    rng, settings = np.random.default_rng(0), Settings()
    announced, flagged, covered = 0, 0, 0
    for index in range(SURVEYS):
        foi = float(np.exp(rng.uniform(np.log(0.005), np.log(0.1))))
        people, oldest = int(rng.integers(300, 1500)), int(rng.integers(20, 70))
        table = survey(constant(foi), (2020,), people, oldest, seed=index)
        rows = choose_rows(read_dated_serology(table).groups["all"], settings)
        comparison = compare(choose_models(rows, settings)[0], settings, seed=index)
        plain, fits = comparison.solutions["constant"], comparison.solutions.values()
        announced += comparison.selected is not plain
        flagged += not all(each.converged for each in fits)
        covered += plain.estimates[0]["lower"] < foi < plain.estimates[0]["upper"]
        gains = ", ".join(f"{each.name} {(plain.score - each.score) / 2:.1f}" for each in fits)
        print(f"  Survey {index + 1}, gains in elpd: {gains}", file=sys.stderr)
    return [
        Measure(f"A changing rate is selected, of {SURVEYS}", announced, "surveys", at_most=5),
        Measure("A model does not converge", flagged, "surveys"),
        Measure("The constant rate's 95% interval holds the truth", covered, "surveys"),
    ]
