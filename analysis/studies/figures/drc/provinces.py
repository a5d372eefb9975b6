"""Figures of the DR Congo provinces. A fit that failed leaves its place empty."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator

from analysis.arrays import Array
from analysis.inputs.boundaries import Boundaries
from analysis.inputs.surveys import Prevalence
from analysis.plots.maps import colour_scale, credit_map, draw_map, draw_outlines, shade
from analysis.plots.style import BLUE, INK, VERMILION, band, new_figure, styled

# Tol's colour-blind safe hues. Eleven are too many to tell apart, so each place is also named.
PALETTE = (
    *("#332288", "#117733", "#CC6677", "#882255", "#44AA99", "#999933"),
    *("#EE7733", "#0077BB", "#AA4499", "#C9A227", "#66AADD"),
)
GAMMA, AGE = "vaccine_effectiveness", "Age (years)"
RISK_SUBSETS = {
    "serology": "Serology alone",
    "vaccination_cases": "Vaccination and cases",
    "all": "All three data sets",
}
POOLED = 0.25  # years of age in one observed point
DASHED: dict[str, Any] = {"linestyle": "--", "linewidth": 0.8}


@dataclass(frozen=True, eq=False)
class Study:
    """What the figures draw."""

    records: Mapping[str, Mapping[str, Any]]  # by province and stream, where they are at hand
    curves: pd.DataFrame
    rankings: pd.DataFrame
    selected: Mapping[str, str]  # each province's model, with all three streams
    generating: pd.DataFrame | None  # the true values, where the data are synthetic
    provinces_map: Boundaries | None
    current_map: Boundaries | None

    @property
    def colours(self) -> dict[str, str]:
        return dict(zip(self.records, cycle(PALETTE)))

    @property
    def has_records(self) -> bool:
        return any(self.records.values())

    @property
    def envelope(self) -> tuple[list[str], str]:
        """The columns that bound a curve fitted without serology, and what they are."""
        if "least" in self.curves:
            return ["least", "most"], "full range"
        return ["lower", "upper"], "95% interval"

    def curve(self, province: str, subset: str, quantity: str) -> pd.DataFrame:
        return self.curves.query(
            "province == @province and subset == @subset and quantity == @quantity"
        )

    def ranked(self, quantity: str, subset: str) -> pd.DataFrame:
        """A row for every province, empty where it has no fit."""
        rows = self.rankings.query("quantity == @quantity and subset == @subset")
        return rows.set_index("province").reindex(list(self.records))


def _panels(part: SubFigure, study: Study, columns: int, keys: list[Line2D]) -> dict[str, Axes]:
    """Axes by province: those with a Weibull term, then the legend, then the others."""
    weibull = [name for name in study.records if study.selected.get(name) == "weibull"]
    cells = [*weibull, None, *(name for name in study.records if name not in weibull)]
    grid = part.subplots(math.ceil(len(cells) / columns), columns, sharex=True, sharey=True).ravel()
    panels = {}
    for place, axes in enumerate(grid):
        if place < len(cells) and (name := cells[place]):
            axes.set_title(name if name in study.selected else f"{name} (no fit)", size=6.5, pad=2)
            axes.tick_params(labelsize=7, length=2)
            panels[name] = axes
        else:
            axes.set_axis_off()
    legend = grid[len(weibull)].legend(
        handles=keys, loc="center", fontsize=6, handlelength=1.5, handletextpad=0.4
    )
    legend.set_in_layout(False)
    return panels


def _key(label: str, **style: Any) -> Line2D:
    return Line2D([], [], label=label, **{"color": INK, **style})


def _points(axes: Axes, survey: Prevalence | None, colour: str) -> None:
    if survey is None:
        return
    ages = (survey.age_min + survey.age_max) / 2
    rows = pd.DataFrame({"years": ages * survey.tested, "yes": survey.positive, "n": survey.tested})
    pooled = rows.groupby(ages // POOLED).sum().query("n > 0")
    ages, shares = pooled["years"] / pooled["n"], pooled["yes"] / pooled["n"]
    axes.plot(ages, shares, "o", color=colour, markersize=1.8, markeredgewidth=0)


def _root_ages(axes: Axes) -> None:
    """A square-root axis, so that the first five years, which hold the data, can be seen."""
    axes.set_xscale("function", functions=(lambda age: np.sqrt(np.maximum(age, 0)), np.square))
    axes.set(xlim=(0, 25), xticks=(0, 1, 5, 10, 25))


def _with_and_without_serology(axes: Axes, study: Study, province: str, quantity: str) -> None:
    fitted = study.curve(province, "all", quantity)
    axes.plot(fitted["age"], fitted["estimate"], color=study.colours[province])
    without = study.curve(province, "vaccination_cases", quantity)
    axes.plot(without["age"], without[study.envelope[0]], color=INK, dashes=(3, 2), linewidth=0.5)
    _root_ages(axes)


def _fit_keys(study: Study) -> list[Line2D]:
    return [
        _key("All data"),
        _key(f"No serology,\n{study.envelope[1]}", dashes=(3, 2), linewidth=0.5),
    ]


def _point_keys(study: Study, label: str) -> list[Line2D]:
    return [_key(label, marker="o", linestyle="", markersize=1.8)] if study.has_records else []


def _heading(part: SubFigure, text: str) -> None:
    part.suptitle(text, x=0.01, ha="left", size=8.5)


@styled()
def seroprevalence(study: Study) -> Figure:
    """The draft's Figure 2: the provinces, and their immunity with and without serology."""
    figure = new_figure(2.75)
    left, right = figure.subfigures(1, 2, width_ratios=(1, 1.6), squeeze=False).flat
    axes = left.subplots()
    draw_map(axes, study.colours, study.provinces_map, name_size=5.5)
    if study.current_map is not None:
        draw_outlines(axes, study.current_map)
        credit_map(left, study.current_map.credit)
    _heading(left, "(a) Provinces")
    keys = [*_point_keys(study, "Sera"), *_fit_keys(study)]
    for province, axes in _panels(right, study, 4, keys).items():
        _with_and_without_serology(axes, study, province, "immunity")
        _points(axes, study.records[province].get("serology"), INK)
        axes.set(ylim=(0, 1.03), yticks=(0, 0.5, 1))
    _heading(right, "(b) Seroprevalence")
    right.supxlabel(AGE)
    right.supylabel("Share immune")
    return figure


