"""The report's plots, embedded so that the page loads nothing."""

import base64
import io
import warnings
from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from analysis.fits.result import BIRTH_YEARS
from analysis.plots.cohorts import cohort_figure
from analysis.plots.panels import WIDTH, interval_figure, panel_figure, panels, shortened
from analysis.plots.style import mark_origin, styled
from analysis.report import direct
from analysis.report.blocks import Picture
from analysis.report.run import Run

MOST_LINES = 40  # groups in a plot that compares them


@styled()
def _embedded(figure: Figure, description: str) -> Picture:
    blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    with warnings.catch_warnings():
        # A name in a script that the font lacks still stands in the text beside the plot.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(svg := io.BytesIO(), format="svg", metadata=blank)
    content = base64.b64encode(svg.getvalue()).decode()
    return Picture(description, f"data:image/svg+xml;base64,{content}")


def of_one_group(run: Run, name: str) -> list[Picture]:
    """Each panel is a picture of its own, so that a narrow screen can stack them."""
    return [
        _embedded(panel_figure([panel], name, synthetic=run.synthetic), panel.title)
        for panel in panels(run.fits.groups[name])
    ]


def _immunity(run: Run, ranking: pd.DataFrame) -> Iterator[tuple[Figure, str]]:
    top = ranking.head(MOST_LINES)
    immune = top.assign(
        estimate=1 - top["estimate"], lower=1 - top["upper"], upper=1 - top["lower"]
    )
    yes, no = ("Seropositive", "seronegative") if direct.ranked(run) else ("Immune", "susceptible")
    label = f"{yes}, 95% interval (dotted: target)"
    yield interval_figure(immune, label, target=run.settings["target"]), "Immunity by group"
    if by_year := [(shortened(x, 16), rows) for x, rows in run.ranked_tables(BIRTH_YEARS).items()]:
        yield cohort_figure(by_year[:MOST_LINES], WIDTH), "Immunity by group and birth year"
    if run.boundaries is not None:
        from analysis.plots.maps import map_figure

        shares = dict(zip(ranking["group"], ranking["estimate"], strict=True))
        figure = map_figure(shares, run.boundaries, f"Share {no}", percent=True)
        figure.set_size_inches(4.2, 3.6)  # small, so that its names can be read on a phone
        yield figure, f"Map of the share {no}"


def _leading_quantity(run: Run) -> Iterator[tuple[Figure, str]]:
    """The first main estimate of every group, where that is the same quantity in each."""
    firsts = {name: found[0] for name, fit in run.fits.groups.items() if (found := fit.findings())}
    labels = {each.quantity.heading for each in firsts.values()}
    if len(labels) == 1 and 1 < len(firsts) <= MOST_LINES:
        rows = pd.DataFrame(firsts.values()).assign(group=list(firsts))
        yield interval_figure(rows, label := labels.pop()), f"{label}, by group"


def across_groups(run: Run) -> list[Picture]:
    if not run.grouped:
        return []
    figures = list(_leading_quantity(run) if run.ranking is None else _immunity(run, run.ranking))
    if run.synthetic:
        for figure, _ in figures:
            mark_origin(figure, "synthetic", "made up")
    return [_embedded(figure, text) for figure, text in figures]
