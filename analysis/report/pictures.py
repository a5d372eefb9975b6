"""The report's plots, embedded so that the page loads nothing."""

import base64
import io
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from analysis.fits.result import BIRTH_YEARS
from analysis.plots.panels import Panel, intervals, panels, shortened
from analysis.plots.sketch import Sketch
from analysis.plots.style import mark_origin, styled
from analysis.plots.svg import svg
from analysis.report import direct
from analysis.report.blocks import Picture
from analysis.report.run import Run

if TYPE_CHECKING:  # only maps and shaded grids load Matplotlib
    from matplotlib.figure import Figure

MOST_LINES = 40  # groups in a plot that compares them


def _embedded(content: bytes, description: str) -> Picture:
    return Picture(description, f"data:image/svg+xml;base64,{base64.b64encode(content).decode()}")


@styled()
def _saved(figure: "Figure", *, synthetic: bool) -> bytes:
    if synthetic:
        mark_origin(figure, "synthetic", "made up")
    blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    with warnings.catch_warnings():
        # A name in a script that the font lacks still stands in the text beside the plot.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(content := io.BytesIO(), format="svg", metadata=blank)
    return content.getvalue()


def _drawn(panel: Panel, name: str, *, synthetic: bool) -> bytes:
    if isinstance(panel.content, Sketch):
        return svg(panel.content, panel.heading(name), synthetic=synthetic)
    from analysis.plots.figures import panel_figure

    return _saved(panel_figure([panel], name, synthetic=False), synthetic=synthetic)


def of_one_group(run: Run, name: str) -> list[Picture]:
    """Each panel is a picture of its own, so that a narrow screen can stack them."""
    return [
        _embedded(_drawn(panel, name, synthetic=run.synthetic), panel.title)
        for panel in panels(run.fits.groups[name])
    ]


def _immunity(run: Run, ranking: pd.DataFrame) -> Iterator[tuple[bytes, str]]:
    top = ranking.head(MOST_LINES)
    immune = top.assign(
        estimate=1 - top["estimate"], lower=1 - top["upper"], upper=1 - top["lower"]
    )
    yes, no = ("Seropositive", "seronegative") if direct.ranked(run) else ("Immune", "susceptible")
    lines = intervals(
        immune, f"{yes}, 95% interval (dotted: target)", target=run.settings["target"]
    )
    yield svg(lines, synthetic=run.synthetic), "Immunity by group"
    if by_year := [(shortened(x, 16), rows) for x, rows in run.ranked_tables(BIRTH_YEARS).items()]:
        from analysis.plots.cohorts import cohort_figure

        figure = cohort_figure(by_year[:MOST_LINES])
        yield _saved(figure, synthetic=run.synthetic), "Immunity by group and birth year"
    if run.boundaries is not None:
        from analysis.plots.maps import map_figure

        shares = dict(zip(ranking["group"], ranking["estimate"], strict=True))
        figure = map_figure(shares, run.boundaries, f"Share {no}", percent=True)
        figure.set_size_inches(4.2, 3.6)  # small, so that its names can be read on a phone
        yield _saved(figure, synthetic=run.synthetic), f"Map of the share {no}"


def _leading_quantity(run: Run) -> Iterator[tuple[bytes, str]]:
    """The first main estimate of every group, where that is the same quantity in each."""
    firsts = {name: found[0] for name, fit in run.fits.groups.items() if (found := fit.findings())}
    labels = {each.quantity.heading for each in firsts.values()}
    if len(labels) == 1 and 1 < len(firsts) <= MOST_LINES:
        rows = pd.DataFrame(firsts.values()).assign(group=list(firsts))
        lines = intervals(rows, label := labels.pop())
        yield svg(lines, synthetic=run.synthetic), f"{label}, by group"


def across_groups(run: Run) -> list[Picture]:
    if not run.grouped:
        return []
    drawn = _leading_quantity(run) if run.ranking is None else _immunity(run, run.ranking)
    return [_embedded(content, text) for content, text in drawn]
