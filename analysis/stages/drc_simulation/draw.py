"""Draw the simulation study's figures from its results."""

from pathlib import Path

import pandas as pd

from analysis.stages.files import FIGURES, RESULTS, origin_of, params, write_folder
from analysis.studies.figures.drc import simulation as plots
from analysis.studies.figures.saving import save_figures

SUMMARY = RESULTS / "drc_simulation"
TABLES = ("by_gamma", "curves", "fitted", "posteriors", "quantiles", "truth")


def draw(folder: Path) -> None:
    tables = {name: pd.read_csv(SUMMARY / f"{name}.csv") for name in TABLES}
    drafted = params("drc")["draft"]["simulated_gammas"]
    figures = {
        "recovery": lambda: plots.recovery(tables),
        "bias": lambda: plots.bias(tables["by_gamma"], drafted),
    }
    save_figures(figures, folder, origin_of(SUMMARY), "surveys of a simulated epidemic")


if __name__ == "__main__":
    write_folder(FIGURES / "drc_simulation", origin_of(SUMMARY), draw)
