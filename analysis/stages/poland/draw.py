"""Draw the study's figures from its results, with the observed points from its data."""

import shutil
from functools import partial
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
from analysis.studies.figures.poland import sera as plots
from analysis.studies.figures.poland import toy
from analysis.studies.figures.saving import save_figures
from analysis.studies.poland.sources import sera, yearly_incidence

INCIDENCE = RESOLVED / "varicella_incidence"
SERA = {"b19": "parvovirus B19 in Poland, not varicella", "varicella": "varicella in Poland"}


def _tables(part: str, *names: str) -> list[pd.DataFrame]:
    return [pd.read_csv(RESULTS / part / f"{name}.csv") for name in names]


def draw_toy(folder: Path) -> None:
    *tables, errors = _tables("poland_toy", "densities", "metropolis", "table1", "cell_errors")
    figures = {
        "posteriors": lambda: toy.posteriors(*tables),
        "boundaries": lambda: toy.boundaries(errors),
    }
    save_figures(figures, folder, "synthetic", "the toy study")


def draw_sera(folder: Path, name: str) -> None:
    part = f"poland_{name}"
    numbers, origin = read_json(RESULTS / part / "numbers.json"), origin_of(RESULTS / part)
    survey = sera(RESOLVED / name, *numbers["settings"]["years"])
    densities, bands, over_time = _tables(part, "densities", "prediction", "foi_over_time")
    traces, correlations = _tables(part, "traces", "autocorrelations")
    levels, means = ([kind + ages for ages in numbers["groups"]] for kind in ("level", "mean_foi"))
    wave, truth = list(plots.SYMBOLS), numbers.get("truth", {})
    figures = {
        "chains": lambda: plots.chains(traces, correlations, levels + wave),
        "posteriors": lambda: plots.posteriors(densities, levels + means + wave, truth),
        "prediction": lambda: plots.prediction(bands, survey),
    }
    if name == "b19":
        figures["overview"] = lambda: plots.overview(over_time, densities, bands, survey)
    save_figures(
        figures, folder, origin, "stand-in for varicella" if origin == "synthetic" else SERA[name]
    )


def draw_incidence(folder: Path) -> None:
    series = yearly_incidence(INCIDENCE)
    figures = {"incidence": lambda: plots.incidence(series)}
    save_figures(figures, folder, origin_of(INCIDENCE), SERA["varicella"])


def main() -> None:
    write_folder(FIGURES / "poland_toy", "synthetic", draw_toy)
    for name in SERA:
        at_hand = origin_of(RESOLVED / name) != MISSING
        origin = origin_of(RESULTS / f"poland_{name}") if at_hand else MISSING
        write_folder(FIGURES / f"poland_{name}", origin, partial(draw_sera, name=name))
    shutil.rmtree(FIGURES / "poland_incidence", ignore_errors=True)  # the file may be withdrawn
    write_folder(FIGURES / "poland_incidence", origin_of(INCIDENCE), draw_incidence)


if __name__ == "__main__":
    main()
