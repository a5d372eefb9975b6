"""Figures of the DR Congo simulation study."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.stats import gaussian_kde

from analysis.arrays import Array
from analysis.plots.style import GREEN, GREY, INK, SKY, VERMILION, new_figure, styled

Tables = Mapping[str, pd.DataFrame]
INDIGO, YELLOW = "#332288", "#DDBB22"
AGE = "Age (years)"
SUBSETS = {"all": "(a) All three data sets", "vaccination_cases": "(b) Vaccination and cases"}
RATES = {
    "foi": ("(c) Force of infection", 40),
    "vaccination_hazard": ("(d) Vaccination hazard", 3),
}
SERIES = {
    "serology": ("(e) Serology", "Share seropositive", 5),
    "vaccination": ("(f) Vaccination", "Share vaccinated", 5),
    "cases": ("(g) Cases", "Share of cases", 20),
}
DESIGNS = {
    ("hazard", False): "(a) Hazard (as drafted)",
    ("hazard", True): "(b) Hazard, weighted",
    ("take", False): "(c) Take",
    ("take", True): "(d) Take, weighted",
}


def gamma_colours(gammas: Sequence[float]) -> dict[float, str]:
    """Indigo for the lowest and orange for the highest, as in the draft."""
    between = {gamma: (SKY, GREEN)[place % 2] for place, gamma in enumerate(gammas[1:-1])}
    return {gammas[0]: INDIGO, **between, gammas[-1]: VERMILION}


def _density(quantiles: pd.Series, shares: Array) -> Array:
    kernels = gaussian_kde(quantiles)
    return kernels(shares) + kernels(2 - shares)  # reflected, as no share lies above 1


def posteriors(
    axes: Axes, quantiles: pd.DataFrame, subset: str, colours: Mapping[float, str]
) -> None:
    shares = np.linspace(0, 1, 1000)
    axes.plot(shares, _density(quantiles["prior"], shares), color=YELLOW, linewidth=2)
    for gamma, colour in colours.items():
        axes.plot(shares, _density(quantiles[f"{subset}/{gamma}"], shares), color=colour)
        axes.axvline(gamma, color=colour, linestyle="--", linewidth=0.9)
    axes.set(title=SUBSETS[subset], xlabel="Vaccine effectiveness", ylabel="Density")
    axes.set(xlim=(0.2, 1), ylim=(0, None))


def _rates(axes: Axes, tables: Tables, quantity: str, colours: Mapping[float, str]) -> None:
    title, oldest = RATES[quantity]
    curves = tables["curves"].query("quantity == @quantity and age <= @oldest")
    for gamma, colour in colours.items():
        rows = curves[curves["gamma"] == gamma]
        axes.plot(rows["age"], rows["estimate"], color=colour)
    truth = tables["truth"].query("age <= @oldest")
    axes.plot(truth["age"], truth[quantity], "--", color=INK, linewidth=0.9)
    axes.set(title=title, xlabel=AGE, ylabel="Rate per year", xlim=(0, oldest), ylim=(0, None))


def _fits(axes: Axes, fitted: pd.DataFrame, series: str, colours: Mapping[float, str]) -> None:
    title, label, oldest = SERIES[series]
    for gamma in (min(colours), max(colours)):
        rows = fitted[(fitted["series"] == series) & (fitted["gamma"] == gamma)]
        ages = (rows["age_min"] + rows["age_max"]) / 2
        axes.plot(ages, rows["observed"], "o", color=colours[gamma], markersize=2, alpha=0.7)
        axes.plot(ages, rows["fitted"], color=colours[gamma])
    axes.set(title=title, xlabel=AGE, ylabel=label, xlim=(0, oldest), ylim=(0, None))


@styled()
def recovery(tables: Tables) -> Figure:
    """One survey for each gamma, fitted as the draft fits it, in the layout of its Figure 1."""
    colours = gamma_colours(sorted(set(tables["posteriors"]["gamma"])))
    figure = new_figure(5.6)
    top, bottom = figure.subfigures(2, height_ratios=(2.1, 1), squeeze=False).flat
    grid = top.subplots(2, 2)
    for axes, subset in zip(grid[:, 0], SUBSETS, strict=True):
        posteriors(axes, tables["quantiles"], subset, colours)
    for axes, quantity in zip(grid[:, 1], RATES, strict=True):
        _rates(axes, tables, quantity, colours)
    for axes, series in zip(bottom.subplots(1, 3), SERIES, strict=True):
        _fits(axes, tables["fitted"], series, colours)
    gamma_legend(figure, colours)
    return figure


def gamma_legend(figure: Figure, colours: Mapping[float, str]) -> None:
    keys = [Line2D([], [], color=colour, label=f"γ = {gamma}") for gamma, colour in colours.items()]
    keys.append(Line2D([], [], color=YELLOW, linewidth=2, label="Prior"))
    keys.append(Line2D([], [], color=INK, linestyle="--", linewidth=0.9, label="Simulated truth"))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))


@styled()
def bias(by_gamma: pd.DataFrame, authors: Sequence[float]) -> Figure:
    """Fitted against true effectiveness in each design. ``authors`` has one value a gamma."""
    figure = new_figure(2.1)
    panels = figure.subplots(1, len(DESIGNS), sharex=True, sharey=True)
    designs = by_gamma.groupby(["form", "weights"])
    for axes, (design, title) in zip(panels, DESIGNS.items(), strict=True):
        rows = designs.get_group(design)
        gammas = rows["gamma"]
        axes.plot(gammas, gammas, "--", color=GREY, linewidth=0.9, label="No bias")
        axes.vlines(gammas, rows["lower"], rows["upper"], color=INDIGO, linewidth=1)
        axes.plot(gammas, rows["estimate"], "o", color=INDIGO, label="Mean and 95% of replicates")
        if axes is panels[0]:
            expected = rows["hazard_equivalent"]
            axes.plot(gammas, expected, color=GREEN, linewidth=1, label="From the form alone")
            if len(authors) == len(gammas):
                axes.plot(gammas + 0.015, authors, "x", color=VERMILION, label="Authors' chains")
        axes.set(title=title, xlabel="True effectiveness", xticks=gammas)
        axes.margins(x=0.1)
    panels[0].set_ylabel("Fitted effectiveness")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
