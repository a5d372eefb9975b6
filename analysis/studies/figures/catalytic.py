"""Figures of the least-squares exercise, and of the hazards fitted to two published surveys."""

from collections.abc import Mapping
from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.inputs.surveys import Incidence, Prevalence
from analysis.plots.style import BLUE, COLOURS, GREEN, GREY, INK, VERMILION, new_figure, styled

Surveys = Mapping[str, Prevalence]
COUNTRIES = {"uk": "UK", "china": "China"}
METHODS = {"lsq": ("Least squares", BLUE, "-"), "mle": ("Binomial", VERMILION, "--")}
AGE = "Age (years)"


def _points(axes: Axes, survey: Prevalence) -> None:
    share = survey.positive / survey.tested
    axes.plot(survey.age_min, share, "o", color=INK, markersize=2, clip_on=False)
    axes.set(xlabel=AGE, ylabel="Share seropositive", ylim=(0, 1.03))
    axes.set_xlim(left=0)


def _curve(curves: pd.DataFrame, **keys: str) -> tuple[pd.Series, pd.Series]:
    rows = curves[(curves[list(keys)] == pd.Series(keys)).all(axis=1)]
    return rows["age"], rows["estimate"]


def _both_methods(axes: Axes, curves: pd.DataFrame, data: str, variant: str) -> None:
    for method, (label, colour, line) in METHODS.items():
        curve = _curve(curves, data=data, variant=variant, method=method)
        axes.plot(*curve, line, color=colour, label=label)


def _letter(figure: Figure) -> Figure:
    for letter, axes in zip(ascii_lowercase, figure.axes, strict=False):
        axes.set_title(f"({letter}) {axes.get_title(loc='left')}")
    return figure


def _outbreak(axes: Axes, measles: Incidence, weekly: pd.DataFrame, epidemic: pd.DataFrame) -> None:
    fitted = weekly.query("method == 'lsq'")
    axes.plot(fitted["day"], fitted["fitted"] / 1000, color=BLUE, label="As incidence")
    prevalence = epidemic["as_prevalence"] / 1000
    axes.plot(epidemic["day"], prevalence, ":", color=GREY, label="As prevalence")
    axes.plot(measles.day, measles.cases / 1000, "o", color=INK, markersize=2)
    axes.set(xlabel="Day", ylabel="Cases (thousands)")
    axes.set_ylim(top=1.4 * measles.cases.max() / 1000)  # room for the legend
    axes.legend(handlelength=1.4, borderaxespad=0)


@styled()
def overview(
    surveys: Surveys,
    curves: pd.DataFrame,
    measles: Incidence,
    weekly: pd.DataFrame,
    epidemic: pd.DataFrame,
) -> Figure:
    figure = new_figure(2.0)
    *panels, last = figure.subplots(1, 3)
    for axes, (data, country) in zip(panels, COUNTRIES.items(), strict=True):
        _both_methods(axes, curves, data, "constant")
        two = _curve(curves, data=data, variant="two_groups", method="lsq")
        axes.plot(*two, "-.", color=GREEN, label="Two rates")
        _points(axes, surveys[data])
        axes.set_title(f"Rubella, {country}")
        axes.legend(loc="lower right")
    _outbreak(last, measles, weekly, epidemic)
    last.set_title("Measles, SEIR")
    return _letter(figure)


def _cumulative_hazard(axes: Axes, survey: Prevalence) -> None:
    finite = survey.positive < survey.tested
    hazard = -np.log1p(-(survey.positive / survey.tested)[finite])
    axes.plot(survey.age_min[finite], hazard, "o", color=INK, markersize=2)
    if not finite.all():
        top = np.full(int(np.sum(~finite)), 1.12 * hazard.max())
        axes.plot(survey.age_min[~finite], top, "^", color=GREY, label="All positive")
        axes.legend(loc="lower right")
    axes.set(xlabel=AGE, ylabel="−ln(susceptible share)", xlim=(0, None), ylim=(0, None))


@styled()
def questions(surveys: Surveys, curves: pd.DataFrame, guess: float) -> Figure:
    """The exercise's serological plots in its own order, one column a country."""
    figure = new_figure(7.6)
    for panels, (data, country) in zip(figure.subplots(4, 2).T, COUNTRIES.items(), strict=True):
        constant, maternal, hazard, two_groups = panels
        survey = surveys[data]
        ages = np.linspace(0, survey.age_max.max(), 100)
        constant.plot(ages, -np.expm1(-guess * ages), ":", color=GREY, label=f"Guess, {guess:g}")
        for axes, variant, title in [
            (constant, "constant", "constant rate"),
            (maternal, "maternal", "with maternal immunity"),
            (two_groups, "two_groups", "two age groups"),
        ]:
            _both_methods(axes, curves, data, variant)
            _points(axes, survey)
            axes.set_title(f"{country}: {title}")
            axes.legend(loc="lower right")
        _cumulative_hazard(hazard, survey)
        hazard.set_title(f"{country}: observed cumulative hazard")
    return _letter(figure)


@styled()
def seir(measles: Incidence, weekly: pd.DataFrame, epidemic: pd.DataFrame) -> Figure:
    figure = new_figure(2.3)
    cases, people = figure.subplots(1, 2)
    _outbreak(cases, measles, weekly, epidemic)
    cases.set_title("Least-squares fits")
    for name in epidemic.columns.drop(["day", "as_prevalence"]):
        people.plot(epidemic["day"], epidemic[name] / 1000, label=name.capitalize())
    people.set(xlabel="Day", ylabel="People (thousands)")
    people.set_title("The epidemic fitted as incidence")
    people.legend(loc="center right")
    return _letter(figure)


@styled()
def hazards(surveys: Surveys, curves: pd.DataFrame) -> Figure:
    figure = new_figure(4.3)
    titles = {"bulgaria": "Hepatitis A, Bulgaria", "uk_hens": "Rubella, UK (ages of Hens et al.)"}
    compared = curves.query("variant == 'hazards'")
    for panels, (data, title) in zip(figure.subplots(2, 2).T, titles.items(), strict=True):
        for axes, quantity in zip(panels, ("seroprevalence", "foi"), strict=True):
            for model, colour in zip(compared["model"].unique(), COLOURS, strict=True):
                curve = _curve(compared, data=data, model=model, quantity=quantity)
                axes.plot(*curve, color=colour, label=model.capitalize())
            axes.set_title(title)
        _points(panels[0], surveys[data])
        panels[1].set(xlabel=AGE, ylabel="Force of infection (/year)")
        panels[1].set(xlim=panels[0].get_xlim(), ylim=(0, None))
    figure.legend(*panels[1].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return _letter(figure)
