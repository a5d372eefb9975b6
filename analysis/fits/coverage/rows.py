"""A fitted model's rows in the result tables."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS, STATES
from analysis.fits.coverage.estimates import ModelFit, wald
from analysis.fits.predictive import interval, replicate_binomial
from analysis.fits.result import CURVES, ESTIMATES, FITTED, table
from analysis.models.trivariate import POSITIVE

REPLICATES = 1000
# States are spelt in letters, since a spreadsheet takes a leading + or - for a formula.
SERIES = (*ANTIGENS, *(state.replace("+", "p").replace("-", "n") for state in STATES))
_TO_SERIES = np.hstack([POSITIVE, np.eye(len(STATES))])


def estimate_rows(name: str, fit: ModelFit) -> pd.DataFrame:
    pairs = zip(fit.likelihood.quantities, fit.intervals, strict=True)
    rows = [
        {"model": name, "parameter": str(quantity), **asdict(found)} for quantity, found in pairs
    ]
    return table(rows, ESTIMATES)


def curve_rows(name: str, fit: ModelFit) -> pd.DataFrame:
    """The estimates that belong to a cohort, against its age at the survey."""
    first_year, rows = int(fit.likelihood.survey.survey_year.min()), []
    for quantity, found in zip(fit.likelihood.quantities, fit.intervals, strict=True):
        if quantity.cohort is not None:
            year = quantity.year or first_year
            label = quantity.kind + (f"[{quantity.antigen}]" if quantity.antigen else "")
            place = {"survey_year": year, "age": year - quantity.cohort}
            cells = {"birth_cohort": quantity.cohort, **asdict(found)}
            rows.append({"model": name, "quantity": label, **place, **cells})
    return table(rows, CURVES).sort_values(["quantity", "survey_year", "age"], ignore_index=True)


def fitted_rows(name: str, fit: ModelFit, rng: np.random.Generator) -> pd.DataFrame:
    """One row a survey year, cohort and series: each antigen, then each of the eight states."""
    likelihood, survey, counts = fit.likelihood, fit.likelihood.survey, fit.likelihood.data.counts
    mixture, n = likelihood.mixture(fit.values), survey.counts.sum(axis=1, keepdims=True)
    fitted = np.clip(mixture.probability @ _TO_SERIES, 0, 1)
    errors = np.linalg.norm(
        _TO_SERIES.T @ mixture.jacobian @ fit.covariance_root[likelihood.index], axis=-1
    )
    lower, upper = wald(fitted, errors)
    repeated = np.broadcast_to(fitted, (REPLICATES, *fitted.shape))
    new = replicate_binomial(repeated, n, rng, likelihood.data.design_effect)
    least, most = interval(new) / n
    age = (survey.survey_year - survey.birth_cohort)[:, None]
    columns = {
        "series": np.array(SERIES),
        "survey_year": survey.survey_year[:, None],
        "age_min": age,
        "age_max": age + 1,
        "n": n,
        "observed": counts @ _TO_SERIES / counts.sum(axis=1, keepdims=True),
        "fitted": fitted,
        "lower": lower,
        "upper": upper,
        "predicted_lower": least,
        "predicted_upper": most,
        "birth_cohort": survey.birth_cohort[:, None],
    }
    flat = {key: np.broadcast_to(cells, fitted.shape).ravel() for key, cells in columns.items()}
    return table(pd.DataFrame(flat).assign(model=name), FITTED)
