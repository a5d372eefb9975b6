"""The panels that show one group's fit: data against the model, and the model's curves."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import cycle, starmap
from typing import Any

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS
from analysis.fits.result import BIRTH_YEARS, MEASURED, TIMELINE, TITRES, Chart, Fit
from analysis.inputs.surveys import ALL
from analysis.plots import direct
from analysis.plots.pooling import LEAST_PEOPLE, pool_cases, pool_shares
from analysis.plots.sketch import AGE, EDGES, Axis, Mark, Sketch, apart, ribbon, shares, whiskers
from analysis.plots.style import BLUE, COLOURS, INK

X_AXES = {
    "age": AGE,
    "survey_year": Axis("Year", scale="whole"),
    "birth_cohort": Axis("Year of birth", scale="whole"),
}
SHARES = {"serology": "Seropositive", "vaccination": "Vaccinated"} | {
    antigen: f"Seropositive for {antigen}" for antigen in ANTIGENS
}


@dataclass(frozen=True)
class Panel:
    title: str
    content: Sketch | Callable[[Any], None]  # what no sketch can hold draws on Matplotlib's axes

    def heading(self, group: str) -> str:
        return self.title if group == ALL else f"{shortened(group)}: {self.title}"


def shortened(name: str, most: int = 22) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def _against_model(rows: pd.DataFrame, column: str, x: Axis, y: Axis) -> Sketch:
    line = ribbon(
        rows[column], rows.rename(columns={"fitted": "estimate"}), BLUE, "Model, 95% interval"
    )
    seen = Mark("dots", rows[column], rows["observed"], INK, 2.5, label="Observed")
    return Sketch([*line, seen], x, y)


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
            yield Panel(
                title, _against_model(pool_shares(rows), "age", AGE, shares(SHARES[series]))
            )
        elif series == "cases":
            counts = Axis("Cases per year of age", 0)
            yield Panel(title, _against_model(pool_cases(rows), "age", AGE, counts))
        elif series == "incidence":
            counts = Axis("New cases in the interval")
            yield Panel(title, _against_model(rows, "day", Axis("Day"), counts))


def _lines(chart: Chart, rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    if not chart.split:
        yield chart.line, rows
        return
    yield from zip(chart.names, (own for _, own in rows.groupby(chart.split)), strict=True)


def _prior_behind(x: np.ndarray, rows: pd.DataFrame) -> Iterator[Mark]:
    """Grey the places that the data say little about, and outline the prior's interval."""
    if (vague := ~rows["informed"].to_numpy(bool)).any():
        half = np.diff(x).min() / 2 if len(x) > 1 else 0.5
        sides = np.outer(EDGES, np.where(vague, 1, np.nan).repeat(2))
        places = np.add.outer(x, [-half, half]).ravel()
        yield Mark("area", places, sides, "#E4E4E4", label="Data say little")
    yield Mark("dotted", x, rows["prior_lower"], INK, 0.7, label="Prior, 95%")
    yield Mark("dotted", x, rows["prior_upper"], INK, 0.7)


def _chart(curves: list[tuple[Chart, pd.DataFrame]]) -> Sketch:
    """Curves that share a panel, whose axes the first of them describes."""
    chart, lines = curves[0][0], [line for each in curves for line in _lines(*each)]
    marks: list[Mark] = []
    for colour, (label, rows) in zip(cycle(COLOURS), lines):
        x = rows[chart.x].to_numpy(float)
        # An interval with no upper limit runs off the top of the panel.
        unbounded = rows["upper"].isna() & rows["lower"].notna()
        shown = rows.assign(upper=rows["upper"].mask(unbounded, np.inf))
        draw = whiskers if chart.points else ribbon
        marks += draw(x, shown, colour, label if len(lines) > 1 else None)
        if "prior_lower" in rows and rows["prior_lower"].notna().all():
            marks[:0] = _prior_behind(x, rows)
    if chart.share:
        y = shares(chart.y_label)
    elif chart.log:
        y = Axis(chart.y_label, scale="log")
    else:
        # Where few are left to infect a band can be boundless, and would flatten the estimate.
        most = 3 * max(rows["estimate"].max() for _, rows in lines)
        y = Axis(chart.y_label, 0).around(np.minimum(np.asarray(m.y, float), most) for m in marks)
    return Sketch(marks, X_AXES[chart.x], y)


def _model_panels(fit: Fit) -> Iterator[Panel]:
    shown = fit.curves[(fit.curves["model"] == fit.reported) & fit.curves["estimate"].notna()]
    by_title = defaultdict(list)
    for quantity, chart in fit.charts.items():
        if len(rows := shown[shown["quantity"] == quantity]):
            by_title[chart.title].append((chart, rows))
    return (Panel(title, _chart(curves)) for title, curves in by_title.items())


def _direct_panels(fit: Fit) -> Iterator[Panel]:
    rows = fit.tables[MEASURED]
    if len(bands := rows[~rows["overall"] & (rows["n"] >= LEAST_PEOPLE)]):
        yield Panel("Seroprevalence by age", direct.by_band(bands))
    if TITRES in fit.tables:
        for year, own in fit.tables[TITRES].groupby("survey_year", dropna=False):
            if own["n"].sum() >= LEAST_PEOPLE:
                yield Panel("Titres" + f", {year:.0f}" * (year > 0), direct.titres(own))


def _cohort_panels(fit: Fit) -> Iterator[Panel]:
    if BIRTH_YEARS in fit.tables or TIMELINE in fit.tables:
        from analysis.plots.cohorts import cohort_panels  # which loads Matplotlib

        yield from starmap(Panel, cohort_panels(fit))


def panels(fit: Fit) -> list[Panel]:
    if MEASURED in fit.tables:
        return list(_direct_panels(fit))
    answers = fit.answers()
    return [
        replace(panel, title=panel.title + f" ({each.selected})" * (len(answers) > 1))
        for each in answers
        for panel in (*_cohort_panels(each), *_model_panels(each), *_data_panels(each))
    ]


def intervals(rows: pd.DataFrame, label: str, *, target: float | None = None) -> Sketch:
    """One line a group, top to bottom. With a ``target``, values are shares."""
    places = np.arange(len(rows))
    marks = [
        Mark("line", apart(rows["lower"], rows["upper"]), apart(places, places), BLUE),
        Mark("dots", rows["estimate"], places, BLUE, 4),
    ]
    if target is not None:
        marks.append(Mark("dotted", [target, target], EDGES, INK, 1))
    values = Axis(label, scale="plain" if target is None else "percent")
    groups = Axis("", len(rows) - 0.5, -0.5, names=[shortened(name) for name in rows["group"]])
    return Sketch(marks, values, groups, 0.9 + 0.2 * len(rows))
