"""Fit the SEIR model's transmission rate, by least squares or by Poisson likelihood."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri, stdtrit, xlogy

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.predictive import POOR_FIT, interval
from analysis.fits.quantities import Finding, Quantity
from analysis.fits.result import ESTIMATES, FITTED, MODELS, Fit, table
from analysis.fits.seir.search import GRID, Search, search
from analysis.fits.seir.settings import Settings
from analysis.inference.mle import criteria
from analysis.inputs.surveys import Incidence
from analysis.models.seir import Seir

MODEL = "seir"
DRAWS = 2000
MOST_CASES_A_PERSON = 2  # a smaller excess may be a rough census, and gets a warning
Expected = Callable[[Array], Array]  # R0 (epidemics,) -> cases (epidemics, intervals)


def _deviance(cases: Array, expected: Array) -> Array:
    return 2 * (xlogy(cases, cases / expected) - cases + expected).sum(axis=-1)


def _check_counts(cases: Array, population: float) -> None:
    if len(cases) < 2:
        raise CannotFitError("One count is not an epidemic curve. Give cases for several dates.")
    if not cases.any():
        raise CannotFitError("There are no cases, so no transmission rate can be estimated.")
    if cases.sum() > MOST_CASES_A_PERSON * population:
        raise CannotFitError(
            f"There are far more cases ({cases.sum():,.0f}) than people ({population:,.0f}), but "
            "the model infects each person at most once. Check --population, and that the counts "
            "are new cases and not running totals."
        )


def _search(cases: Array, expected: Expected, method: str) -> Search:
    if method == "poisson":
        found = search(lambda r0: _deviance(cases, expected(r0)))
    else:
        found = search(lambda r0: ((cases - expected(r0)) ** 2).sum(axis=-1))
    if found.on_edge:
        raise CannotFitError(
            f"No R0 between {GRID[0]:g} and {GRID[-1]:g} describes these cases. Check "
            "--population, --latent-days, --infectious-days and --initial-infectious. The "
            "model counts every infection, from the start of the first interval."
        )
    return found


def _dispersion(
    cases: Array, expected: Expected, r0: float, method: str
) -> tuple[float, float, float]:
    """The counts' variance over their mean, its degrees of freedom, and the loss's own scale.

    With Poisson counts, the loss at the true R0 exceeds its least by scale x chi-square(1).
    """
    mean, above = expected(r0 * np.array([1, 1 + 1e-4]))
    if method == "poisson":
        # Intervals long after the epidemic hold neither cases nor information.
        freedom = max(float(np.sum(np.maximum(mean, cases) >= 0.5)) - 1, 1)
        return float(_deviance(cases, mean)) / freedom, freedom, 1.0
    leverage = (above - mean) ** 2 / ((above - mean) ** 2).sum()
    variance = mean * (1 - leverage)
    # The peak's few counts carry the sum of squares, hence Satterthwaite's degrees of freedom.
    freedom = variance.sum() ** 2 / (variance**2).sum()
    return ((cases - mean) ** 2).sum() / variance.sum(), freedom, leverage @ mean


def _findings(model: Seir, r0: Array) -> list[Finding]:
    """``r0`` holds the estimate and the ends of its interval."""
    threshold = "1 - 1 / R0." if r0[0] > 1 else "R0 is at most 1, so no immunity is needed."
    values = {
        Quantity(
            "transmission_rate_per_day", "Transmission rate", "per day", note="Per pair of people."
        ): model.transmission_rate(r0),
        Quantity("r0", "R0", note="Transmission rate x population x infectious days."): r0,
        Quantity(
            "herd_immunity_threshold", "Herd-immunity threshold", share=True, note=threshold
        ): 1 - 1 / np.maximum(r0, 1),
    }
    return [Finding(each, *np.where(r0 < np.inf, x, np.nan)) for each, x in values.items()]


def _estimates(findings: list[Finding]) -> pd.DataFrame:
    rows = (
        {"model": MODEL, "parameter": each.quantity.name}
        | {"estimate": each.estimate, "lower": each.lower, "upper": each.upper}
        | {"note": each.quantity.note + " The data give it no upper limit." * pd.isna(each.upper)}
        for each in findings
    )
    return table(rows, ESTIMATES)


def _fitted(
    survey: Incidence, expected: Expected, r0: Array, dispersion: float, seed: int
) -> pd.DataFrame:
    rng = np.random.default_rng(seed)
    # Counts rise and then fall with R0, so the band needs the inside of its interval too.
    inside = expected(np.append(r0[0], np.linspace(r0[1], min(r0[2], GRID[-1]), 41)))
    means = inside[1 + np.clip(rng.normal(20, 20 / 1.96, DRAWS).round(), 0, 40).astype(int)]
    if dispersion > 1:
        means = rng.gamma(means / (dispersion - 1), dispersion - 1)
    least, most = interval(rng.poisson(means))
    columns = {
        "model": MODEL,
        "series": "incidence",
        "observed": survey.cases,
        "fitted": inside[0],
        "lower": inside.min(axis=0),
        "upper": inside.max(axis=0),
        "predicted_lower": least,
        "predicted_upper": most,
        "day_start": survey.day_start,
        "day": survey.day,
    }
    return table(pd.DataFrame(columns), FITTED)


def _warnings(
    cases: Array, fitted: Array, population: float, dispersion: float, freedom: float
) -> tuple[str, ...]:
    seen, modelled, found = cases.sum(), fitted.sum(), []
    if seen > population:
        found.append(
            f"There are more cases ({seen:,.0f}) than people ({population:,.0f}), which the model "
            "cannot produce: it infects each person once. Check --population and the counts."
        )
    if abs(seen - modelled) > max(0.1 * seen, 4 * np.sqrt(modelled)):
        found.append(
            f"The fitted epidemic has {modelled:,.0f} cases and the data have {seen:,.0f}. The "
            "model takes everyone to be susceptible and every infection to be reported. If that "
            "is not so here, do not use its R0."
        )
    elif modelled < population / 2 and fitted[-1] > fitted.max() / 2:
        found.append(
            "The counts end before the outbreak does, so its size cannot show whether "
            "everyone was susceptible and every infection reported. If not, R0 is higher than "
            "this, and may be far outside its interval."
        )
    if chdtrc(freedom, dispersion * freedom) < POOR_FIT:
        found.append(
            f"The counts vary about the fitted curve {dispersion:,.1f} times as much as chance "
            "explains (overdispersion). The intervals are widened to match, but cannot allow "
            "for a model of the wrong shape."
        )
    return tuple(found)


def fit(survey: Incidence, settings: Settings, seed: int) -> Fit:
    """Fit one epidemic curve. ``seed`` moves only the predictive intervals."""
    model = Seir(
        settings.population,
        settings.latent_days,
        settings.infectious_days,
        settings.initial_infectious,
    )
    cases = survey.cases.astype(float)
    _check_counts(cases, settings.population)

    def expected(r0: Array) -> Array:
        return model.incidence(r0, survey.day_start, survey.day)

    found = _search(cases, expected, settings.method)
    dispersion, freedom, scale = _dispersion(cases, expected, found.r0, settings.method)
    rise = scale * max(chdtri(1, 0.05), dispersion * stdtrit(freedom, 0.975) ** 2)
    r0 = np.array([found.r0, *found.within(rise)])
    fitted = _fitted(survey, expected, r0, dispersion, seed)
    mean = fitted["fitted"].to_numpy()

    row = {"model": MODEL, "n_parameters": 1, "selected": True, "converged": True}
    if settings.method == "poisson":
        row |= criteria(2 * (mean - cases * np.log(mean)).sum(), 1, len(cases))
    else:
        row |= {"l2_error": np.sqrt(found.least)}
    findings = _findings(model, r0)
    return Fit(
        _estimates(findings),
        table([row | {"dispersion": dispersion}], MODELS),
        fitted,
        answer=(
            f"R0 is {findings[1]}, and the herd-immunity threshold {findings[2]}.",
            "The intervals take the start of the outbreak and both periods as known, so R0 is less "
            "certain than they suggest.",
        ),
        quantities={MODEL: [each.quantity for each in findings]},
        notes=(
            "Cases are taken to be the people who become infectious in each interval, all of "
            "whom are reported. The population is closed and mixes at random.",
            f"The epidemic starts on day {survey.day_start[0]:g} with "
            f"{settings.initial_infectious:g} infectious (--initial-infectious) and everyone "
            "else susceptible. R0 is read largely from how soon the peak follows.",
            "The intervals take that start and the two periods as known. They leave out the "
            "part that chance plays while cases are few, which can move a real peak by weeks.",
        ),
        warnings=_warnings(cases, mean, settings.population, dispersion, freedom),
    )
