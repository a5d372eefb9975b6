"""Fit one hazard, or compare them all, on one survey."""

from dataclasses import replace
from typing import Any

from analysis.errors import CannotFitError
from analysis.fits.catalytic import remarks
from analysis.fits.catalytic.model import CatalyticModel
from analysis.fits.catalytic.rows import usable_rows
from analysis.fits.catalytic.settings import Settings
from analysis.fits.engine.comparison import compare_models
from analysis.fits.engine.fit import tabulate
from analysis.fits.engine.optimised import LeastSquares, MaximumLikelihood
from analysis.fits.engine.solution import Method
from analysis.fits.observed import Binomial
from analysis.fits.predictive import POOR_FIT
from analysis.fits.profiles import TRY_HISTORY, unusual_profile
from analysis.fits.result import Fit
from analysis.inputs.surveys import Prevalence
from analysis.models.hazards import HAZARDS


def _method(settings: Settings) -> Method[Any]:
    if settings.method != "mcmc":
        return LeastSquares() if settings.method == "lsq" else MaximumLikelihood()
    # The samplers are not loaded for a fit that needs none.
    from analysis.fits.engine.sampled import Sampling
    from analysis.inference.diagnostics import Limits

    return Sampling(Limits(settings.ess))


def _models(survey: Prevalence, settings: Settings) -> tuple[list[CatalyticModel], list[str]]:
    """The models that the data can identify, and warnings of what was asked for and not done."""
    models, reasons = [], []
    for name in HAZARDS if settings.model == "all" else [settings.model]:
        try:
            models.append(CatalyticModel(name, survey, settings))
        except CannotFitError as error:
            reasons.append(str(error))
    if not models:
        raise CannotFitError(reasons[0])
    warnings = [f"Not fitted: {reason}" for reason in reasons]
    ignored = settings.model != "all" and not HAZARDS[settings.model].takes_breaks
    if ignored and settings.breaks != Settings().breaks:
        warnings.append(f"The {settings.model} model does not use --breaks. Add --model piecewise.")
    return models, warnings


def fit(survey: Prevalence, settings: Settings, seed: int) -> Fit:
    """Fit ``settings.model``. A model's numbers do not depend on which others are fitted."""
    survey, changes = usable_rows(survey, settings)
    models, left_out = _models(survey, settings)
    result = tabulate(compare_models(models, _method(settings), seed), seed)
    sera = Binomial(survey, settings.observation)
    hint = [] if settings.seroreversion else list(unusual_profile(sera, settings.maternal))
    of_time = f"The poor fit may come from an outbreak or another change over time. {TRY_HISTORY}"
    return replace(
        result,
        answer=(*result.answer, *remarks.answer(result)),
        notes=(*changes, *result.notes, *remarks.notes(settings)),
        warnings=(
            *remarks.maternal_antibody(sera, settings.maternal),
            *hint,
            *result.warnings,
            *[of_time] * (not hint and result.predictive_p < POOR_FIT),
            *left_out,
        ),
    )
