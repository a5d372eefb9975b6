"""Who was sampled in the Belgian surveys, and when they were due their doses (Figures 1 and 2)."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from analysis.plots.style import BLUE, GREEN, GREY, INK, PURPLE, SKY, VERMILION, new_figure, styled


def second_dose_cohorts(year: int, schedule: Mapping[str, Any]) -> tuple[int, int]:
    """The first and last cohort that is of an age for the second dose in ``year``."""
    youngest, oldest = schedule["second_dose"]["ages"]
    return year - oldest, year - youngest


@styled()
def samples(tables: Mapping[int, pd.DataFrame], ages: Sequence[int], equivocal: Any) -> Figure:
    """The sera of each survey, and those that enter each kind of model."""
    figure = new_figure(1.9)
    axes = figure.add_subplot(xlim=(0, 1), ylim=(0, 1))
    axes.set_axis_off()
    frame = {"boxstyle": "round,pad=0.45", "facecolor": "white", "linewidth": 0.9}

    def describe(rows: pd.DataFrame) -> str:
        cohorts = rows["birth_cohort"]
        return f"{rows['total'].sum():,} sera\nborn {cohorts.min()}–{cohorts.max()}"

    for i, (year, rows) in enumerate(tables.items()):
        centre, box = 0.25 + 0.5 * i, {**frame, "edgecolor": (VERMILION, GREEN)[i]}
        title = (
            f"Survey of {year}: {describe(rows)}\n({equivocal[year]:.0%} of samples were equivocal)"
        )
        axes.text(centre, 0.78, title, ha="center", va="center", bbox=box)
        uses = {"Without waning": year, "With waning": min(tables)}
        for offset, (use, aged_in) in zip((-0.115, 0.115), uses.items(), strict=True):
            kept = rows[(aged_in - rows["birth_cohort"]).between(*ages)]
            place = centre + offset
            axes.text(place, 0.2, f"{use}\n{describe(kept)}", ha="center", va="center", bbox=box)
            arrow = {"arrowstyle": "->", "color": GREY}
            axes.annotate("", (place, 0.39), (centre + offset / 3, 0.6), arrowprops=arrow)
    return figure


@styled()
def lexis(cohorts: Sequence[int], years: Sequence[int], schedule: Mapping[str, Any]) -> Figure:
    """Each cohort's life line, with the ages of both doses and the two surveys."""
    figure = new_figure(3.1)
    axes = figure.add_subplot(xlabel="Calendar year", ylabel="Age (years)")
    first, last = years
    (a, b), (c, d) = (second_dose_cohorts(year, schedule) for year in years)
    groups = [
        (min(cohorts), a - 1, SKY, f"second dose before {first}"),
        (a, b, BLUE, f"second dose due in {first}"),
        (c, d, INK, f"second dose due in {last}"),
        (d + 1, max(cohorts), PURPLE, f"one dose by {last}"),
    ]
    for oldest, youngest, colour, label in groups:
        born = np.arange(oldest, youngest + 1)
        lines = axes.plot([born, np.full(len(born), last)], [0 * born, last - born], color=colour)
        lines[0].set_label(f"Born {oldest}–{youngest}: {label}")
    one, two = schedule["first_dose"], schedule["second_dose"]
    axes.plot([one["since"], last], [one["age"]] * 2, color=GREEN, label="First dose", lw=2)
    span = [two["since"], last]
    axes.fill_between(span, *two["ages"], color=GREEN, alpha=0.25, lw=0, label="Second dose")
    axes.vlines(years, 0, last - min(cohorts) + 1, GREY, "dashed", lw=1, label="Surveys")
    axes.set(xticks=range(min(cohorts), last + 1, 2), ylim=(0, None))
    axes.legend(loc="upper left")
    return figure
