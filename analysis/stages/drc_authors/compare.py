"""Set our fits to the authors' simulated surveys beside their chains and the draft's claims."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.stages.evidence import write_evidence
from analysis.stages.files import (
    DRAWS,
    RESOLVED,
    RESULTS,
    origin_of,
    params,
    reseeded,
    write_csv,
    write_folder,
    write_json,
)
from analysis.studies.drc.authors import files, simulation

FILES, FITS = RESOLVED / "drc_authors", DRAWS / "drc_refit"


def fill(folder: Path) -> None:
    config, burn_in = params("drc_refit"), params("drc_authors")["burn_in"]["simulation"]
    surveys, fits = files.simulated_surveys(FILES), pd.read_csv(FITS / "fits.csv")
    with np.load(FITS / "draws.npz") as stored:
        draws = dict(stored)
    rng = np.random.default_rng(reseeded(config["seed"]))
    theirs = simulation.chain_checks(files.simulation_chains(FILES), surveys, burn_in)
    tables = {
        "chains": theirs,
        "effectiveness": simulation.effectiveness(fits, draws, theirs, config["agreement_errors"]),
        "predictive_checks": simulation.predictive_checks(fits, draws, surveys, rng),
    }
    for name, rows in tables.items():
        write_csv(rows, folder / f"{name}.csv")
    headline = simulation.bias(tables["effectiveness"])
    numbers = {"headline": headline, "sizes": simulation.sizes(surveys), "settings": config}
    write_json(numbers, folder / "numbers.json")
    foi = files.injected_foi(FILES)
    doses = {gamma: files.injected_vaccination(FILES, gamma) for gamma in surveys}
    write_evidence(simulation.evidence(tables, draws, foi, doses, config["poor_fit"]), folder)


def main() -> None:
    write_folder(RESULTS / "drc_refit", origin_of(FITS), fill, sampled=True)


if __name__ == "__main__":
    main()
