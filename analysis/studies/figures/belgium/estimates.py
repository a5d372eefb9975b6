"""The Belgian estimates by birth cohort: the thesis's Figures 3 to 7 and Appendix 2.

``rows`` is the study's table of estimates, with a ``reading`` and a ``fit`` for each.
``appendix1`` holds the estimates that the thesis prints, beside ours.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from string import ascii_lowercase
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from analysis.antigens import ANTIGENS
from analysis.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    VERMILION,
    band,
    new_figure,
    styled,
)

READINGS = {"as_published": "errors repeated", "corrected": "corrected"}
ANTIGEN_COLOURS = dict(zip(ANTIGENS, (PURPLE, ORANGE, GREEN), strict=True))
YEAR_COLOURS = (VERMILION, GREEN)
Lines = Mapping[str, tuple[str, str]]  # fit: label and colour


def _grid(titles: Sequence[str], columns: int, height: float, y: str) -> tuple[Figure, Any]:
    figure = new_figure(height)
    grid = figure.subplots(len(titles) // columns, columns, sharey=True, squeeze=False)
    for letter, title, axes in zip(ascii_lowercase, titles, grid.flat, strict=False):
        axes.set_title(f"({letter}) {title}")
        axes.xaxis.set_major_locator(MultipleLocator(4))
    for axes in grid[:, 0]:
        axes.set_ylabel(y)
    for axes in grid[-1]:
        axes.set_xlabel("Birth cohort")
    return figure, grid.ravel()


def _pick(rows: pd.DataFrame, **values: object) -> pd.DataFrame:
    return rows[(rows[list(values)] == pd.Series(values)).all(axis=1)]


def _bands(axes: Axes, rows: pd.DataFrame, lines: Lines, **values: object) -> None:
    for fit, (label, colour) in lines.items():
        picked = _pick(rows, fit=fit, **values)
        band(axes, picked["cohort"], picked, colour, label=label)


def _printed(axes: Axes, appendix1: pd.DataFrame, lines: Lines, **values: object) -> None:
    """The thesis's own values as dots and, where it differs, our fit held on its boundaries."""
    for fit, (_, colour) in lines.items():
        own = _pick(appendix1, fit=fit, **values).dropna(subset="as_published")
        axes.plot(own["cohort"], own["printed"], "o", color=colour, ms=3, mec=INK, mew=0.4)
        if not own["as_stuck"].equals(own["as_published"]):
            axes.plot(own["cohort"], own["as_stuck"], "--", color=colour, linewidth=0.8)


def _spline(fit: str) -> str:
    return f"Spline, {fit[3]} knots"


def _coverage(
    rows: pd.DataFrame, appendix1: pd.DataFrame, panels: Mapping[str, Lines], height: float
) -> Figure:
    cells = list(product(READINGS, panels))
    titles = [f"{title}, {READINGS[reading]}" for reading, title in cells]
    figure, grid = _grid(titles, 2, height, "Coverage")
    for axes, (reading, title) in zip(grid, cells, strict=True):
        _bands(axes, rows, panels[title], reading=reading, kind="coverage")
        if reading == "as_published":
            _printed(axes, appendix1, panels[title], kind="coverage")
        axes.set_ylim(0, 1.02)
        axes.legend(loc="lower right")
    return figure


@styled()
def saturated_coverage(
    rows: pd.DataFrame, appendix1: pd.DataFrame, fits: Mapping[int, str]
) -> Figure:
    """Figure 3: the same cohorts in both surveys."""
    pairs = zip(fits.items(), YEAR_COLOURS, strict=True)
    lines = {fit: (f"Survey of {year}", colour) for (year, fit), colour in pairs}
    return _coverage(rows, appendix1, {"Saturated model": lines}, 2.3)


@styled()
def model_coverage(
    rows: pd.DataFrame, appendix1: pd.DataFrame, splines: Mapping[int, str]
) -> Figure:
    """Figure 4: the saturated, spline and waning models."""
    panels = {
        str(year): {f"saturated_{year}": ("Saturated", colour), fit: (_spline(fit), INK)}
        for (year, fit), colour in zip(splines.items(), YEAR_COLOURS, strict=True)
    }
    panels[str(min(splines))]["waning_free"] = ("Waning", BLUE)
    return _coverage(rows, appendix1, panels, 4.2)


@styled()
def fixed_rate_coverage(rows: pd.DataFrame, appendix1: pd.DataFrame, year: int) -> Figure:
    """Figure 7, without its household-survey points, which are not printed as numbers."""
    lines = {
        f"saturated_{year}": (f"Saturated, {year}", VERMILION),
        "waning_fixed": ("Waning, fixed rates", BLUE),
    }
    return _coverage(rows, appendix1, {"Fixed rates": lines}, 2.3)


