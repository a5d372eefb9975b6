"""Fit the simulated surveys: a posterior for each gamma, and the maxima of many replicates."""

from analysis.stages.files import DRAWS, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.drc.simulation import fits
from analysis.studies.drc.simulation.epidemic import (
    load_country,
    run_epidemic,
    true_curves,
)
from analysis.studies.outputs import as_csv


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
    outputs = {"epidemic.json": {"growth_rate": demography.growth_rate}, "gamma.npz": draws}
    write_outputs(
        DRAWS / "drc_simulation", "synthetic", lambda: outputs | as_csv(tables), sampled=True
    )


if __name__ == "__main__":
    main()
