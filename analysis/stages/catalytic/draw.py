"""Draw the study's figures from its results, with the observed points from its data."""

from pathlib import Path

import pandas as pd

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
from analysis.studies.figures.saving import save_figures

DATA, SUMMARY = RESOLVED / "catalytic", RESULTS / "catalytic"
RUBELLA, MEASLES = "rubella in the UK and China", "measles teaching data"
SHOWN = {
    "overview": f"{RUBELLA}; {MEASLES}",
    "questions": RUBELLA,
    "seir": MEASLES,
    "hazards": "hepatitis A in Bulgaria; rubella in the UK",
}


def draw(folder: Path) -> None:
    surveys, measles = sources.surveys(DATA), sources.measles(DATA)
    curves, weekly, epidemic = (
        pd.read_csv(SUMMARY / f"{name}.csv") for name in ("curves", "weekly", "epidemic")
    )
    guess = read_json(SUMMARY / "numbers.json")["settings"]["first_guess"]
    figures = {
        "overview": lambda: plots.overview(surveys, curves, measles, weekly, epidemic),
        "questions": lambda: plots.questions(surveys, curves, guess),
        "seir": lambda: plots.seir(measles, weekly, epidemic),
        "hazards": lambda: plots.hazards(surveys, curves),
    }
    save_figures(figures, folder, origin_of(SUMMARY), SHOWN)


def main() -> None:
    origin = MISSING if origin_of(DATA) == MISSING else origin_of(SUMMARY)
    write_folder(FIGURES / SUMMARY.name, origin, draw)


if __name__ == "__main__":
    main()