def _vaccination(part: SubFigure, study: Study) -> None:
    keys = [
        *_point_keys(study, "Records"),
        _key("Coverage (left)", **DASHED),
        _key("Hazard (right)"),
    ]
    highest = study.curves.query("quantity == 'vaccination_hazard'")["upper"].max()
    panels = _panels(part, study, 6, keys)
    row_ends = {axes.get_position().y0: axes for axes in panels.values()}.values()
    for province, axes in panels.items():
        colour, twin = study.colours[province], axes.twinx()
        coverage = study.curve(province, "all", "coverage")
        band(axes, coverage["age"], coverage, INK, **DASHED)
        _points(axes, study.records[province].get("vaccination"), INK)
        hazard = study.curve(province, "all", "vaccination_hazard")
        band(twin, hazard["age"], hazard, colour)
        axes.set(xlim=(0, 5), xticks=range(6), ylim=(0, 1.03), yticks=(0, 0.5, 1))
        twin.set_ylim(0, 1.03 * highest)
        twin.spines["right"].set_visible(True)
        last = axes in row_ends
        twin.tick_params(labelsize=7, length=2, labelright=last)
        twin.set_ylabel("Per year" if last else "")
    _heading(part, "(a) Vaccination")
    part.supxlabel(AGE)
    part.supylabel("Share vaccinated")


