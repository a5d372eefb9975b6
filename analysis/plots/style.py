"""One look for every figure: colour-blind safe, and the same bytes on every run.

Matplotlib is loaded on first use, since most reports need only the colours.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cycler import cycler

from analysis.arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's palette.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)
INK = "#222222"
GREY = "#8A8A8A"
SYNTHETIC = "SYNTHETIC DATA"
PAGE_WIDTH = 6.6  # inches: the manuscript's text block, so that figure text keeps its size

_RC: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": cycler(color=COLOURS),
    "figure.labelsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
    "svg.hashsalt": "serofit",
}
# Matplotlib's settings are shared by all threads. Two that drew at once would each restore the
# other's, and so leave the house style in place of the caller's.
_DRAWING = threading.RLock()


@contextmanager
def styled() -> Iterator[None]:
    """Draw in the house style, leaving the caller's settings alone. Also a decorator."""
    import matplotlib as mpl

    with _DRAWING:
        before = {name: mpl.rcParams[name] for name in _RC}
        try:
            mpl.rcParams.update(_RC)
            yield
        finally:
            mpl.rcParams.update(before)  # only these, since another thread may have set others


def new_figure(height: float, width: float = PAGE_WIDTH) -> Figure:
    """An empty figure, sized in inches, that needs neither pyplot nor a screen."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def plain(text: object) -> str:
    """Escape a user's text, which Matplotlib would read as a formula between dollar signs."""
    return str(text).replace("$", r"\$")


def band(axes: Axes, x: Array, rows: Any, colour: str, **line: Any) -> None:
    """Draw the ``estimate`` column of ``rows`` as a line, shaded from ``lower`` to ``upper``."""
    axes.fill_between(x, rows["lower"], rows["upper"], color=colour, alpha=0.18, linewidth=0)
    axes.plot(x, rows["estimate"], color=colour, **line)


def mark_origin(figure: Figure, origin: str, data: str) -> None:
    """Say on the figure's face which data it shows."""
    if origin == "synthetic":
        text, colour, weight = f"{SYNTHETIC}: {data}", VERMILION, "bold"
    else:
        text, colour, weight = f"Data ({origin}): {data}", "#555555", "normal"
    figure.suptitle(text, x=0.995, ha="right", fontsize=7, color=colour, fontweight=weight)


def _settle(figure: Figure) -> None:
    """Lay the figure out once, and round the places, whose last bits differ from run to run."""
    from matplotlib.transforms import Bbox

    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for part in figure.subfigs:
        part.bbox_relative.set_points(part.bbox_relative.get_points().round(6) + 0.0)  # no -0
    for axes in figure.axes:
        axes.set_position(Bbox(axes.get_position(original=True).get_points().round(6) + 0.0))


@styled()
def save_figure(figure: Figure, stem: Path) -> None:
    """Write ``stem``.pdf and ``stem``.png, with no date or version in either."""
    _settle(figure)
    blank = {"Creator": None, "Producer": None, "CreationDate": None}
    figure.savefig(f"{stem}.pdf", metadata=blank, dpi=200)
    figure.savefig(f"{stem}.png", metadata={"Software": None}, dpi=150)
