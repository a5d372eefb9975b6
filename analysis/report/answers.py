"""The answer of a run, in a few sentences. The terminal and the report both lead with it."""

from collections.abc import Iterator

import pandas as pd

from analysis.fits.result import Fit
from analysis.report import immunity
from analysis.report.quantities import Quantity, quantities
from analysis.report.run import Run
from analysis.report.words import number, percent, ranged, some_of

MOST_GROUPS = 12  # that get a sentence each
SYNTHETIC = "SYNTHETIC DATA: these results describe no real population."
INTERVALS = "Brackets hold 95% intervals."


def _given(fit: Fit, stem: str) -> list[Quantity]:
    return [each for each in quantities(fit) if each.stem == stem and pd.notna(each.estimate)]


def _curve(fit: Fit, quantity: str) -> pd.DataFrame:
    rows = fit.curves
    return rows[(rows["model"] == fit.reported) & (rows["quantity"] == quantity)]


def _by_age(rates: list[Quantity]) -> str:
    return some_of(f"{rate.spoken} at ages {rate.index}" for rate in rates)


def _transmission(fit: Fit) -> Iterator[str]:
    for r0, threshold in zip(
        _given(fit, "r0"), _given(fit, "herd_immunity_threshold"), strict=False
    ):
        yield f"R0 is {r0.spoken}, and the herd-immunity threshold {threshold.spoken}."


def _catalytic(fit: Fit) -> Iterator[str]:
    if len(fit.models) > 1:
        yield f"Of {len(fit.models)} models, the {fit.selected} one is selected."
    rates = _given(fit, "foi")
    if fit.selected == "constant" and rates:
        yield f"The force of infection is {rates[0].spoken} a year."
    elif rates:
        yield f"The yearly force of infection is {_by_age(rates)}."
    elif fit.selected != "constant" and len(curve := _curve(fit, "foi").dropna(subset="estimate")):
        # Its two ends, and its peak where that lies between them.
        points = curve.iloc[sorted({0, curve["estimate"].argmax(), len(curve) - 1})]
        said = (
            f"{ranged(row.estimate, row.lower, row.upper)} at age {round(row.age, 1):g}"
            for row in points.itertuples()
        )
        yield f"The yearly force of infection is {some_of(said)}."
    for loss in _given(fit, "seroreversion"):
        yield f"Antibody is lost at a rate of {loss.spoken} a year."
    for age in _given(fit, "mean_age_of_infection"):
        yield f"The mean age of infection is {age.spoken} years."
    yield from _transmission(fit)


def _age_time(fit: Fit) -> Iterator[str]:
    if cycle := _given(fit, "cycle_years"):
        yield f"The force of infection follows a wave, whose length in years is {cycle[0].spoken}."
        yield f"Over a whole wave it averages, per year, {_by_age(_given(fit, 'mean_foi'))}."
    else:
        yield "The data do not call for a cycle in time."
        yield f"The yearly force of infection is {_by_age(_given(fit, 'foi'))}."


def _coverage(fit: Fit) -> Iterator[str]:
    for each in fit.answers():
        year = each.models.loc[each.models["selected"], "survey_year"].iloc[0]
        sera = "All surveys together" if pd.isna(year) else f"The survey of {year:.0f}"
        model = each.selected.partition("[")[0]
        yield " ".join([f"{sera}, with the {model} model:", *_coverage_of_one_model(each)])


def _coverage_of_one_model(fit: Fit) -> Iterator[str]:
    cohorts = sorted(_given(fit, "coverage"), key=lambda each: each.estimate)
    if len(cohorts) > 1:
        low, high = cohorts[0], cohorts[-1]
        yield (
            f"MMR coverage runs from {low.spoken} among those born in {low.index} to {high.spoken} "
            f"among those born in {high.index}."
        )
    elif cohorts:
        yield f"MMR coverage is {cohorts[0].spoken} among those born in {cohorts[0].index}."
    for stem, start in (("seroconversion", "Seroconversion"), ("waning", "Yearly waning")):
        if found := _given(fit, stem):
            yield f"{start} is {some_of(f'{each.spoken} for {each.index}' for each in found)}."


def _competing(fit: Fit) -> Iterator[str]:
    if "immunity" in fit.tables:
        yield from immunity.of_one_group(fit.tables["immunity"])
        for effect in _given(fit, "vaccine_effectiveness"):
            yield f"Vaccine effectiveness is {effect.spoken}."
        return
    curve, seen = _curve(fit, "coverage"), fit.fitted["age_max"].max()
    last = curve.iloc[(curve["age"] - seen).abs().argmin()]
    share = ranged(last["estimate"], last["lower"], last["upper"], percent)
    yield f"By the age of {number(last['age'])} years, {share} are vaccinated."
    yield "Vaccination records alone do not say who is immune."


_OF_ONE_GROUP = {
    "catalytic": _catalytic,
    "age-time": _age_time,
    "coverage": _coverage,
    "competing": _competing,
    "seir": _transmission,
}


def of_one_group(run: Run, name: str) -> list[str]:
    said = list(_OF_ONE_GROUP[run.command](run.fits.groups[name]))
    return said or ["These data give no estimate, at most a limit: see the warnings."]


def _findings(run: Run) -> Iterator[str]:
    names = list(run.fits.groups)
    if run.ranking is not None:
        yield from immunity.against_target(run)
        ranked = set(run.ranking["group"])
        names = [name for name in names if name not in ranked]
    if not run.grouped:
        yield from of_one_group(run, *run.fits.groups)
        return
    for name in names[:MOST_GROUPS]:
        yield f"{name}: {' '.join(of_one_group(run, name))}"
    if len(names) > MOST_GROUPS:
        yield f"The other {len(names) - MOST_GROUPS:,} groups are in estimates.csv."


def sentences(run: Run) -> list[str]:
    lines = [SYNTHETIC] * run.synthetic + list(_findings(run))
    if stuck := run.fits.not_converged():
        where = f" for {some_of(stuck)}" if run.grouped else ""
        lines.append(f"A fit did not converge{where}, so do not rely on those numbers.")
    if run.fits.failed:
        lines.append(f"There is no answer for {some_of(run.fits.failed)}: see the warnings.")
    return [*lines, INTERVALS]
