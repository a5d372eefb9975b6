"""Shares that were measured with no model, and the distribution of titres."""

from itertools import cycle

import numpy as np
import pandas as pd

from analysis.plots.sketch import AGE, EDGES, Axis, Mark, Sketch, apart, shares, whiskers
from analysis.plots.style import BLUE, COLOURS, INK


def by_band(rows: pd.DataFrame) -> Sketch:
    """A level line across each age band, with its interval. Survey years stand side by side."""
    years, marks = rows.groupby("survey_year", dropna=False), []
    for index, (colour, (year, own)) in enumerate(zip(cycle(COLOURS), years), start=1):
        low, high, level = own["age_min"], own["age_max"], own["estimate"]
        x = low + (high - low) * index / (years.ngroups + 1)
        marks.append(Mark("line", apart(low, high), apart(level, level), colour, opacity=0.35))
        marks += whiskers(x, own, colour, f"{year:.0f}" if years.ngroups > 1 else None)
    return Sketch(marks, AGE, shares("Seropositive, 95% interval"))


def titres(rows: pd.DataFrame) -> Sketch:
    """A histogram on the log scale, with the cut-off and any equivocal range."""
    edges, heights = rows[["titre_min", "titre_max"]].to_numpy().ravel(), rows["share"].repeat(2)
    low, high = rows[["equivocal_from", "positive_from"]].iloc[0]
    marks = [
        Mark("area", edges, [np.zeros(len(edges)), heights], BLUE, opacity=0.6),
        Mark("dotted", [high, high], EDGES, INK, 1, label=f"Positive from {high:g}"),
    ]
    if low < high:
        sides = np.transpose([EDGES, EDGES])
        marks.append(Mark("area", [low, high], sides, INK, opacity=0.15, label="Equivocal"))
    return Sketch(marks, Axis("Titre", scale="log"), Axis("Share of people", 0, scale="percent"))
