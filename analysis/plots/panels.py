"""The panels that show one group's fit: data against the model, and the model's curves."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import cycle, starmap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from analysis.antigens import ANTIGENS
from analysis.fits.result import MEASURED, TITRES, Chart, Fit
from analysis.inputs.surveys import ALL
from analysis.plots.cohorts import cohort_panels
from analysis.plots.direct import draw_shares, draw_titres
from analysis.plots.pooling import LEAST_PEOPLE, pool_cases, pool_shares
from analysis.plots.style import BLUE, COLOURS, INK, band, mark_origin, new_figure, plain, styled

WIDTH, HEIGHT = 3.3, 2.3  # inches, of one panel
AGE = "Age (years)"
X_LABELS = {"age": AGE, "survey_year": "Year", "birth_cohort": "Year of birth"}
SHARES = {"serology": "Seropositive", "vaccination": "Vaccinated"} | {
    antigen: f"Seropositive for {antigen}" for antigen in ANTIGENS
}


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes], None]


def _as_percent(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.set_ylim(-0.03, 1.03)


def _against_model(axes: Axes, x: pd.Series, rows: pd.DataFrame) -> None:
    line = rows.rename(columns={"fitted": "estimate"})
    marker = "_" if len(rows) == 1 else None
    band(axes, x.to_numpy(), line, BLUE, label="Model, 95% interval", marker=marker, markersize=12)
    axes.plot(x, rows["observed"], "o", color=INK, markersize=2.5, label="Observed")
    axes.legend()


def _shares(rows: pd.DataFrame, label: str, axes: Axes) -> None:
    pooled = pool_shares(rows)
    _against_model(axes, pooled["age"], pooled)
    axes.set(xlabel=AGE, ylabel=label)
    _as_percent(axes)


def _cases(rows: pd.DataFrame, axes: Axes) -> None:
    pooled = pool_cases(rows)
    _against_model(axes, pooled["age"], pooled)
    axes.set(xlabel=AGE, ylabel="Cases per year of age")
    axes.set_ylim(bottom=0)


def _incidence(rows: pd.DataFrame, axes: Axes) -> None:
    _against_model(axes, rows["day"], rows)
    axes.set(xlabel="Day", ylabel="New cases in the interval")
    axes.set_ylim(top=1.3 * axes.get_ylim()[1])  # room for the legend above the peak


def _data_panels(fit: Fit) -> Iterator[Panel]:
    chosen = fit.fitted[fit.fitted["model"] == fit.selected]
    for (series, year), rows in chosen.groupby(["series", "survey_year"], sort=False, dropna=False):
        people = rows["n"].max() if series == "cases" else rows["n"].sum()
        if series != "incidence" and people < LEAST_PEOPLE:
            continue  # even pooled, so few would show who had which result
        when = "" if pd.isna(year) else f", {year:.0f}"
        if "held_out" in rows and rows["held_out"].all():
            when += " (held out)"
        title = f"{series.capitalize()}{when}"
        if series in SHARES:
            yield Panel(title, partial(_shares, rows, SHARES[series]))
        elif series in ("cases", "incidence"):
            yield Panel(title, partial(_cases if series == "cases" else _incidence, rows))


def _lines(chart: Chart, rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    if not chart.split:
        yield chart.line, rows
        return
    for value, own in rows.groupby(chart.split):
        yield f"{X_LABELS[chart.split].partition(' (')[0]} {value:g}", own


def _prior_behind(axes: Axes, x: np.ndarray, rows: pd.DataFrame) -> None:
    """Outline the prior's interval, and grey the places that the data say little about."""
    outline: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 0.7, "zorder": 1}
    axes.plot(x, rows["prior_lower"], label="Prior, 95%", **outline)
    axes.plot(x, rows["prior_upper"], **outline)
    if (vague := ~rows["informed"].to_numpy(bool)).any():
        half = np.diff(x).min() / 2 if len(x) > 1 else 0.5
        axes.fill_between(
            np.add.outer(x, [-half, half]).ravel(),
            0,
            1,
            where=vague.repeat(2).tolist(),
            transform=axes.get_xaxis_transform(),
            color="#E4E4E4",
            linewidth=0,
            zorder=0,
            label="Data say little",
        )
    axes.margins(x=0)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=2)


