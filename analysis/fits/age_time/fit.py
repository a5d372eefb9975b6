"""Fit the age-time model, beside the same model with no cycle."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis.fits.age_time import cycle, early
from analysis.fits.age_time.holdout import with_holdout
from analysis.fits.age_time.model import (
    MOST_ORDER,
    QUADRATURE_ERROR,
    AgeTimeModel,
    constant_model,
    cycle_model,
)
from analysis.fits.age_time.rows import Rows, choose_rows
from analysis.fits.age_time.sampling import cycle_sampler
from analysis.fits.age_time.settings import Settings
from analysis.fits.engine.comparison import Comparison, compare_models
from analysis.fits.engine.evidence import BayesFactor
from analysis.fits.engine.fit import tabulate
from analysis.fits.engine.sampled import CURVE_DRAWS, Sampled, Sampling
from analysis.fits.predictive import POOR_FIT
from analysis.fits.profiles import TRY_HISTORY, unusual_profile
from analysis.fits.quantities import in_sentence, state_by_age, with_caveats
from analysis.fits.result import Fit
from analysis.inference.diagnostics import Limits
from analysis.inputs.surveys import Prevalence

CYCLE_BAYES_FACTOR = 3  # the cycle is selected only when the evidence for it is stronger


def _answer(result: Fit) -> Iterator[str]:
    if found := result.estimated("cycle_years"):
        text = f"The force of infection follows a wave, whose length is {found[0]}."
        yield with_caveats(text, found)
        yield state_by_age("Over a whole wave it averages", result.estimated("mean_foi"))
    else:
        yield "The data do not call for a cycle in time."
        yield state_by_age("The force of infection is", result.estimated("foi"))


def _notes(rows: Rows, settings: Settings) -> list[str]:
    priors = (f"{name}: {prior.describe()}" for name, prior in settings.parameter_priors().items())
    return [
        *rows.notes,
        f"Nobody is infected before age {settings.breaks[0]:g}, immunity lasts for life, and "
        "nobody is vaccinated. One wave scales every age group, and ran before the first survey "
        "as it did after.",
        f"Time is counted from the start of {rows.first_year}, and `phase` is the wave's angle "
        "then. Sera are taken to be spread evenly over each calendar year.",
        "`mean_foi` is the force of infection averaged over a cycle: level × (1 + baseline).",
        f"Priors: {'; '.join(priors)}; phase: uniform.",
    ]


def _warnings(survey: Prevalence, comparison: Comparison[Sampled], result: Fit) -> Iterator[str]:
    for each in comparison.solutions.values():
        model, force = each.model, each.values(CURVE_DRAWS)
        assert isinstance(model, AgeTimeModel)
        if each is comparison.selected:
            shares = model.sera.share(model.expected(force)["serology"])
            yield from early.early_warnings(survey, model.sera, shares, force.breaks)
            yield from unusual_profile(model.sera, force.breaks[0])
        if model.order == MOST_ORDER and model.quadrature_error(force) > QUADRATURE_ERROR:
            yield (
                f"The {each.name} model changes too fast within a year of age or time to be "
                "averaged accurately. Narrow the priors of the cycle and the levels."
            )
    if result.selected == "constant":
        factor = math.exp(-result.models["log_bf_constant"].iloc[0])
        yield (
            f"The data do not call for a cycle: its Bayes factor over a force of infection that is "
            f"constant in time is {factor:.2g}, and {CYCLE_BAYES_FACTOR} is needed."
        )


def _no_wave(result: Fit, span: float) -> Iterator[str]:
    """Where the data may hold a change over time that is not a wave."""
    if any(cycle.is_trend(wave.estimate, span) for wave in result.estimated("cycle_years")):
        yield f"So long a wave may be a lasting change, or a single outbreak. {TRY_HISTORY}"
    elif result.predictive_p < POOR_FIT:
        yield f"The poor fit may come from a change over time that is not a wave. {TRY_HISTORY}"


def compare(
    models: Sequence[AgeTimeModel], rows: Rows, settings: Settings, seed: int
) -> Comparison[Sampled]:
    sampling = Sampling(Limits(settings.ess), by_evidence=True, maximised=False)
    return compare_models(
        models,
        {"cycle": replace(sampling, sampler=cycle_sampler(rows, settings)), "constant": sampling},
        seed,
        BayesFactor("constant", CYCLE_BAYES_FACTOR),
    )


def fit(survey: Prevalence, settings: Settings, seed: int) -> Fit:
    """The models ``cycle`` and ``constant`` (in time), compared by their evidence."""
    rows = choose_rows(survey, settings)
    models = [cycle_model(rows, settings), constant_model(rows, settings)]
    comparison = compare(models, rows, settings, seed)
    result, wave = tabulate(comparison, seed), comparison.solutions["cycle"]
    modes = cycle.cycle_modes(wave.draws["cycle_years"])
    doubts = cycle.cycle_warnings(wave.draws["cycle_years"], modes, wave.repeated, rows.span)
    if wave is not comparison.selected:  # its estimates are still in the tables
        doubts = [f"Of the cycle model, which is not selected: {in_sentence(x)}" for x in doubts]
    result = replace(
        result,
        tables={"cycle_modes": modes},
        answer=tuple(_answer(result)),
        notes=(*result.notes, *_notes(rows, settings)),
        warnings=(
            *result.warnings,
            *rows.warnings,
            *_warnings(survey, comparison, result),
            *doubts,
            *_no_wave(result, rows.span),
        ),
    )
    return with_holdout(result, comparison, rows, seed)
