"""Rank histograms of a simulation-based calibration."""

import math

import pandas as pd
from matplotlib.figure import Figure

from analysis.plots.style import BLUE, GREEN, GREY, ORANGE, new_figure, styled

COLUMNS = 5
MODELS = {
    "averaged": ("Averaged", GREEN),
    "weibull": ("Weibull", BLUE),
    "constant": ("Constant", ORANGE),
}
LABELS = {
    "vaccine_effectiveness": "γ",
    "risk": "risk",
    "log_likelihood": "log-likelihood",
    "foi_constant": "constant rate",
    "foi_height": "infection height",
    "foi_shape": "infection shape",
    "foi_scale": "infection scale",
    "vaccination_height": "vaccination height",
    "vaccination_shape": "vaccination shape",
    "vaccination_scale": "vaccination scale",
}


@styled()
def rank_histograms(ranks: pd.DataFrame) -> Figure:
    """One panel for each model and quantity, over the range that uniform ranks would keep to."""
    groups = dict(list(ranks.groupby(["model", "quantity"])))
    shown = [(model, name) for model in MODELS for name in LABELS if (model, name) in groups]
    lines = math.ceil(len(shown) / COLUMNS)
    figure = new_figure(1.15 * lines + 0.4)
    grid = figure.subplots(lines, COLUMNS, squeeze=False).ravel()
    for axes, (model, name) in zip(grid, shown, strict=False):
        rows, (title, colour) = groups[model, name], MODELS[model]
        width = 1 / len(rows)
        left, span = rows["bin"] * width, rows["most"] - rows["least"]
        axes.bar(left, span, width, rows["least"], align="edge", color=GREY, alpha=0.3)
        axes.bar(left + width / 2, rows["count"], 0.7 * width, color=colour)
        axes.set_title(f"{title}:\n{LABELS[name]}", fontsize=7.5)
        axes.set(xlim=(0, 1), xticks=[0, 0.5, 1], xticklabels=["0", "0.5", "1"])
    for axes in grid[len(shown) :]:
        axes.remove()
    figure.supxlabel("Share of posterior draws below the truth")
    figure.supylabel("Data sets")
    return figure
