"""Choropleth maps, or a grid of named tiles where there are no boundaries."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize, to_hex, to_rgb
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch, Rectangle
from matplotlib.text import Annotation, Text
from matplotlib.ticker import PercentFormatter
from matplotlib.transforms import Bbox

from analysis.inputs.boundaries import Boundaries
from analysis.plots.style import INK, new_figure, plain, styled

NO_DATA = "#D0D0D0"
MOST_NAMED_AREAS = 30  # beyond these, names would cover each other
MOST_NAMED_TILES = 64


# Where a name may go, in points from its area's centre, nearest first. Moving up or down is best.
_SHIFTS = sorted(
    product(range(-24, 25, 6), range(-24, 25, 3)), key=lambda xy: math.hypot(2 * xy[0], xy[1])
)


def _label(
    axes: Axes, spot: tuple[float, float], name: str, ground: str, size: float
) -> Annotation:
    dark = np.dot(to_rgb(ground), (0.299, 0.587, 0.114)) < 0.5
    text = plain(textwrap.fill(name, 11, max_lines=3, placeholder="…"))
    label = axes.annotate(
        text,
        spot,
        (0, 0),
        textcoords="offset points",
        ha="center",
        va="center",
        size=size,
        arrowprops={"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0},
        # A name may be wider than its area, so it brings its own ground.
        bbox={"facecolor": ground, "linewidth": 0, "pad": 0.6},
        color="white" if dark else INK,
    )
    label.set_in_layout(False)
    return label


class _Spacer(Artist):
    """Moves each name clear of those before it. Their sizes are known only when they are drawn."""

    def __init__(self, labels: Sequence[Annotation]) -> None:
        super().__init__()
        self.labels = labels
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        point = np.asarray(renderer.points_to_pixels(1.0)).item()
        taken: list[Bbox] = []
        for label in self.labels:
            label.xyann = (0, 0)
            label.update_positions(renderer)
            box = Text.get_window_extent(label, renderer).padded(point)
            moved = ((shift, box.translated(*np.multiply(shift, point))) for shift in _SHIFTS)
            free = (place for place in moved if not place[1].count_overlaps(taken))
            label.xyann, box = next(free, ((0, 0), box))
            taken.append(box)


def _draw_tiles(axes: Axes, colours: Mapping[str, str], name_size: float) -> None:
    columns = math.ceil(math.sqrt(len(colours)))
    for place, (name, colour) in enumerate(colours.items()):
        row, column = divmod(place, columns)
        axes.add_patch(Rectangle((column, row), 0.96, 0.96, facecolor=colour))
        if name_size and len(colours) <= MOST_NAMED_TILES:
            _label(axes, (column + 0.48, row + 0.48), name, colour, name_size)
    axes.set(xlim=(0, columns), ylim=(math.ceil(len(colours) / columns), 0), aspect="equal")


def _simplified(areas: Any) -> Any:
    """Detail finer than the eye can see would only swell the file."""
    west, south, east, north = areas.total_bounds
    return areas.geometry.simplify(max(east - west, north - south) / 1500)


def _draw_areas(axes: Axes, colours: Mapping[str, str], areas: Any, name_size: float) -> None:
    west, south, east, north = areas.total_bounds
    shapes = _simplified(areas)
    fills = [colours.get(group, NO_DATA) for group in areas["group"]]
    shapes.plot(ax=axes, color=fills, edgecolor="white", linewidth=0.4, aspect=None)
    in_degrees = max(abs(south), abs(north)) < 90 and max(abs(west), abs(east)) <= 360
    axes.set_aspect(1 / math.cos(math.radians((south + north) / 2)) if in_degrees else 1)
    axes.margins(0.01)
    named = areas["group"].dropna()
    if name_size and named.nunique() <= MOST_NAMED_AREAS:
        parts = {
            group: max(shapes[rows], key=lambda shape: shape.area)
            for group, rows in named.groupby(named).groups.items()
        }
        labels = [
            _label(
                axes,
                part.representative_point().coords[0],
                group,
                colours.get(group, NO_DATA),
                name_size,
            )
            for group, part in sorted(parts.items(), key=lambda item: -item[1].area)
        ]
        axes.add_artist(_Spacer(labels))


def draw_map(
    axes: Axes, colours: Mapping[str, str], boundaries: Boundaries | None, name_size: float = 6
) -> None:
    """Fill each group's area with its colour, and other areas with grey. Size 0 omits names."""
    if boundaries is None:
        _draw_tiles(axes, colours, name_size)
    else:
        _draw_areas(axes, colours, boundaries.areas, name_size)
    axes.set_axis_off()


def draw_outlines(axes: Axes, boundaries: Boundaries) -> None:
    """Trace a second set of areas in black, over a map."""
    _simplified(boundaries.areas).boundary.plot(ax=axes, color="black", linewidth=0.3, aspect=None)


def credit_map(part: Figure | SubFigure, credit: str) -> None:
    """Print the source of the boundaries under a map."""
    part.supxlabel(textwrap.fill(credit, 48), size=6)


def colour_scale(lowest: float, highest: float, *, log: bool = False) -> ScalarMappable:
    """From dark blue to yellow."""
    norm = LogNorm if log else Normalize
    return ScalarMappable(norm(lowest, highest if highest > lowest else lowest + 1), "viridis")


def shade(values: Mapping[str, float], scale: ScalarMappable) -> dict[str, str]:
    """The colour of each value, and grey for NaN."""
    colours = scale.to_rgba(np.array(list(values.values()), float))
    return {
        group: to_hex(tuple(colour)) if np.isfinite(value) else NO_DATA
        for (group, value), colour in zip(values.items(), colours, strict=True)
    }


@styled()
def map_figure(
    values: Mapping[str, float], boundaries: Boundaries | None, label: str, *, percent: bool = False
) -> Figure:
    """A map of a quantity that is not negative. The scale starts at 0, so small gaps look small."""
    figure = new_figure(4.8)
    axes = figure.subplots()
    scale = colour_scale(0, max(filter(np.isfinite, values.values()), default=0))
    colours = shade(values, scale)
    draw_map(axes, colours, boundaries)
    ticks = PercentFormatter(1) if percent else None
    figure.colorbar(scale, ax=axes, label=plain(label), shrink=0.7, format=ticks)
    drawn = colours if boundaries is None else boundaries.areas["group"]
    if any(colours.get(group, NO_DATA) == NO_DATA for group in drawn):
        figure.legend(handles=[Patch(color=NO_DATA, label="No data")], loc="lower right")
    if boundaries is not None and boundaries.credit:
        credit_map(figure, boundaries.credit)
    return figure
