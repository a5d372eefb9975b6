"""Computed evidence for each error that we find in the thesis."""

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from analysis.antigens import STATES
from analysis.fits.coverage.estimates import ModelFit
from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.search import TYPICAL, start_at
from analysis.fits.coverage.settings import WITHOUT_WANING, Settings
from analysis.studies.belgium.study import (
    YEARS,
    Reading,
    Study,
    appendix1,
    exchanged,
    printed,
)

HALF_UNIT = {"waning": 0.00005}  # of the last printed digit
USUAL_HALF_UNIT = 0.005
NEAR = 0.01  # a coverage this close to the printed one is counted as near it


def gaps(fit: ModelFit, name: str) -> pd.DataFrame:
    """Our estimate less the printed one, for each quantity that is estimated and printed."""
    likelihood, published = fit.likelihood, appendix1(name)
    return pd.DataFrame(
        {"kind": quantity.kind, "gap": fit.values[k] - published[quantity]}
        for k, quantity in enumerate(likelihood.quantities)
        if quantity in published and k not in likelihood.absent and k not in likelihood.fixed
    )


def largest_gap(fit: ModelFit, name: str, kind: str = "coverage") -> float:
    rows = gaps(fit, name)
    return float(rows["gap"][rows["kind"].str.endswith(kind)].abs().max())


def stuck_fit(study: Study, name: str) -> dict[str, Any]:
    """How near a fit comes to Appendix 1 when it is held on the printed boundaries."""
    fit = study.as_stuck.fit(name)
    rows = gaps(fit, name)
    coverage = rows["gap"][rows["kind"] == "coverage"].abs()
    values = zip(fit.likelihood.quantities, fit.values, strict=True)
    return {
        "held": study.as_stuck.held(name),
        "minus2_loglik": 2 * fit.best.value,
        "released_minus2_loglik": 2 * study.as_published.fit(name).best.value,
        "free_estimates": len(rows),
        "largest_gap": rows["gap"].abs().max(),
        "cohorts": len(coverage),
        "coverage_margin": NEAR,
        "coverages_within_margin": (coverage <= NEAR).sum(),
        "waning": {q.antigen: x for q, x in values if q.kind == "waning"},
    }


def shortfall(fit: ModelFit, name: str, exposures: bool = True) -> float:
    """The least -2 log L of values that round to Appendix 1's, less that of ``fit``.

    What the appendix does not print is free, and so are its ``exposures`` if that is false.
    """
    likelihood, published = fit.likelihood, appendix1(name)
    problem = likelihood.problem
    lower, upper = problem.lower.copy(), problem.upper.copy()
    for k, quantity in enumerate(likelihood.quantities):
        if quantity in published and (exposures or "exposure" not in quantity.kind):
            half = HALF_UNIT.get(quantity.kind, USUAL_HALF_UNIT)
            ends = published[quantity] + np.array([-half, half])
            lower[k], upper[k] = np.clip(ends, lower[k], upper[k])
    rounded = replace(problem, lower=lower, upper=upper)
    least = min(rounded.minimise(x).value for x in (fit.best.x, start_at(likelihood, TYPICAL)))
    return max(2 * (least - fit.best.value), 0.0)


def table1_candidates(as_printed: Reading) -> pd.DataFrame:
    """Each one-count change to a row that restores Table 1's totals, and its miss of Table 3."""
    year = YEARS[0]
    survey = as_printed.data(f"saturated_{year}")
    totals = printed("column_totals").set_index("survey_year").loc[year, list(STATES)]
    lacking = totals.to_numpy() - survey.counts.sum(axis=0)
    published = printed("table3").set_index(["survey_year", "model"])["minus2_loglik"]
    rows = []
    for row, cohort in enumerate(survey.birth_cohort):
        counts = survey.counts.copy()
        counts[row] += lacking
        if counts.min() >= 0:
            data = replace(survey, counts=counts)
            fits = {m: fit_model(likelihood_of(data, Settings(m)), None) for m in WITHOUT_WANING}
            miss = max(abs(2 * fit.best.value - published[year, m]) for m, fit in fits.items())
            rows.append({"birth_cohort": cohort, "largest_loglik_gap": miss})
    return pd.DataFrame(rows).sort_values("largest_loglik_gap", ignore_index=True)


def exchange_candidates(corrected: Reading) -> pd.DataFrame:
    """How far the fixed-rate fit is from Appendix 1 with no exchange, and with each pair's."""
    name = "waning_fixed"
    survey, options = corrected.data(name), corrected.options(name)
    tried = {"none": survey} | {
        " and ".join(pair): exchanged(survey, pair) for pair in combinations(STATES, 2)
    }
    rows = []
    for label, data in tried.items():
        fit = fit_model(likelihood_of(data, options), None)
        found = {f"{kind}_gap": largest_gap(fit, name, kind) for kind in ("coverage", "exposure")}
        rows.append({"exchanged": f"states {label}" if label != "none" else label, **found})
    return pd.DataFrame(rows).sort_values("coverage_gap", ignore_index=True)
