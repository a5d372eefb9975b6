"""Draw the simulation study's figures from its results."""

from pathlib import Path

import pandas as pd

from analysis.plots.style import mark_origin, save_figure
from analysis.stages.files import FIGURES, RESULTS, origin_of, params, write_folder
from analysis.studies.figures.drc import simulation as plots

SUMMARY = RESULTS / "drc_simulation"
TABLES = ("by_gamma", "curves", "fitted", "posteriors", "quantiles", "truth")


def draw(folder: Path) -> None:
    tables = {name: pd.read_csv(SUMMARY / f"{name}.csv") for name in TABLES}
    figures = {
        "recovery": plots.recovery(tables),
        "bias": plots.bias(tables["by_gamma"], params("drc")["draft"]["simulated_gammas"]),
    }
    for name, figure in figures.items():
        mark_origin(figure, origin_of(SUMMARY), "surveys of a simulated epidemic")
        save_figure(figure, folder / name)


if __name__ == "__main__":
    write_folder(FIGURES / "drc_simulation", origin_of(SUMMARY), draw)
