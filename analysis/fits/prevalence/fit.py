"""Measure the seroprevalence of one group, in each of its survey years."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.observed import Binomial
from analysis.fits.prevalence import titres
from analysis.fits.prevalence.bands import band_name
from analysis.fits.prevalence.sera import Sera
from analysis.fits.prevalence.settings import Settings
from analysis.fits.prevalence.shares import BY_WEIGHTS_ALONE, Shares
from analysis.fits.quantities import Quantity, state, with_caveats
from analysis.fits.result import ESTIMATES, FITTED, MEASURED, MODELS, TITRES, Fit, table
from analysis.fits.rows import take
from analysis.inputs.surveys import Prevalence, Titres
from analysis.words import ages, people, percent, ranged

SEROPREVALENCE, SERONEGATIVE = "seroprevalence", "seronegative_people"
MATERNAL_YEARS = 0.75
Estimate = tuple[Quantity, dict[str, Any]]


def _rows_of(sera: Sera, rows: Prevalence | Titres, year: float) -> Array:
    """The rows of one survey year that lie in a band."""
    return (sera.bands(rows) >= 0) & (rows.survey_year is None or rows.survey_year == year)


def _surveys(sera: Sera, settings: Settings) -> dict[str, Shares]:
    """The shares of each survey year, the earliest first, under the name of its `model`."""
    data, inside = Binomial(sera.survey, settings.observation), sera.bands(sera.survey) >= 0
    if not inside.any():
        raise CannotFitError("None of its sera is in the age bands. Widen --age-bands.")
    dated = sera.survey.survey_year
    years = [np.nan] if dated is None else np.unique(dated[inside]).tolist()
    return {
        "direct" + f"[{year}]" * (len(years) > 1): Shares(
            sera, data.take(_rows_of(sera, sera.survey, year)), year
        )
        for year in years
    }


def _share_estimates(shares: Shares) -> Iterator[Estimate]:
    test, (*bands, (overall, share)) = shares.data.test, shares.rows()
    for cells, found in [(overall, share), *bands]:
        span = band_name(cells["age_min"], cells["age_max"])
        quantity = Quantity(f"{SEROPREVALENCE}[{span}]", share=True)
        if cells["overall"]:
            label = "Seroprevalence" + ", standardised by age" * (shares.population is not None)
            quantity = Quantity(SEROPREVALENCE, label, share=True, caveat=shares.caveat())
        if found is None:
            yield replace(quantity, note="There are no sera of these ages."), {}
            continue
        if shares.data.weighted and np.isnan(found.design_effect):
            quantity = replace(quantity, note=BY_WEIGHTS_ALONE)
        error = found.standard_error / (test.sensitivity + test.specificity - 1)
        yield quantity, shares.corrected(found) | {"standard_error": error}
    if shares.population is not None:
        ends = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
        counts = {
            end: shares.population.sum() * (1 - overall[other]) for end, other in ends.items()
        }
        yield Quantity(SERONEGATIVE, "Seronegative people"), counts


def _titre_summary(shares: Shares) -> titres.TitreSummary | None:
    sera, every = shares.sera, shares.sera.survey.titres
    if every is None or not sera.cutoff or sera.cutoff[0] <= 0 or not (every.titre > 0).any():
        return None
    if not (rows := _rows_of(sera, every, shares.year)).any():
        return None
    values, stated = titres.values_of(every)[rows], shares.data.test.design_effect
    return titres.TitreSummary(sera, take(every, rows), values, stated)


def _notes(sera: Sera, settings: Settings) -> Iterator[str]:
    test = settings.observation
    yield (
        "No model is fitted: each share is that of the sera at the time of the survey. People "
        "with no result are taken to be like the others."
    )
    if sera.survey.design:
        yield (
            "Shares and their intervals follow the survey design, by Taylor linearisation and the "
            "method of Korn and Graubard."
        )
    else:
        yield "The sera are taken as a random sample, and intervals are Clopper and Pearson's."
    if test.design_effect != 1:
        yield f"Sample sizes are divided by the stated design effect of {test.design_effect:g}."
    if (test.sensitivity, test.specificity) != (1, 1):
        yield "Shares are corrected for the test's sensitivity and specificity, taken as exact."
    if sera.standard:
        yield "A standardised share weighs each age band by its population, taken as exact."
    elif not sera.survey.design:
        yield "The overall share has the ages of the sample. --population standardises it."
    if sera.edges[0] < MATERNAL_YEARS:
        yield "In infants, a positive result may be the mother's antibody, which is soon lost."
    if sera.cutoff:
        yield titres.METHOD if sera.cutoff[0] > 0 else titres.NO_LOGARITHM


def _sentences(fit: Fit, shares: Shares) -> Iterator[str]:
    """Of one survey year, whose rows ``fit`` has selected."""
    *bands, overall = (cells for cells, _ in shares.rows())
    (found,) = fit.estimated(SEROPREVALENCE)
    start = f"In {shares.year:.0f}, among" if shares.year > 0 else "Among"
    how = ", by the survey's design" * shares.data.weighted
    how = how if shares.population is None else ", standardised by age"
    text = (
        f"{start} people aged {ages(overall['age_min'], overall['age_max'])}, {found} are "
        f"seropositive{how}. Of {overall['n']:,} tested, {overall['positive']:,} were positive."
    )
    yield with_caveats(text, [found])
    for left in fit.estimated(SERONEGATIVE):
        count = ranged(left.estimate, left.lower, left.upper, people)
        yield f"That leaves {count} people seronegative."
    sampled = [cells for cells in bands if cells["n"]]
    if len({cells["estimate"] for cells in sampled}) > 1:
        low = min(sampled, key=lambda cells: cells["estimate"])
        yield (
            f"The share is lowest at {ages(low['age_min'], low['age_max'])}: "
            f"{ranged(low['estimate'], low['lower'], low['upper'], percent)}, "
            f"among {low['n']:,} tested."
        )
    yield from map(state, fit.estimated(titres.MEAN)[:1])


def fit(sera: Sera, settings: Settings, seed: int) -> Fit:
    surveys = _surveys(sera, settings)
    estimates, quantities, bands, observed, distributions = [], {}, [], [], []
    for model, shares in surveys.items():
        found = list(_share_estimates(shares))
        if summary := _titre_summary(shares):
            found += summary.means()
            distributions.append(summary.distribution(shares.year))
        quantities[model] = [quantity for quantity, _ in found]
        own = {"model": model, "survey_year": shares.year}
        estimates += [own | cells | {"parameter": x.name, "note": x.remark} for x, cells in found]
        for cells, share in shares.rows():
            bands.append(cells)
            if share and not cells["overall"]:
                place = {name: cells[name] for name in ("age_min", "age_max", "n")}
                observed.append(own | place | {"series": "serology", "observed": share.estimate})
    tables = {MEASURED: pd.DataFrame(bands)}
    if distributions:
        tables[TITRES] = pd.concat(distributions, ignore_index=True)
    latest = list(surveys.values())[-1]
    estimate, lower, upper = latest.corrected(latest.overall).values()
    result = Fit(
        estimates=table(estimates, ESTIMATES),
        models=table([{"model": x, "selected": True, "converged": True} for x in surveys], MODELS),
        fitted=table(observed, FITTED),
        tables=tables,
        notes=tuple(_notes(sera, settings)),
        warnings=tuple(text for shares in surveys.values() for text in shares.warnings()),
        quantities=quantities,
        susceptible_share=latest.seronegative_draws(np.random.default_rng(seed)),
        susceptible_interval=(1 - estimate, 1 - upper, 1 - lower),
    )
    by_year = zip(result.answers(), surveys.values(), strict=True)
    answer = [" ".join(_sentences(*each)) for each in by_year]
    return replace(result, answer=tuple(reversed(answer)))
