"""The main results of the coverage models, under their plain names and in sentences."""

from collections.abc import Iterator

import pandas as pd

from analysis.fits.coverage.estimates import FIXED, ModelFit
from analysis.fits.coverage.remarks import confounded
from analysis.fits.quantities import Quantity, with_caveats
from analysis.fits.result import Chart, Fit
from analysis.fits.ties import TIED_AIC, tie_sentence
from analysis.words import some_of

BY_COHORT = Chart(
    "Coverage by birth cohort",
    "Vaccinated, 95% interval",
    "The coverage by year of birth",
    share=True,
    x="birth_cohort",
    points=True,
)
MAIN = {  # in the order in which they are shown: label, unit, and whether it is a percentage
    "seroconversion": ("Seroconversion for {0.antigen}", "", True),
    "waning": ("Waning of vaccine antibody for {0.antigen}", "per year", False),
    "coverage": ("Coverage of those born in {0.cohort}", "", True),
}


def described(fit: ModelFit) -> list[Quantity]:
    doubtful = confounded(fit)

    def caveat(cohort: int | None, note: str) -> str:
        if note == FIXED:
            return "It was fixed, and is no estimate."
        return "It may reflect uneven exposure, and not vaccination." * (cohort in doubtful)

    return [
        Quantity(str(each), label.format(each), unit, share, caveat=caveat(each.cohort, found.note))
        for kind, (label, unit, share) in MAIN.items()
        for each, found in zip(fit.likelihood.quantities, fit.intervals, strict=True)
        if each.kind == kind
    ]


def _of_one_model(fit: Fit) -> Iterator[str]:
    cohorts = sorted(fit.estimated("coverage"), key=lambda each: each.estimate)
    if len(cohorts) > 1:
        low, high = cohorts[0], cohorts[-1]
        text = (
            f"MMR coverage runs from {low} among those born in {low.index} to {high} among those "
            f"born in {high.index}."
        )
        yield with_caveats(text, [low, high])
    elif cohorts:
        text = f"MMR coverage is {cohorts[0]} among those born in {cohorts[0].index}."
        yield with_caveats(text, cohorts)
    for stem in ("seroconversion", "waning"):
        if found := fit.estimated(stem):
            values = some_of(f"{each} for {each.index}" for each in found)
            yield with_caveats(f"{stem.capitalize()} is {values}.", found)


def sentences(fit: Fit) -> Iterator[str]:
    for each in fit.answers():
        models = each.models
        own = models[models["selected"]].iloc[0]
        year, model = own["survey_year"], each.selected.partition("[")[0]
        sera = "All surveys together" if pd.isna(year) else f"The survey of {year:.0f}"
        gloss = "" if model == "waning" else " of natural infection by age"
        yield " ".join([f"{sera}, with the {model} model{gloss}:", *_of_one_model(each)])
        rivals = models[(models["survey_year"] == year) & ~models["selected"] & models["converged"]]
        if tied := rivals.loc[rivals["aic"] < own["aic"] + TIED_AIC, "model"].tolist():
            yield tie_sentence(each, tied, "AIC")
