"""What a reader should know about the fits, in plain words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import kl_div

from analysis.antigens import ANTIGENS, STATES
from analysis.fits.coverage.estimates import BOUNDARY, ModelFit
from analysis.fits.coverage.observed import JointResults
from analysis.fits.coverage.rows import SERIES
from analysis.fits.predictive import POOR_FIT
from analysis.inference.intervals import NOT_IDENTIFIED
from analysis.inputs.problems import listing
from analysis.inputs.surveys import Trivariate

FEW = 20  # people in a cohort
FIRST_VACCINATED = 1970  # the first cohort to reach the age of MMR once it existed, in 1971
MOSTLY = 0.5
TOO_OLD = "They were born before the MMR vaccine existed."
MOSTLY_EXPOSED = "Most of the unvaccinated among them seem to have had each of the three diseases."

METHOD = (
    "Coverage is inferred from how often the three antibodies occur together. The model takes the "
    "three infections to strike independently, and the three responses to the vaccine likewise. "
    "If the same children catch all three diseases, coverage is overestimated.",
    "Each person has had at most one dose, of a vaccine that holds all three antigens. Second "
    "doses and single-antigen vaccines are not modelled, and seroconversion is the same in every "
    "cohort.",
    "Estimates are by maximum likelihood. Intervals are Wald's on the logit scale, or from the "
    "profile likelihood where a note says so, and are widened for the number of parameters.",
)
NO_WANING = (
    "The models without waning take antibody to last for life. Exposure is the chance of natural "
    "infection from birth to the survey."
)
WANING = (
    "The waning model vaccinates at age 1 and never later, with no exposure before then. "
    "Seroconversion and annual waning are the same in every survey, so a change of assay or a "
    "second dose between surveys is mistaken for waning or exposure."
)


def of_survey(survey: Trivariate) -> Iterator[str]:
    """Warnings about the data, whatever the model."""
    if (infants := survey.survey_year == survey.birth_cohort).any():
        yield (
            f"The cohort of {listing(survey.birth_cohort[infants].tolist())} was sampled in its "
            "year of birth. Maternal antibody looks like vaccination, so its coverage is not to be "
            "trusted."
        )
    if few := int((survey.counts.sum(axis=1) < FEW).sum()):
        yield (
            f"{few} of the {len(survey.counts)} samples of a cohort hold fewer than {FEW} people. "
            "Their estimates are rough."
        )


def of_design(data: JointResults) -> Iterator[str]:
    if alone := [cohort for cohort, degrees in data.degrees.items() if not degrees]:
        yield (
            f"Those born in {listing(alone)} were each sampled in one cluster, so the variance of "
            "their coverage cannot be estimated. Their intervals use the whole survey's design "
            "effect, and may be too narrow."
        )


def confounded(fit: ModelFit) -> dict[int, str]:
    """The birth cohorts in which uneven exposure may pass for vaccination, each with the reason."""
    likelihood, survey = fit.likelihood, fit.likelihood.survey
    local = fit.values[likelihood.index][:, 1:].reshape(len(survey.counts), len(ANTIGENS), -1)
    unvaccinated = likelihood.seropositivity(local).value[:, 1]
    exposed = survey.birth_cohort[(unvaccinated > MOSTLY).all(axis=1)]
    old = survey.birth_cohort[survey.birth_cohort < FIRST_VACCINATED]
    return dict.fromkeys(exposed.tolist(), MOSTLY_EXPOSED) | dict.fromkeys(old.tolist(), TOO_OLD)


def of_exposure(fit: ModelFit) -> Iterator[str]:
    found = confounded(fit)
    for reason in dict.fromkeys(found.values()):
        cohorts = listing(sorted(cohort for cohort in found if found[cohort] == reason))
        yield (
            f"Do not rely on the coverage of those born in {cohorts}. {reason} People who mix more "
            "tend to catch all three diseases, and the model takes such uneven exposure for "
            "vaccination."
        )


def of_search(name: str, fit: ModelFit) -> Iterator[str]:
    if not fit.best.converged:
        yield f"The {name} model did not converge. Do not rely on its estimates."
    if fit.rivals:
        coverage = [q.kind == "coverage" for q in fit.likelihood.quantities]
        moves = [np.abs(fit.likelihood.values(point.x) - fit.values) for point in fit.rivals]
        gap = 2 * (fit.rivals[0].value - fit.best.value)
        yield (
            f"The {name} model has another optimum that is nearly as good: its -2 log L is "
            f"{gap:.2f} higher. Among such optima, coverage moves by up to "
            f"{100 * np.max(moves, axis=0)[coverage].max():.1f} percentage points, and other "
            f"estimates by up to {100 * np.max(moves):.0f}. The best is reported."
        )


def _named(fit: ModelFit, note: str) -> list[str]:
    pairs = zip(fit.likelihood.quantities, fit.intervals, strict=True)
    return [str(quantity) for quantity, found in pairs if found.note.startswith(note)]


def of_boundary(name: str, fit: ModelFit) -> Iterator[str]:
    if names := _named(fit, BOUNDARY):
        yield (
            f"In the {name} model, {len(names)} of the {len(fit.values)} estimates are exactly 0 "
            f"or 1: {listing(names)}. Read their intervals, which show what else the data allow."
        )


def of_identification(name: str, fit: ModelFit) -> Iterator[str]:
    if names := _named(fit, NOT_IDENTIFIED):
        yield (
            f"In the {name} model the data cannot determine {listing(names)}. Where nearly "
            "everyone is seropositive, vaccination and infection cannot be told apart."
        )


def of_fit(name: str, p_value: float, fitted: pd.DataFrame) -> Iterator[str]:
    """The warning of poor fit, with the count that is furthest off, in a cohort or a survey."""
    if not p_value < POOR_FIT:
        return
    states = fitted[~fitted["series"].isin(ANTIGENS)]
    people = states[["observed", "fitted"]].mul(states["n"], axis=0)
    by_year = "In " + states["survey_year"].astype(str)
    places = (by_year, by_year + ", among those born in " + states["birth_cohort"].astype(str))
    totals = pd.concat([people.groupby([place, states["series"]]).sum() for place in places])
    place, series = kl_div(totals["observed"], totals["fitted"]).idxmax()
    seen, expected = totals.loc[(place, series)]
    state = STATES[SERIES.index(series) - len(ANTIGENS)]
    yield (
        f"The {name} model fits poorly: under {POOR_FIT:.0%} of surveys from it would stray as far "
        f"from it as these data do. {place}, the result {state} (measles, mumps, rubella) has a "
        f"count of {seen:.0f}, where the model expects {expected:.1f}. Its estimates may be biased "
        "and its intervals too narrow."
    )
