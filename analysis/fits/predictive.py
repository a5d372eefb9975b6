"""From draws of a model to its fitted values, its curves and a check of its fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.result import CURVES, FITTED, table
from analysis.inputs.surveys import Cases, Prevalence

POOR_FIT = 0.01  # a predictive p-value under this earns a warning
MOST_BINS = 20
LEAST_IN_BIN = 20  # people


def interval(draws: Array, level: float = 0.95) -> Array:
    """Lower and upper ends, (2, ...), of the central interval of draws (draws, ...)."""
    # Ends are values that were drawn, so counts stay whole and infinities stay infinite.
    return np.quantile(draws, [(1 - level) / 2, (1 + level) / 2], axis=0, method="inverted_cdf")


def posterior_band(draws: Array) -> Array:
    """The mean and the central 95% interval, (3, ...), of draws (draws, ...)."""
    return np.array([draws.mean(axis=0), *interval(draws)])


def band_rows(
    model: str, quantity: str, ages: Array, band: Array, survey_year: Array | float | None = None
) -> pd.DataFrame:
    """CURVES rows from a curve's estimate and limits, (3, ages)."""
    columns = {
        "model": model,
        "quantity": quantity,
        "survey_year": np.nan if survey_year is None else survey_year,
        "age": ages,
        **dict(zip(("estimate", "lower", "upper"), band, strict=True)),
    }
    return table(pd.DataFrame(columns), CURVES)


def curve_rows(
    model: str,
    quantity: str,
    ages: Array,
    draws: Array,
    *,
    survey_year: Array | float | None = None,
) -> pd.DataFrame:
    """CURVES rows from draws (draws, ages) of a curve."""
    return band_rows(model, quantity, ages, posterior_band(draws), survey_year)


def replicate_binomial(
    probability: Array, n: Array, rng: np.random.Generator, design_effect: float
) -> Array:
    """New counts, (..., rows), with mean n p and variance design_effect n p (1 - p).

    They are beta-binomial. A row of fewer people than the design effect is all or none.
    """
    n, probability = np.rint(n).astype(np.int64), np.clip(probability, 0, 1)
    if design_effect > 1:
        # Solves 1 + (n - 1) / (size + 1) = design_effect.
        size = np.maximum((n - design_effect) / (design_effect - 1), 1e-3)
        probability = rng.beta(size * probability + 1e-12, size * (1 - probability) + 1e-12)
    return rng.binomial(n, probability)


def _bin_starts(people: Array, year: Array | None) -> Array:
    """The first row of each run of neighbouring rows that is large enough to show a misfit."""
    enough = max(people.sum() / MOST_BINS, LEAST_IN_BIN)
    first = np.diff((np.cumsum(people) - people / 2) // enough, prepend=-1) != 0
    if year is not None:
        first[1:] |= year[1:] != year[:-1]
    return np.flatnonzero(first)


@dataclass(frozen=True, eq=False)
class Prediction:
    """A model's account of one table."""

    columns: pd.DataFrame  # FITTED, but for `model` and `series`
    p_value: float  # the share of replicated tables that lie as far from the model as the data do
    largest_gap: str  # in words

    def rows(self, model: str, series: str) -> pd.DataFrame:
        return table(self.columns.assign(model=model, series=series), FITTED)

    def warnings(self, model: str, series: str) -> tuple[str, ...]:
        """The warning of poor fit, or nothing."""
        if self.p_value >= POOR_FIT:
            return ()
        return (
            f"The {model} model fits the {series} data poorly: under {POOR_FIT:.0%} of surveys "
            f"simulated from it stray as far from it as this one does. {self.largest_gap} "
            "Its estimates may be biased and its intervals too narrow.",
        )


def _check(
    columns: pd.DataFrame, starts: Array, n: Array, seen: Array, mean: Array, replicated: Array
) -> Prediction:
    """Compare the counts of bins, (bins,), with replicates of them, (draws, bins)."""

    def distance(counts: Array) -> Array:
        # On the arcsine scale a count's variance is about 1, whatever its probability.
        angle, expected = (np.arcsin(np.sqrt(np.clip(x / n, 0, 1))) for x in (counts, mean))
        return 4 * n * (angle - expected) ** 2

    observed = distance(seen)
    p_value = np.mean(distance(replicated).sum(axis=1) >= observed.sum(axis=1))
    worst = observed.mean(axis=0).argmax()
    rows = columns.iloc[starts[worst] : [*starts[1:], len(columns)][worst]]
    low, high, year = rows["age_min"].min(), rows["age_max"].max(), rows["survey_year"].iloc[0]
    place = f"age {low:.3g}" if low == high else f"ages {low:.3g} to {high:.3g}"
    when = "" if np.isnan(year) else f" in {year:.0f}"
    gap = (
        f"The largest gap is at {place}{when}, where the data have {seen[worst] / n[worst]:.1%} "
        f"and the model {mean[:, worst].mean() / n[worst]:.1%}."
    )
    return Prediction(columns, float(p_value), gap)


def _columns(
    survey: Prevalence | Cases, n: Array, seen: Array, band: Array, new: Array
) -> pd.DataFrame:
    year = getattr(survey, "survey_year", None)
    least, most = interval(new)
    return pd.DataFrame(
        {
            "survey_year": np.nan if year is None else year,
            "age_min": survey.age_min,
            "age_max": survey.age_max,
            "n": n,
            "observed": seen / n,
            **dict(zip(("fitted", "lower", "upper"), band, strict=True)),
            "predicted_lower": least / n,
            "predicted_upper": most / n,
        }
    )


def predict_prevalence(
    survey: Prevalence,
    probability: Array,
    rng: np.random.Generator,
    *,
    design_effect: float,
    band: Array,
    weights: Array | None,
) -> Prediction:
    """Predict a binomial table from draws, (draws, rows), of each row's P(positive result).

    ``Binomial.predict`` supplies the design effect and the rows' total ``weights``. The check pools
    neighbouring rows of a survey year, since one person's result cannot show a misfit.
    """
    tested = survey.tested
    new = replicate_binomial(probability, tested, rng, design_effect)
    starts = _bin_starts(tested, survey.survey_year)
    each = np.ones(len(tested)) if weights is None else weights / np.maximum(tested, 1)
    n, total, seen, mean = (
        np.add.reduceat(counts, starts, axis=-1)
        for counts in (tested, each * tested, each * survey.positive, each * tested * probability)
    )
    seen, mean = seen * (n / total), mean * (n / total)
    replicated = replicate_binomial(mean / n, n, rng, design_effect)
    columns = _columns(survey, tested, survey.positive, band, new)
    return _check(columns, starts, n, seen, mean, replicated)


def predict_cases(
    cases: Cases, share: Array, rng: np.random.Generator, *, band: Array
) -> Prediction:
    """Predict a multinomial table from draws, (draws, rows), of each row's share of the cases."""
    total = round(cases.cases.sum())
    new = rng.multinomial(total, share / share.sum(axis=-1, keepdims=True))
    n = np.full(len(cases.cases), total)
    columns = _columns(cases, n, cases.cases, band, new)
    starts = _bin_starts(total * share.mean(axis=0), None)
    seen, mean, replicated = (
        np.add.reduceat(counts, starts, axis=-1) for counts in (cases.cases, total * share, new)
    )
    return _check(columns, starts, n[starts], seen, mean, replicated)
