"""Draw the rank histograms of the competing-rates calibration."""

from pathlib import Path

import pandas as pd

from analysis.plots.style import mark_origin, save_figure
from analysis.stages.files import FIGURES, RESULTS, origin_of, write_folder
from analysis.studies.figures.calibration import rank_histograms

PART = "calibration_competing"


def main() -> None:
    origin = origin_of(RESULTS / PART)

    def fill(folder: Path) -> None:
        figure = rank_histograms(pd.read_csv(RESULTS / PART / "ranks.csv"))
        mark_origin(figure, origin, "surveys drawn from the prior")
        save_figure(figure, folder / "ranks")

    write_folder(FIGURES / PART, origin, fill)


if __name__ == "__main__":
    main()
