"""Draw the study's figures from its results, with the observed points from its data."""

from pathlib import Path

import pandas as pd

from analysis.plots.style import mark_origin, save_figure
from analysis.stages.files import (
    FIGURES,
    MISSING,
    RESOLVED,
    RESULTS,
    origin_of,
    read_json,
    write_folder,
)
from analysis.studies.catalytic import sources
from analysis.studies.figures import catalytic as plots

DATA, SUMMARY = RESOLVED / "catalytic", RESULTS / "catalytic"
RUBELLA, MEASLES = "rubella in the UK and China", "measles teaching data"


def draw(folder: Path) -> None:
    surveys, measles = sources.surveys(DATA), sources.measles(DATA)
    curves, weekly, epidemic = (
        pd.read_csv(SUMMARY / f"{name}.csv") for name in ("curves", "weekly", "epidemic")
    )
    guess = read_json(SUMMARY / "numbers.json")["settings"]["first_guess"]
    for name, figure, data in [
        (
            "overview",
            plots.overview(surveys, curves, measles, weekly, epidemic),
            f"{RUBELLA}; {MEASLES}",
        ),
        ("questions", plots.questions(surveys, curves, guess), RUBELLA),
        ("seir", plots.seir(measles, weekly, epidemic), MEASLES),
        ("hazards", plots.hazards(surveys, curves), "hepatitis A in Bulgaria; rubella in the UK"),
    ]:
        mark_origin(figure, origin_of(SUMMARY), data)
        save_figure(figure, folder / name)


def main() -> None:
    origin = MISSING if origin_of(DATA) == MISSING else origin_of(SUMMARY)
    write_folder(FIGURES / SUMMARY.name, origin, draw)


if __name__ == "__main__":
    main()
