"""Immunity by birth year, and by age and year with the campaigns and surveys that shaped it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from analysis.fits.result import BIRTH_YEARS, TIMELINE, Fit
from analysis.plots.sketch import WIDTH, Axis, Sketch, whiskers
from analysis.plots.style import BLUE, INK, VERMILION, new_figure, plain, styled

COLOUR_MAP = "YlGnBu"


def _floor(shares: pd.Series) -> float:
    """The tenth under the lowest share, and at most 80%."""
    return min(np.floor(10 * shares.min()) / 10, 0.8)


def _by_birth_year(rows: pd.DataFrame) -> Sketch:
    labels = {True: "Few or no sera", False: "Tested"} if rows["extrapolated"].any() else {}
    marks = []
    for beyond, own in rows.groupby("extrapolated"):
        marks += whiskers(
            own["birth_year"], own, BLUE, labels.get(bool(beyond)), hollow=bool(beyond)
        )
    immune = Axis("Immune, 95% interval", _floor(rows["lower"]), 1.005, "percent")
    return Sketch(marks, Axis("Year of birth", scale="whole"), immune)


def _shade(axes: Axes, x: pd.Index, y: np.ndarray, grid: pd.DataFrame, lowest: float) -> None:
    edges = [np.append(each - 0.5, each[-1] + 0.5) for each in (x.to_numpy(), y)]
    mesh = axes.pcolormesh(*edges, grid, cmap=COLOUR_MAP, vmin=lowest, vmax=1, rasterized=True)
    axes.figure.colorbar(
        mesh,
        ax=axes,
        format=PercentFormatter(1, decimals=0),
        label="Immune",
        pad=0.02,
        extend="min" if (grid < lowest).any(axis=None) else "neither",
    )
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))


def _by_age_and_year(rows: pd.DataFrame, events: pd.DataFrame, axes: Axes) -> None:
    grid = rows.pivot(index="age", columns="survey_year", values="estimate")
    # Infants are low in every year, and would leave no colours for the rest.
    lowest = _floor(rows.loc[rows["age"] > min(1, rows["age"].max() - 0.1), "estimate"])
    _shade(axes, grid.columns, grid.index.to_numpy(), grid, lowest)
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    styles = {"campaign": (VERMILION, "-"), "survey": (INK, ":")}
    for event, own in events.groupby("event"):
        (colour, line), ends = styles[str(event)], (own["date"], own["age_min"], own["age_max"])
        axes.vlines(*ends, color="white", linewidth=3)
        axes.vlines(
            *ends, color=colour, linestyle=line, linewidth=1.6, label=str(event).capitalize()
        )
    axes.set(xlabel="Year", ylabel="Age (years)", **limits)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.27), ncols=2, borderaxespad=0)


def cohort_panels(fit: Fit) -> Iterator[tuple[str, Sketch | partial[None]]]:
    """The title and the drawing of each panel that the fit has the tables for."""
    if BIRTH_YEARS in fit.tables:
        yield "Immunity by birth year", _by_birth_year(fit.tables[BIRTH_YEARS])
    if TIMELINE in fit.tables:
        rows = fit.curves[fit.curves["quantity"] == "immunity"]
        yield "Immunity over time", partial(_by_age_and_year, rows, fit.tables[TIMELINE])


@styled()
def cohort_figure(tables: list[tuple[str, pd.DataFrame]]) -> Figure:
    """A row of cells for each group, from the top down, and a column for each birth year."""
    grid = pd.DataFrame([rows.set_index("birth_year")["estimate"].rename(x) for x, rows in tables])
    figure = new_figure(max(0.9 + 0.2 * len(grid), 1.9), WIDTH)
    axes, places = figure.subplots(), np.arange(len(grid))
    _shade(axes, grid.columns, places, grid, _floor(grid.min()))
    axes.set_yticks(places, [plain(name) for name in grid.index])
    axes.set(xlabel="Year of birth", ylim=(len(grid) - 0.5, -0.5))
    return figure
