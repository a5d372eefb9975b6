"""Figures of the fits to the Polish sera, and of the incidence series."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analysis.inputs.surveys import Prevalence
from analysis.plots.style import BLUE, GREEN, INK, ORANGE, VERMILION, band, new_figure, styled

SYMBOLS = {"cycle_years": "Cycle length", "phase": "Phase γ₂", "baseline": "Baseline γ₃"}
UNITS = {"cycle_years": "Years", "phase": "Radians", "baseline": "Value"}
CURVES: dict[str, dict[str, Any]] = {
    "prior": {"label": "Prior", "color": "#DDDDDD", "fill": True},
    "full": {"label": "All years", "color": BLUE},
    "holdout": {"label": "One year held out", "color": ORANGE},
    "constant": {"label": "No cycle", "color": GREEN},
}


def _title(name: str) -> str:
    kind, _, ages = name.rstrip("]").partition("[")
    if not ages:
        return SYMBOLS[name]
    return f"{'Level' if kind == 'level' else 'Mean force'}, {ages.replace('-', '–')} y"


def _marginal(axes: Axes, densities: pd.DataFrame, name: str) -> None:
    own = densities[densities["parameter"] == name]
    for curve, look in CURVES.items():
        if len(rows := own[own["curve"] == curve]):
            edges = [*rows["low"], rows["high"].iloc[-1]]
            axes.stairs(rows["density"], edges, linewidth=1, zorder=2 + (curve == "full"), **look)
    axes.set(xlabel=UNITS.get(name, "Per year"), xlim=(own["low"].min(), own["high"].max()))
    if name == "cycle_years":
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    else:
        fitted = own[own["curve"] != "prior"]
        axes.set_xlim(
            right=fitted["high"][fitted["density"] > 0.01 * fitted["density"].max()].max()
        )


def _prediction(axes: Axes, bands: pd.DataFrame, survey: Prevalence) -> None:
    cycle, year = bands[bands["model"] == "cycle"], bands["survey_year"].iloc[0]
    ages = (cycle["age_min"] + cycle["age_max"]) / 2
    for ends, alpha, label in (("predicted_", 0.15, "90%, a survey"), ("", 0.3, "90%, prevalence")):
        lower, upper = cycle[f"{ends}lower_90"], cycle[f"{ends}upper_90"]
        axes.fill_between(ages, lower, upper, color=BLUE, alpha=alpha, linewidth=0, label=label)
    axes.plot(ages, cycle["fitted"], color=BLUE, label="Predicted")
    seen = (survey.survey_year == year) & (survey.tested > 0)
    seen &= (survey.age_min >= cycle["age_min"].min()) & (survey.age_max <= cycle["age_max"].max())
    middle, share = (survey.age_min + survey.age_max)[seen] / 2, survey.positive[seen]
    axes.plot(
        middle, share / survey.tested[seen], "o", color=VERMILION, label="Observed", clip_on=False
    )
    axes.set(xlabel="Age (years)", ylabel=f"Share seropositive in {year:.0f}", ylim=(0, 1.03))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))


@styled()
def chains(traces: pd.DataFrame, correlations: pd.DataFrame, names: Sequence[str]) -> Figure:
    """Figure 3: traces above, autocorrelations below."""
    rows = -(-len(names) // 4)
    figure = new_figure(2.4 * rows)
    grid = figure.subplots(2 * rows, 4)
    for name, top, bottom in zip(names, grid[:rows].flat, grid[rows:].flat, strict=False):
        for _, chain in traces.groupby("chain"):
            top.plot(chain["sampler_draw"], chain[f"sampler_{name}"], linewidth=0.6)
        top.set(title=_title(name), xlabel="Kept draw")
        top.set_ylabel(UNITS.get(name, "Per year"))
        if name == "cycle_years":
            top.set_yscale("log")
            top.yaxis.set_major_formatter("{x:g}")
        bottom.bar(correlations["lag"], correlations[f"autocorrelation_{name}"], color=INK)
        bottom.set(title=_title(name), xlabel="Lag", ylim=(-0.05, 1))
    for axes in grid[rows:, 0]:
        axes.set_ylabel("Correlation")
    for axes in (*grid[:rows].flat[len(names) :], *grid[rows:].flat[len(names) :]):
        axes.remove()
    return figure


@styled()
def posteriors(densities: pd.DataFrame, names: Sequence[str], truth: Mapping[str, float]) -> Figure:
    """Figure 4, with each prior under its posterior, and a stand-in's true values."""
    rows = len(names) // 4 + 1
    figure = new_figure(1.4 * rows)
    grid = list(figure.subplots(rows, 4).flat)
    for place, (name, axes) in enumerate(zip(names, grid, strict=False)):
        _marginal(axes, densities, name)
        axes.set(title=_title(name), ylabel="" if place % 4 else "Density")
        if name in truth:
            axes.axvline(truth[name], color=VERMILION, linestyle="--", label="True value")
    keys = {
        label: handle
        for axes in grid
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    for axes in grid[len(names) :]:
        axes.axis("off")
    grid[-1].legend(keys.values(), keys, loc="center").set_in_layout(False)
    return figure


@styled()
def prediction(bands: pd.DataFrame, survey: Prevalence) -> Figure:
    """Figure 5."""
    figure = new_figure(2.3, 5)
    _prediction(figure.subplots(), bands, survey)
    figure.legend(loc="outside right center")
    return figure


@styled()
def overview(
    over_time: pd.DataFrame, densities: pd.DataFrame, bands: pd.DataFrame, survey: Prevalence
) -> Figure:
    """The youngest group's force of infection, the cycle's length and the prediction."""
    figure = new_figure(2.25)
    force, cycle, held = figure.subplots(1, 3)
    band(force, over_time["year"].to_numpy(), over_time, BLUE)
    years = np.asarray(survey.survey_year)
    force.axvspan(years.min(), years.max() + 1, color="#EEEEEE", zorder=0)
    force.set(xlabel="Year", ylabel="Force of infection (per year)", ylim=(0, None))
    force.set_title("(a) Ages {age_min:g} to {age_max:g}".format(**over_time.iloc[0]))
    force.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 5, 10], integer=True))
    _marginal(cycle, densities, "cycle_years")
    cycle.set(title="(b) Cycle length", ylabel="Density of ln(years)")
    cycle.set_ylim(top=1.4 * cycle.get_ylim()[1])
    cycle.legend(loc="upper right", fontsize=7, handlelength=1.2, borderaxespad=0)
    _prediction(held, bands, survey)
    held.set_title("(c) Prediction")
    held.legend(loc="upper left", fontsize=7, handlelength=1.2, borderaxespad=0, labelspacing=0.2)
    return figure


@styled()
def incidence(series: pd.Series) -> Figure:
    """Figure 2. A year that is absent leaves a gap."""
    figure = new_figure(2.2)
    axes, years = figure.subplots(), np.arange(series.index.min(), series.index.max() + 1)
    axes.plot(years, series.reindex(years), "o-")
    axes.set(xlabel="Year", ylabel="Registered cases per 100,000", ylim=(0, None))
    return figure
