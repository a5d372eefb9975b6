"""Panels as a Matplotlib figure."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from analysis.plots.panels import Panel
from analysis.plots.sketch import HEIGHT, WIDTH, Mark, Sketch
from analysis.plots.style import mark_origin, new_figure, plain, styled


def _mark(axes: Axes, mark: Mark) -> None:
    look: dict[str, Any] = {"color": mark.colour, "alpha": mark.opacity, "label": mark.label}
    if mark.kind == "area":
        axes.fill_between(mark.x, *mark.y, linewidth=0, **look)
    elif mark.kind in ("dots", "rings"):
        face = mark.colour if mark.kind == "dots" else "white"
        axes.plot(mark.x, mark.y, "o", markersize=mark.size, markerfacecolor=face, **look)
    else:
        axes.plot(mark.x, mark.y, "-" if mark.kind == "line" else ":", linewidth=mark.size, **look)


def _draw(sketch: Sketch, axes: Axes) -> None:
    sketch = sketch.framed()
    for mark in sketch.marks:
        _mark(axes, mark)
    for name, axis, drawn in (("x", sketch.x, axes.xaxis), ("y", sketch.y, axes.yaxis)):
        if axis.scale == "log":
            axes.set(**{f"{name}scale": "log"})
            drawn.set_major_formatter("{x:g}")
        elif axis.scale == "percent":
            drawn.set_major_formatter(PercentFormatter(1))
        elif axis.scale == "whole":
            drawn.set_major_locator(MaxNLocator(6, integer=True))
        axes.set(**{f"{name}label": axis.label, f"{name}lim": axis.ends})
    if labels := sum(bool(mark.label) for mark in sketch.marks):
        axes.legend(ncols=1 + (labels > 3))


@styled()
def panel_figure(shown: list[Panel], name: str, *, synthetic: bool) -> Figure:
    """Panels in two columns, each titled with the group's ``name``."""
    columns = 2 if len(shown) > 1 else 1
    rows = max(math.ceil(len(shown) / columns), 1)
    figure = new_figure(HEIGHT * rows, WIDTH * columns)
    for place, panel in enumerate(shown, start=1):
        axes = figure.add_subplot(rows, columns, place)
        if isinstance(panel.content, Sketch):
            _draw(panel.content, axes)
        else:
            panel.content(axes)
        axes.set_title(plain(panel.heading(name)))
    if synthetic:
        mark_origin(figure, "synthetic", "made up")
    return figure
