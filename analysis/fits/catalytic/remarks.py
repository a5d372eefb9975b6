"""The answer of a catalytic fit, and what its reader must be told."""

from collections.abc import Iterator

import numpy as np

from analysis.fits.catalytic.settings import Settings
from analysis.fits.observed import Binomial
from analysis.fits.quantities import in_sentence, state_by_age, with_caveats
from analysis.fits.result import Fit
from analysis.models.observation import past_maternal
from analysis.words import ranged, some_of

METHODS = {
    "mle": "Estimates are by maximum likelihood, with binomial counts.",
    "lsq": "Estimates are by least squares on proportions, so a small age group weighs as much as "
    "a large one. Maximum likelihood (--method mle) makes better use of the data.",
    "mcmc": "Estimates are posterior means, with binomial counts and wide log-normal priors.",
}
VACCINATION = (
    "This model counts vaccination as infection. If anyone surveyed was vaccinated, it overstates "
    "the force of infection and R0: use `serofit competing` instead."
)
INFANCY = 0.5  # years
RARE = 0.001  # the chance of so many positive infants without maternal antibody, for a warning


def _foi(fit: Fit) -> Iterator[str]:
    rates = fit.estimated("foi")
    curve = fit.curves.query("model == @fit.selected and quantity == 'foi'").dropna(
        subset="estimate"
    )
    if rates and rates[0].index:
        yield state_by_age("The force of infection is", rates)
    elif rates:
        yield with_caveats(f"The force of infection is {rates[0]}.", rates)
    elif len(curve) and not any(each.stem == "foi" for each in fit.findings()):
        # Its two ends, and its peak where that lies between them.
        points = curve.iloc[sorted({0, curve["estimate"].argmax(), len(curve) - 1})]
        said = (
            f"{ranged(row.estimate, row.lower, row.upper)} per year at age {round(row.age, 1):g}"
            for row in points.itertuples()
        )
        yield f"The force of infection is {some_of(said)}."


def antibody_loss(fit: Fit) -> Iterator[str]:
    for loss in fit.estimated("seroreversion"):
        yield with_caveats(f"Antibody is lost at a rate of {loss}.", [loss])


def answer(fit: Fit) -> Iterator[str]:
    yield from _foi(fit)
    yield from antibody_loss(fit)
    if derived := fit.estimated("mean_age_of_infection", "r0", "herd_immunity_threshold"):
        first, *rest = derived
        text = f"The {in_sentence(first.quantity.label)} is {first}."
        if len(rest) == 2:
            text += f" R0 is {rest[0]}, and the herd-immunity threshold {rest[1]}."
        yield with_caveats(text, derived)


def maternal_period(years: float) -> Iterator[str]:
    if years:
        yield f"Nobody is infected in the first {years:g} years of life."


def notes(settings: Settings) -> Iterator[str]:
    test = settings.observation
    yield VACCINATION
    yield METHODS[settings.method]
    yield (
        "The force of infection may change with age but not with time. One survey cannot tell the "
        "two apart: a past epidemic or a falling risk looks like an effect of age."
    )
    if settings.seroreversion:
        yield (
            "Antibody is lost at a constant rate, and can be regained. No R0 is given, since that "
            "depends on whether immunity goes with it."
        )
    else:
        yield "Antibody, once gained, lasts for life."
        yield (
            "R0 and the herd-immunity threshold are given for the constant model only. They "
            "assume an endemic infection, random mixing, and that everyone lives to the same age."
        )
    yield test.describe()
    yield from maternal_period(settings.maternal)


def maternal_antibody(sera: Binomial, maternal: float) -> Iterator[str]:
    """Warn where the infants who were fitted are more often positive than infection can explain.

    No hazard lets the share positive fall with age. Nor, unless the force of infection is very
    high, can newborns be positive as often as the children just older.
    """
    survey = sera.survey
    order = np.argsort(survey.age_max, kind="stable")
    young = survey.age_min < max(INFANCY, maternal + INFANCY / 2)
    young &= survey.age_max <= maternal + 1
    # The next oldest: about as many people, and at least 50.
    rest = order[~young[order]]
    # Least squares keeps the rows that --maternal has already accounted for.
    young &= past_maternal(survey.age_min, survey.age_max, maternal)
    enough = max(survey.tested[young].sum(), 50)
    older = rest[: np.searchsorted(survey.tested[rest].cumsum(), enough) + 1]
    if not young.any() or not len(older):
        return
    infants, children = sera.direct(young), sera.direct(older)
    ages = (survey.age_min + survey.age_max) / 2 - maternal
    ratio = sera.pooled_share(ages, young) / sera.pooled_share(ages, older)
    # What infants would reach at twice the children's highest plausible rate, and never more
    # than the children themselves.
    immune = sera.test.immune_share(np.array(children.interval()[1]))
    most = sera.share((1 - immune) ** min(2 * ratio, 1))
    if infants.interval(1 - 2 * RARE)[0] > most:
        yield (
            f"{infants.estimate:.0%} of the {survey.tested[young].sum():,} youngest infants are "
            f"positive, against {children.estimate:.0%} of the children just older. That suggests "
            "their mothers' antibody, which the model takes for infection. Leave those ages out "
            "with --maternal, such as --maternal 0.75 for nine months."
        )
