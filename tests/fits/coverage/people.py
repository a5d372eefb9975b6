"""Surveys simulated person by person and year by year, with none of the model's formulas."""

import numpy as np

from analysis.inputs.surveys import Trivariate

SEROCONVERSION = np.array([0.93, 0.82, 0.96])


def simulate(
    coverage, years, n, *, exposure=(0.03, 0.05, 0.02), waning=0.0, test=(1.0, 1.0), seed=0
):
    """``coverage`` is by birth cohort, ``exposure`` and ``waning`` are annual."""
    rng, rows = np.random.default_rng(seed), []
    for year in years:
        for cohort, share in coverage.items():
            immune = (rng.random((n, 1)) < share) & (rng.random((n, 3)) < SEROCONVERSION)
            for _ in range(year - cohort - 1):
                immune |= rng.random((n, 3)) < exposure
                immune &= rng.random((n, 3)) >= waning
            positive = rng.random((n, 3)) < np.where(immune, test[0], 1 - test[1])
            rows.append((year, cohort, np.bincount(~positive @ [4, 2, 1], minlength=8)))
    return Trivariate(*map(np.array, zip(*rows, strict=True)))