def _chart(curves: list[tuple[Chart, pd.DataFrame]], axes: Axes) -> None:
    """Curves that share a panel, whose axes the first of them describes."""
    chart, lines = curves[0][0], [line for each in curves for line in _lines(*each)]
    for colour, (label, rows) in zip(cycle(COLOURS), lines):
        x = rows[chart.x].to_numpy()
        if chart.points:
            axes.vlines(x, rows["lower"], rows["upper"], color=colour, linewidth=0.8)
            axes.plot(x, rows["estimate"], "o", color=colour, label=label)
        else:
            # A band with no upper limit runs off the top of the panel.
            open_ended = rows.fillna({"upper": 10 * rows["estimate"].max()})
            band(axes, x, open_ended, colour, label=label if len(lines) > 1 else None)
        if "prior_lower" in rows and rows["prior_lower"].notna().all():
            _prior_behind(axes, x, rows)
    axes.set(xlabel=X_LABELS[chart.x], ylabel=chart.y_label)
    if chart.x != "age":
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    if chart.share:
        _as_percent(axes)
    elif chart.log:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
    else:
        # Where few are left to infect a band can be boundless, and would flatten the estimate.
        top = min(axes.get_ylim()[1], 3 * max(rows["estimate"].max() for _, rows in lines))
        axes.set_ylim(0, top * (1.3 if len(lines) > 1 else 1) or None)  # with room for a legend
    if len(lines) > 1:
        axes.legend(
            loc="lower right" if chart.share else "upper left", ncols=1 if chart.share else 2
        )


def _model_panels(fit: Fit) -> Iterator[Panel]:
    shown = fit.curves[(fit.curves["model"] == fit.reported) & fit.curves["estimate"].notna()]
    by_title = defaultdict(list)
    for quantity, chart in fit.charts.items():
        if len(rows := shown[shown["quantity"] == quantity]):
            by_title[chart.title].append((chart, rows))
    return (Panel(title, partial(_chart, curves)) for title, curves in by_title.items())


def _direct_panels(fit: Fit) -> Iterator[Panel]:
    rows = fit.tables[MEASURED]
    if len(bands := rows[~rows["overall"] & (rows["n"] >= LEAST_PEOPLE)]):
        yield Panel("Seroprevalence by age", partial(draw_shares, bands))
    if TITRES in fit.tables:
        for year, own in fit.tables[TITRES].groupby("survey_year", dropna=False):
            if own["n"].sum() >= LEAST_PEOPLE:
                yield Panel("Titres" + f", {year:.0f}" * (year > 0), partial(draw_titres, own))


def panels(fit: Fit) -> list[Panel]:
    if MEASURED in fit.tables:
        return list(_direct_panels(fit))
    answers = fit.answers()
    return [
        Panel(panel.title + f" ({each.selected})" * (len(answers) > 1), panel.draw)
        for each in answers
        for panel in (
            *starmap(Panel, cohort_panels(each)),
            *_model_panels(each),
            *_data_panels(each),
        )
    ]


@styled()
def panel_figure(shown: list[Panel], name: str, *, synthetic: bool) -> Figure:
    """Panels in two columns, each titled with the group's ``name``."""
    columns = 2 if len(shown) > 1 else 1
    rows = max(math.ceil(len(shown) / columns), 1)
    figure = new_figure(HEIGHT * rows, WIDTH * columns)
    for place, panel in enumerate(shown, start=1):
        axes = figure.add_subplot(rows, columns, place)
        panel.draw(axes)
        group = "" if name == ALL else f"{shortened(name)}: "
        axes.set_title(plain(group + panel.title))
    if synthetic:
        mark_origin(figure, "synthetic", "made up")
    return figure


def shortened(name: str, most: int = 22) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


@styled()
def interval_figure(rows: pd.DataFrame, label: str, *, target: float | None = None) -> Figure:
    """One line a group, top to bottom. With a ``target``, values are shares."""
    figure = new_figure(0.9 + 0.2 * len(rows), WIDTH)
    axes = figure.subplots()
    places = np.arange(len(rows))
    axes.hlines(places, rows["lower"], rows["upper"], color=BLUE)
    axes.plot(rows["estimate"], places, "o", color=BLUE)
    axes.set_yticks(places, [plain(shortened(name)) for name in rows["group"]])
    axes.set(xlabel=label, ylim=(len(rows) - 0.5, -0.5))
    if target is not None:
        axes.axvline(target, color=INK, linestyle=":", linewidth=1)
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.locator_params(axis="x", nbins=5)
    return figure