def _infection(part: SubFigure, study: Study) -> None:
    panels = _panels(part, study, 6, _fit_keys(study))
    for province, axes in panels.items():
        _with_and_without_serology(axes, study, province, "foi")
    # A few draws rise steeply at birth, and would flatten every other curve.
    highest = study.curves.query("quantity == 'foi'")["estimate"].max()
    axes.set_ylim(0, min(axes.get_ylim()[1], 2 * highest))
    _heading(part, "(b) Force of infection")
    part.supxlabel(AGE)
    part.supylabel("Rate per year")


def _by_province(axes: Axes, study: Study, order: Sequence[str], shift: float = 0) -> None:
    """Name the provinces along an axis of vaccine effectiveness, and mark any true values."""
    axes.set_xticks(range(len(order)), [name.replace("-", "-\n") for name in order], size=7)
    axes.set(ylabel="Effectiveness", ylim=(0, 1), xlim=(-0.5, len(order) - 0.5))
    if study.generating is not None:
        truth = study.generating.set_index("province")[GAMMA].reindex(order)
        places = np.arange(len(order)) + shift
        axes.plot(places, truth, "x", color=INK, markersize=4, label="Value behind the stand-in")


def _effectiveness(part: SubFigure, study: Study) -> None:
    axes = part.subplots()
    rows = study.ranked(GAMMA, "all").sort_values("estimate")
    for place, (province, row) in enumerate(rows.iterrows()):
        colour = study.colours[province]
        axes.errorbar(place, row["estimate"], row["sd"], fmt="o", color=colour, markersize=4)
    _by_province(axes, study, list(rows.index), shift=0.15)
    if study.generating is not None:
        axes.legend(loc="upper left")
    _heading(part, "(c) Vaccine effectiveness, mean ± one standard deviation")


@styled()
def rates(study: Study) -> Figure:
    """The draft's Figure 3: vaccination, the force of infection and vaccine effectiveness."""
    figure = new_figure(5.7)
    parts = figure.subfigures(3, height_ratios=(1.25, 1.25, 1), squeeze=False).flat
    for draw, part in zip((_vaccination, _infection, _effectiveness), parts, strict=True):
        draw(part, study)
    return figure


def _apart(heights: Array, gap: float) -> Array:
    """Move sorted heights until they are ``gap`` apart, within 0 and 1."""
    steps = gap * np.arange(len(heights))
    slack = heights - steps
    level = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return level.clip(gap / 2, max(1 - steps[-1] - gap / 2, gap / 2)) + steps


def _name_ends(
    axes: Axes, x: float, ends: pd.Series, colours: Mapping[str, str], gap: float
) -> None:
    ends = ends.dropna().sort_values()
    low, high = np.log(axes.get_ylim())
    heights = _apart((np.log(ends.to_numpy()) - low) / (high - low), gap)
    for (name, end), height in zip(ends.items(), heights, strict=True):
        y = np.exp(low + height * (high - low))
        axes.plot([x + 0.13, x + 0.24], [end, y], color=colours[name], linewidth=0.5)
        axes.text(x + 0.25, y, name, va="center", size=6.5, color=INK)


def _plain_log_ticks(axes: Axes) -> None:
    wide = np.ptp(np.log10(axes.get_ylim())) > 1.5
    ticks = np.outer(10.0 ** np.arange(-3, 5), (1, 3) if wide else (1, 2, 3, 5)).ravel()
    axes.yaxis.set_major_locator(FixedLocator(ticks.tolist()))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _risk_table(study: Study, quantity: str, column: str = "estimate") -> pd.DataFrame:
    """A row for each province, and a column for each of RISK_SUBSETS."""
    return pd.DataFrame({name: study.ranked(quantity, name)[column] for name in RISK_SUBSETS})


def _risk_lines(axes: Axes, study: Study, quantity: str) -> None:
    centres, lower, upper = (
        _risk_table(study, quantity, x) for x in ("estimate", "lower", "upper")
    )
    shifts = np.linspace(-0.1, 0.1, len(centres))
    for shift, (province, colour) in zip(shifts, study.colours.items(), strict=True):
        places = np.arange(len(RISK_SUBSETS)) + shift
        axes.plot(places, centres.loc[province], marker="o", color=colour, **DASHED)
        axes.vlines(places, lower.loc[province], upper.loc[province], color=colour, linewidth=0.6)
    axes.set(yscale="log", xlim=(-0.5, 2.6))
    axes.set_xticks(range(len(RISK_SUBSETS)), RISK_SUBSETS.values())


