"""Fit the simulated surveys: a posterior for each gamma, and the maxima of many replicates."""

from pathlib import Path

import numpy as np

from analysis.stages.files import DRAWS, params, reseeded, write_csv, write_folder, write_json
from analysis.studies.drc.simulation import fits
from analysis.studies.drc.simulation.epidemic import (
    load_country,
    run_epidemic,
    true_curves,
)


def main() -> None:
    config = params("drc_simulation")
    demography, transmission = load_country(config)
    year = run_epidemic(demography, transmission, config)
    surveys = fits.replicate_surveys(year, config)
    tables, draws = fits.posteriors(
        {gamma: surveys[0, gamma] for gamma in config["gammas"]}, config, reseeded(config["seed"])
    )
    tables |= {
        "truth": true_curves(year),
        "replicates": fits.maxima(surveys, config),
        "large_sample": fits.maxima(fits.large_surveys(year, config), config),
    }

    def fill(folder: Path) -> None:
        write_json({"growth_rate": demography.growth_rate}, folder / "epidemic.json")
        for name, rows in tables.items():
            write_csv(rows, folder / f"{name}.csv")
        np.savez(folder / "gamma.npz", **draws)

    write_folder(DRAWS / "drc_simulation", "synthetic", fill, sampled=True)


if __name__ == "__main__":
    main()
