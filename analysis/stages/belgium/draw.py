"""Draw the thesis's figures from the study's results."""

from pathlib import Path

import pandas as pd

from analysis.stages.files import FIGURES, RESULTS, origin_of, params, read_json, write_folder
from analysis.studies.figures.belgium import design
from analysis.studies.figures.belgium import estimates as plots
from analysis.studies.figures.saving import save_figures

SUMMARY = RESULTS / "belgium"


def draw(folder: Path) -> None:
    numbers, text = read_json(SUMMARY / "numbers.json"), params("belgium_figures")
    settings, years = numbers["settings"], numbers["years"]
    rows, appendix1, shares, *tables = (
        pd.read_csv(SUMMARY / f"{name}.csv")
        for name in ("estimates", "appendix1", "appendix2", "table1", "table2")
    )
    first, last = years
    splines = {year: f"{settings['splines'][str(year)]}_{year}" for year in years}
    paired = {first: f"saturated_{first}", last: f"saturated_{last}_paired"}
    counts = dict(zip(years, tables, strict=True))
    due = design.second_dose_cohorts(first, text)[0], design.second_dose_cohorts(last, text)[1]
    figures = {
        "overview": lambda: plots.overview(rows, appendix1, years),
        "figure1": lambda: design.samples(counts, settings["ages"], text["equivocal"]),
        "figure2": lambda: design.lexis(counts[last]["birth_cohort"].tolist(), years, text),
        "figure3": lambda: plots.saturated_coverage(rows, appendix1, paired),
        "figure4": lambda: plots.model_coverage(rows, appendix1, splines),
        "figure5": lambda: plots.exposure(rows, appendix1, splines),
        "figure6": lambda: plots.annual_exposure(rows, appendix1, years),
        "figure7": lambda: plots.fixed_rate_coverage(rows, appendix1, first),
        "appendix2": lambda: plots.seroprevalence(shares, due),
    }
    save_figures(figures, folder, origin_of(SUMMARY), f"Belgian surveys of {first} and {last}")


if __name__ == "__main__":
    write_folder(FIGURES / SUMMARY.name, origin_of(SUMMARY), draw)
