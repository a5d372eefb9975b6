"""Sample the draft's seven-parameter model on each of its authors' simulated surveys."""

from pathlib import Path

import numpy as np

from analysis.stages.files import (
    DRAWS,
    RESOLVED,
    origin_of,
    params,
    reseeded,
    write_csv,
    write_folder,
)
from analysis.studies.drc.authors.files import simulated_surveys
from analysis.studies.drc.authors.refit import fit_surveys

FILES = RESOLVED / "drc_authors"


def fill(folder: Path) -> None:
    config = params("drc_refit")
    fits, draws = fit_surveys(simulated_surveys(FILES), config["ess"], reseeded(config["seed"]))
    write_csv(fits, folder / "fits.csv")
    np.savez(folder / "draws.npz", **draws)


def main() -> None:
    write_folder(DRAWS / "drc_refit", origin_of(FILES), fill, sampled=True)


if __name__ == "__main__":
    main()
