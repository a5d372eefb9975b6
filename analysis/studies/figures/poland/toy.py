"""The toy study of the cohort approximation."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analysis.plots.style import BLUE, GREEN, GREY, INK, ORANGE, VERMILION, new_figure, styled

SHOWN = {1: (VERMILION, "-"), 4: (GREEN, "-"), 16: (ORANGE, "--")}  # as in the paper's Figure 1


def _densities(axes: Axes, densities: pd.DataFrame, walk: pd.DataFrame) -> None:
    edges, grid = [*walk["low"], walk["high"].iloc[-1]], densities["frequency"]
    axes.stairs(walk["density"], edges, fill=True, color="#DDDDDD", label="Algorithm 1")
    axes.plot(grid, densities["exact"], color=INK, label="Exact")
    for cohorts, (colour, line) in SHOWN.items():
        if (name := f"cohorts_{cohorts}") in densities:
            label = f"{cohorts} cohort{'s' * (cohorts > 1)}"
            axes.plot(grid, densities[name], line, color=colour, label=label)
    axes.axvline(np.pi, color=GREY, linestyle="--", linewidth=0.8)
    axes.set(xlabel="Frequency γ (radians a year)", ylabel="Posterior density", xlim=(0, edges[-1]))
    axes.legend(loc="upper left")


def _by_cohorts(axes: Axes, cohorts: pd.Series, first: float, label: str) -> None:
    axes.plot(cohorts, first * cohorts.min() / cohorts, ":", color=GREY, label="First order")
    axes.set(xscale="log", yscale="log", xlabel="Cohorts a year", ylabel=label)
    axes.set_xticks(cohorts, cohorts)
    axes.minorticks_off()
    axes.legend(loc="lower left")


@styled()
def posteriors(densities: pd.DataFrame, walk: pd.DataFrame, table: pd.DataFrame) -> Figure:
    """Figure 1, and Table 1's Wasserstein distances."""
    figure = new_figure(2.25)
    left, right = figure.subplots(1, 2)
    _densities(left, densities, walk)
    left.set_title("(a) Posteriors of one sample")
    exact, measured = (
        table[(table["quantity"] == "wasserstein") & (table["method"] == method)]
        for method in ("exact", "as_measured")
    )
    cohorts = exact["cohorts"]
    right.fill_between(cohorts, exact["lower"], exact["upper"], color=BLUE, alpha=0.18, linewidth=0)
    right.plot(cohorts, exact["estimate"], color=BLUE, label="Ours, exact")
    right.plot(cohorts, measured["estimate"], "--", color=VERMILION, label="Ours, as if sampled")
    right.plot(cohorts, exact["printed"], "o", color=INK, label="Printed")
    _by_cohorts(right, cohorts, exact["estimate"].iloc[0], "Wasserstein distance")
    right.set_title("(b) Distance from the exact posterior")
    return figure


@styled()
def boundaries(errors: pd.DataFrame) -> Figure:
    """The error of the cell probabilities under either boundary condition."""
    figure = new_figure(2.2, 3.6)
    axes, cohorts = figure.subplots(), errors["cohorts"]
    axes.plot(cohorts, errors["born_susceptible"], "o-", label="All born susceptible")
    axes.plot(cohorts, errors["renewal"], "s-", label="Renewal")
    _by_cohorts(axes, cohorts, errors["renewal"].iloc[0], "Largest error of a share")
    return figure
