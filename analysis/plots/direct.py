"""Shares that were measured with no model, and the distribution of titres."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter

from analysis.plots.style import BLUE, COLOURS, INK


def draw_shares(rows: pd.DataFrame, axes: Axes) -> None:
    """A level line across each age band, with its interval. Survey years stand side by side."""
    years = rows.groupby("survey_year", dropna=False)
    for index, (year, own) in enumerate(years):
        colour, width = COLOURS[index % len(COLOURS)], own["age_max"] - own["age_min"]
        x = own["age_min"] + width * (index + 1) / (years.ngroups + 1)
        axes.hlines(own["estimate"], own["age_min"], own["age_max"], color=colour, alpha=0.35)
        axes.vlines(x, own["lower"], own["upper"], color=colour, linewidth=0.8)
        axes.plot(x, own["estimate"], "o", color=colour, markersize=3, label=f"{year:.0f}")
    axes.set(xlabel="Age (years)", ylabel="Seropositive, 95% interval")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.set_ylim(-0.03, 1.03)
    if years.ngroups > 1:
        axes.legend(ncols=min(years.ngroups, 3))


def draw_titres(rows: pd.DataFrame, axes: Axes) -> None:
    """A histogram on the log scale, with the cut-off and any equivocal range."""
    edges = np.append(rows["titre_min"], rows["titre_max"].iloc[-1])
    low, high = rows[["equivocal_from", "positive_from"]].iloc[0]
    axes.stairs(rows["share"], edges, fill=True, color=BLUE, alpha=0.6)
    axes.axvline(high, color=INK, linestyle=":", linewidth=1, label=f"Positive from {high:g}")
    if low < high:
        axes.axvspan(low, high, color=INK, alpha=0.15, linewidth=0, label="Equivocal")
    axes.set(xscale="log", xlabel="Titre", ylabel="Share of people")
    axes.set_ylim(0, 1.35 * rows["share"].max())  # with room for the legend
    plain = FuncFormatter(lambda value, _: f"{value:,g}")
    axes.xaxis.set_major_formatter(plain)
    wide = edges[-1] > 12 * edges[0]
    axes.xaxis.set_minor_formatter(NullFormatter() if wide else FuncFormatter(_at_two_and_five))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="upper left")


def _at_two_and_five(value: float, _: object) -> str:
    return f"{value:,g}" if f"{value:.0e}"[0] in "25" else ""