def _name_risks(axes: Axes, study: Study, quantity: str, gap: float) -> None:
    axes.set_ylim(axes.get_ylim())  # the names must not move it
    _plain_log_ticks(axes)
    _name_ends(axes, 2, _risk_table(study, quantity)["all"], study.colours, gap)


def _risk_maps(maps: Sequence[Axes], study: Study, risks: pd.DataFrame) -> None:
    """A map for each column of ``risks``, on one scale."""
    scale = colour_scale(risks.min(axis=None), risks.max(axis=None), log=True)
    tiles = study.provinces_map is None  # which only their names can tell apart
    for axes, (_, column) in zip(maps, risks.items(), strict=True):
        draw_map(axes, shade(column.to_dict(), scale), study.provinces_map, 4 * tiles)
    beside = maps[-1].inset_axes((1.03, 0.05, 0.05, 0.9))
    _plain_log_ticks(maps[-1].figure.colorbar(scale, cax=beside, label="Risk").ax)


@styled()
def risk(study: Study, quantity: str = "risk") -> Figure:
    """The draft's Figure 4: risk from three subsets of the data, and a map of each."""
    figure = new_figure(3.2)
    grid = figure.add_gridspec(2, 3, height_ratios=(1.25, 1))
    axes = figure.add_subplot(grid[0, :], ylabel="Risk by age 10")
    _risk_lines(axes, study, quantity)
    _name_risks(axes, study, quantity, 0.085)
    maps = [figure.add_subplot(grid[1, place]) for place in range(len(RISK_SUBSETS))]
    _risk_maps(maps, study, _risk_table(study, quantity))
    return figure


@styled()
def risks_side_by_side(study: Study, titles: Mapping[str, str]) -> Figure:
    """Figure 4 for each quantity of ``titles``, on one axis of risk and one scale of colour."""
    figure = new_figure(3.9)
    top, bottom = figure.subfigures(2, height_ratios=(2.6, 1), squeeze=False).flat
    panels = dict(zip(titles, top.subplots(1, len(titles), sharey=True), strict=True))
    labels = ["\n".join(textwrap.wrap(label, 11)) for label in RISK_SUBSETS.values()]
    for quantity, axes in panels.items():
        _risk_lines(axes, study, quantity)
        axes.set(title=titles[quantity], xlim=(-0.3, 3.2), xticklabels=labels)
    for quantity, axes in panels.items():
        _name_risks(axes, study, quantity, 0.052)
    top.axes[0].set_ylabel("Risk by age 10")
    maps = bottom.subplots(1, len(titles) * len(labels))
    for axes, letter, label in zip(maps, np.repeat(list("ab"), len(labels)), cycle(labels)):
        axes.set_title(f"({letter}) {label}", size=6.5, loc="center", pad=2)
    _risk_maps(maps, study, pd.concat([_risk_table(study, name) for name in titles], axis=1))
    return figure


@styled()
def prior_sensitivity(study: Study, priors: Mapping[str, str]) -> Figure:
    """Vaccine effectiveness under two priors. ``priors`` maps each run to its label."""
    figure = new_figure(2.3)
    axes = figure.subplots()
    order = list(study.ranked(GAMMA, "all").sort_values("estimate").index)
    for (run, label), shift, colour in zip(
        priors.items(), (-0.15, 0.15), (BLUE, VERMILION), strict=True
    ):
        rows, places = study.ranked(GAMMA, run).loc[order], np.arange(len(order)) + shift
        axes.vlines(places, rows["lower"], rows["upper"], color=colour, linewidth=1)
        axes.plot(places, rows["estimate"], "o" if shift < 0 else "s", color=colour, label=label)
    _by_province(axes, study, order)
    figure.legend(loc="outside lower center", ncols=3)
    return figure
