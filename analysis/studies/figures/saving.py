"""Draw a stage's figures side by side, mark the origin of their data, and save them."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from analysis.plots.style import mark_origin, save_figure
from analysis.studies.parallel import on_all_cores

Drawing = Callable[[], Figure]


def _save(draw: Drawing, stem: Path, origin: str, data: str) -> None:
    figure = draw()
    mark_origin(figure, origin, data)
    save_figure(figure, stem)


def save_figures(
    drawings: Mapping[str, Drawing],
    folder: Path,
    origin: str | Mapping[str, str],
    data: str | Mapping[str, str],
) -> None:
    """Write NAME.pdf and NAME.png of each drawing. ``origin`` and ``data`` say what all of them
    show, or what each one does."""
    origins, shown = (
        dict.fromkeys(drawings, x) if isinstance(x, str) else x for x in (origin, data)
    )
    on_all_cores(
        {
            name: partial(_save, draw, folder.absolute() / name, origins[name], shown[name])
            for name, draw in drawings.items()
        }
    )