@styled()
def exposure(rows: pd.DataFrame, appendix1: pd.DataFrame, splines: Mapping[int, str]) -> Figure:
    """Figure 5. The optimum reached from one typical start is dotted over the best one."""
    cells = [
        (year, fit, label)
        for year, spline in splines.items()
        for fit, label in ((f"saturated_{year}", "Saturated"), (spline, _spline(spline)))
    ]
    titles = [f"{label}, {year}" for year, _, label in cells]
    figure, grid = _grid(titles, 2, 4.4, "Exposure probability")
    for axes, (_, fit, _) in zip(grid, cells, strict=True):
        for antigen, colour in ANTIGEN_COLOURS.items():
            where = {"kind": "exposure", "antigen": antigen}
            _bands(axes, rows, {fit: (antigen.title(), colour)}, reading="corrected", **where)
            published = _pick(rows, reading="as_published", fit=fit, **where)
            label = "From one start" if antigen == ANTIGENS[-1] else None
            axes.plot(published["cohort"], published["estimate"], ":", c=INK, lw=0.7, label=label)
            _printed(axes, appendix1, {fit: (antigen, colour)}, **where)
        axes.set_ylim(-0.02, 1)
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


@styled()
def annual_exposure(rows: pd.DataFrame, appendix1: pd.DataFrame, years: Sequence[int]) -> Figure:
    """Figure 6: the waning model's exposure up to the first survey, and between the two."""
    periods = {years[0]: f"Age 1 to {years[0]}", years[1]: f"{years[0]} to {years[1]}"}
    cells = list(product(READINGS, periods))
    titles = [f"{periods[year]}, {READINGS[reading]}" for reading, year in cells]
    figure, grid = _grid(titles, 2, 4.4, "Annual exposure")
    for axes, (reading, year) in zip(grid, cells, strict=True):
        for antigen, colour in ANTIGEN_COLOURS.items():
            line = {"waning_free": (antigen.title(), colour)}
            _bands(axes, rows, line, reading=reading, antigen=antigen, year=year)
            if (reading, year) == ("as_published", years[0]):  # the only period that is printed
                _printed(axes, appendix1, line, kind="annual_exposure", antigen=antigen)
        axes.set_ylim(-0.02, 1.02)
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


@styled()
def seroprevalence(shares: pd.DataFrame, second_dose: tuple[int, int]) -> Figure:
    """Appendix 2. Dashed lines enclose the cohorts due a second dose between the surveys."""
    figure, grid = _grid([name.title() for name in ANTIGENS], 3, 2.3, "Share seropositive")
    for axes, antigen in zip(grid, ANTIGENS, strict=True):
        years = _pick(shares, antigen=antigen).groupby("year")
        for (year, picked), colour in zip(years, YEAR_COLOURS, strict=True):
            band(axes, picked["cohort"], picked, colour, label=f"Survey of {year}")
        for edge in second_dose:
            axes.axvline(edge, color=GREY, linestyle="dashed", linewidth=0.8)
        axes.set_ylim(0.28, 1.01)
        axes.xaxis.set_major_locator(MultipleLocator(5))
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


@styled()
def overview(rows: pd.DataFrame, appendix1: pd.DataFrame, years: Sequence[int]) -> Figure:
    """What the exchanged columns do, and why no one waning model fits both surveys."""
    figure = new_figure(2.45)
    fixed, free, rates = figure.subplots(1, 3, width_ratios=(1.15, 1.15, 1))
    printed = _pick(appendix1, fit="waning_fixed", kind="coverage")
    fixed.plot(printed["cohort"], printed["as_published"], color=GREY, label="Columns exchanged")
    fixed.plot(printed["cohort"], printed["corrected"], color=BLUE, label="Corrected")
    fixed.plot(printed["cohort"], printed["printed"], "o", color=INK, ms=2.8, label="Thesis")
    fixed.set(title="(a) Waning at fixed rates", ylabel="Coverage", ylim=(0.6, 1))

    where = {"reading": "corrected", "kind": "coverage"}
    _bands(free, rows, {"waning_free": ("Corrected", BLUE)}, **where)
    for reading, fit, colour, label in (
        ("as_published", "waning_free", GREY, "Columns exchanged"),
        ("corrected", f"saturated_{years[0]}", VERMILION, f"Saturated, {years[0]}"),
    ):
        picked = _pick(rows, reading=reading, fit=fit, kind="coverage")
        free.plot(picked["cohort"], picked["estimate"], color=colour, label=label)
    printed = _pick(appendix1, fit="waning_free", kind="coverage")
    free.plot(printed["cohort"], printed["printed"], "o", color=INK, ms=2.8, label="Thesis")
    free.set(title="(b) Waning at estimated rates", ylabel="Coverage", ylim=(0.4, 1))
    for axes in (fixed, free):
        axes.set_xlabel("Birth cohort")
        axes.xaxis.set_major_locator(MultipleLocator(5))

    fits = [(f"saturated_{y}", f"Saturated, {y}") for y in years] + [("waning_free", "Waning")]
    for i, ((fit, label), colour) in enumerate(zip(fits, (*YEAR_COLOURS, BLUE), strict=True)):
        picked = _pick(rows, reading="corrected", fit=fit, kind="seroconversion")
        places = [place + 0.2 * (i - 1) for place in range(len(ANTIGENS))]
        rates.vlines(places, picked["lower"], picked["upper"], colour)
        rates.plot(places, picked["estimate"], "osD"[i], color=colour, label=label)
    rates.set_xticks(range(len(ANTIGENS)), [name.title() for name in ANTIGENS])
    rates.set(title="(c) Seroconversion", ylabel="Probability", ylim=(0.72, 1))
    for axes in (fixed, free, rates):
        axes.legend(loc="lower left", fontsize=7, handlelength=1.2, labelspacing=0.25)
    return figure
