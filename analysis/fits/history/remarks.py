"""The answer of a history fit, and what its reader must be told."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from analysis.fits.catalytic.remarks import antibody_loss, maternal_period
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.sampled import Sampled
from analysis.fits.history.age import AgeTest
from analysis.fits.history.models import IN_FIELDWORK, HistoryModel
from analysis.fits.history.rows import Rows
from analysis.fits.history.settings import Settings
from analysis.fits.quantities import in_sentence, with_caveats
from analysis.fits.result import Fit
from analysis.words import ranged

RECENT = 10  # years before the last sample
LEAST_ATTACK = 0.05  # an outbreak is stated as a fact only if its whole interval lies above this
SURE = 0.975  # the probability at which a rise or a fall is stated as such


def _change(fit: Fit, solution: Sampled, rows: Rows) -> Iterator[str]:
    after, before, date = fit.estimated("foi_after", "foi_before", "change_year")
    rose = np.mean(solution.draws["foi_after"] > solution.draws["foi_before"])
    verb = "rose" if rose > SURE else "fell" if rose < 1 - SURE else "may have changed"
    yield with_caveats(f"The force of infection {verb} around {date}.", [date])
    yield with_caveats(f"It was {before} until then, and has been {after} since.", [before, after])


def _outbreak(fit: Fit, solution: Sampled, rows: Rows) -> Iterator[str]:
    pairs = zip(fit.estimated("outbreak_year"), fit.estimated("outbreak_attack_rate"), strict=True)
    for date, attack in pairs:
        which = "a recent outbreak" if date.estimate > rows.last - RECENT else "an outbreak"
        verb = "was" if attack.lower > LEAST_ATTACK else "may have been"
        yield with_caveats(f"There {verb} {which} around {date}.", [date])
        yield with_caveats(f"It infected {attack} of those who were susceptible.", [attack])
    (background,) = found = fit.estimated("foi_background")
    yield with_caveats(f"At other times the force of infection was {background}.", found)


def _walk(fit: Fit, solution: Sampled, rows: Rows) -> Iterator[str]:
    latest, mean = found = fit.estimated("foi", "foi_mean")
    text = f"The force of infection was {latest} in {latest.index}, and {mean} over the lives"
    yield with_caveats(f"{text} surveyed.", found)
    curve = fit.curves[(fit.curves["model"] == solution.name) & fit.curves["informed"]]
    if len(curve):
        # By the lower limit, so that a year of which little is known cannot be the peak.
        peak = curve.loc[curve["lower"].idxmax()]
        if peak["lower"] > latest.upper:
            height = ranged(peak["estimate"], peak["lower"], peak["upper"])
            yield f"It was higher in the past: {height} per year around {peak['survey_year']:.0f}."


def _constant(fit: Fit, solution: Sampled, rows: Rows) -> Iterator[str]:
    (foi,) = found = fit.estimated("foi")
    yield with_caveats(f"The force of infection is {foi}.", found)


_FINDINGS = {"constant": _constant, "change": _change, "outbreak": _outbreak, "walk": _walk}


def _findings(fit: Fit, solution: Sampled, rows: Rows) -> Iterator[str]:
    own = replace(fit, models=fit.models.assign(selected=fit.models["model"] == solution.name))
    return _FINDINGS[solution.name](own, solution, rows)


def _verdict(comparison: Comparison[Sampled]) -> Iterator[str]:
    """Whether the rate changed, where the constant model was compared with others."""
    if len(comparison.solutions) == 1:
        return
    if comparison.selected.name == "constant":
        yield (
            "The data do not call for a change over time, though a small or distant one cannot be "
            "ruled out."
        )
    elif "constant" in comparison.tied:
        yield "The data suggest a change over time, but do not establish it."


def _age(test: AgeTest | None) -> Iterator[str]:
    if test is None:
        yield (
            "One survey cannot tell time from age: a risk that depends on age, and has never "
            "changed, could explain the same pattern."
        )
    elif test.confirms:
        yield (
            "Age cannot explain this pattern: the surveys differ at the same ages, and a model of "
            f"age times year fits better than one of age alone ({_p(test.p_value)}). That shows a "
            "change over time only if they sampled the same population."
        )
    else:
        yield (
            "These surveys do not show that anything changed over time: a risk that depends only "
            f"on age fits them about as well as a model of age times year ({_p(test.p_value)}). "
            "The figures below hold only if the risk is the same at every age."
        )


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"


def answer(
    fit: Fit, comparison: Comparison[Sampled], rows: Rows, test: AgeTest | None
) -> Iterator[str]:
    selected, doubted = comparison.selected, test is not None and not test.confirms
    yield from _age(test) if doubted else _verdict(comparison)
    yield from _findings(fit, selected, rows)
    yield from antibody_loss(fit)
    if selected.name == "constant":
        return
    outbreak = comparison.solutions.get("outbreak")
    if outbreak and selected.name != "change" and "outbreak_year[2]" not in outbreak.draws:
        yield "The outbreak model allows only one outbreak. --outbreaks 2 looks for two."
    if selected.name == "walk" and any(
        IN_FIELDWORK in each.caveat for own in fit.quantities.values() for each in own
    ):
        yield f"The other models date a change near the time of sampling. {IN_FIELDWORK}"
    if name := _rival(comparison):
        said = next(_findings(fit, comparison.solutions[name], rows))
        yield f"By the {name} model, which fits about as well, {in_sentence(said)}"
    if not doubted:
        yield from _age(test)


def _rival(comparison: Comparison[Sampled]) -> str | None:
    """The tied model with dates that predicts best, since it tells a different story."""
    dated = [name for name in comparison.tied if name in ("change", "outbreak")]
    return min(dated, key=lambda name: comparison.solutions[name].score, default=None)


def warnings(test: AgeTest | None) -> Iterator[str]:
    if test is not None and test.age_too:
        yield (
            "The risk depends on age as well as on time, or the surveys differ in whom they "
            "sampled: a model of age times year fits clearly better than any model of time alone. "
            "These rates and dates take the risk to be the same at every age, so they may be "
            "biased. `serofit age-time` fits rates by age."
        )


def notes(models: Iterable[HistoryModel], settings: Settings) -> Iterator[str]:
    test = settings.observation
    yield (
        "The force of infection may change with time but not with age. Vaccination counts as "
        "infection, and everyone is taken to have lived in this place since birth. Sera of all "
        "dates are taken to come from the same population."
    )
    yield (
        "Antibody is lost at a constant rate, and can be regained. In one survey that loss is hard "
        "to tell from a lower risk in the past."
        if settings.seroreversion
        else "Antibody, once gained, lasts for life. If it does not, a steady risk can look like "
        "a recent rise or outbreak: try --seroreversion."
    )
    yield (
        "Estimates are posterior medians. The outbreak model's yearly rates are posterior means, "
        "which spread an outbreak over the years in which it may have happened."
    )
    yield test.describe()
    yield from maternal_period(settings.maternal)
    priors = {
        name: "uniform over the years lived"
        if name in model.dates and name not in (settings.priors or {})
        else prior.describe()
        for model in models
        for name, prior in model.priors.items()
    }
    yield f"Priors: {'; '.join(f'{name}: {text}' for name, text in priors.items())}."
