"""Parametric bootstrap of the Belgian fits: simulate from each, refit, and record the intervals."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.coverage.estimates import wald
from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.goodness import goodness_of_fit
from analysis.fits.coverage.settings import Settings
from analysis.inputs.surveys import Trivariate
from analysis.seeds import derive_seed
from analysis.studies.belgium.study import Reading
from analysis.studies.parallel import in_order


def replicate(
    survey: Trivariate, settings: Settings, truth: Array, exposures: int, seed: int
) -> tuple[dict[str, Any], pd.DataFrame]:
    """Refit one survey of the same size simulated from ``truth``: its checks, and its intervals.

    Exposures need most of the profiles, so only ``exposures`` of them, drawn at random, are kept.
    """
    rng = np.random.default_rng(seed)
    probability = likelihood_of(survey, settings).mixture(truth).probability
    counts = rng.multinomial(survey.counts.sum(axis=1), probability)
    likelihood = likelihood_of(replace(survey, counts=counts), settings)
    estimated = [k for k in range(len(truth)) if k not in {*likelihood.absent, *likelihood.fixed}]
    optional = [k for k in estimated if "exposure" in likelihood.quantities[k].kind]
    skipped = set(rng.permutation(optional)[exposures:])

    fit, rows = fit_model(likelihood, seed), []
    for k in sorted(set(estimated) - skipped):
        found, (low, high) = fit.interval(k), wald(fit.values[k], fit.errors[k])
        plain = fit.wald_or_profile(k)  # as in the paper's tables, without the command's allowances
        rows.append(
            {
                "parameter": str(likelihood.quantities[k]),
                "truth": truth[k],
                "estimate": fit.values[k] if np.isnan(found.estimate) else found.estimate,
                "lower": found.lower,
                "upper": found.upper,
                "profile": int(bool(found.note)),
                "plain_covers": int(plain.lower <= truth[k] <= plain.upper),
                "wald_covers": None if np.isnan(low) else int(low <= truth[k] <= high),
            }
        )
    checks = {"converged": fit.best.converged, **goodness_of_fit(fit, rng)}
    return checks, pd.DataFrame(rows).astype({"wald_covers": "Int64"})


def simulate(reading: Reading, name: str, plan: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The intervals and the checks of every replicate of one fit, indexed by replicate."""
    task = reading.data(name), reading.options(name), reading.fit(name).values
    seeds = (derive_seed(plan["seed"], name, i) for i in range(plan["replicates"]))
    found = in_order([partial(replicate, *task, plan["exposures"], seed) for seed in seeds])
    checks, intervals = zip(*found, strict=True)
    return pd.concat(dict(enumerate(intervals))).droplevel(1), pd.DataFrame(checks)
