"""Summarise the simulation study: bias, recovery of order, and what its figures draw."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.stages.evidence import write_evidence
from analysis.stages.files import (
    DRAWS,
    RESULTS,
    params,
    read_json,
    write_csv,
    write_folder,
    write_json,
)
from analysis.studies.drc.simulation.summary import summarise

SOURCE = DRAWS / "drc_simulation"
STORED = ("replicates", "large_sample", "truth", "estimates", "models", "curves", "fitted")


def fill(folder: Path) -> None:
    stored = {name: pd.read_csv(SOURCE / f"{name}.csv") for name in STORED}
    growth_rate = read_json(SOURCE / "epidemic.json")["growth_rate"]
    with np.load(SOURCE / "gamma.npz") as draws:
        tables, numbers, evidence = summarise(stored, draws, growth_rate, params("drc_simulation"))
    for name, rows in tables.items():
        write_csv(rows, folder / f"{name}.csv")
    write_json(numbers, folder / "numbers.json")
    write_evidence(evidence, folder)


if __name__ == "__main__":
    write_folder(RESULTS / "drc_simulation", "synthetic", fill, sampled=True)
