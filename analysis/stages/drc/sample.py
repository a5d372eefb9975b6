"""Sample one province: both models for each subset of its data, and once more with a flat prior."""

import sys
from functools import partial
from pathlib import Path

import numpy as np

from analysis.errors import InputError
from analysis.fits.groups import Fits
from analysis.seeds import derive_seed
from analysis.stages.drc.records import RECORDS, read_records
from analysis.stages.files import (
    DRAWS,
    origin_of,
    params,
    reseeded,
    write_csv,
    write_folder,
    write_json,
)
from analysis.studies.drc.provinces.sampling import fit_runs, kept_draws


def _write(fits: Fits, folder: Path) -> None:
    warnings = {run: result.warnings for run, result in fits.groups.items()}
    write_json({"failed": dict(fits.failed), "warnings": warnings}, folder / "runs.json")
    for run, result in fits.groups.items():
        (folder / run).mkdir()
        write_csv(result.models, folder / run / "models.csv")
        write_csv(result.estimates, folder / run / "estimates.csv")
        np.savez(folder / run / "draws.npz", **kept_draws(result))


def main(key: str) -> None:
    config = params("drc")
    province = config["provinces"][key]
    surveys = read_records(config["provinces"].values())[province]
    fits = fit_runs(surveys, config, derive_seed(reseeded(config["seed"]), province))
    for run in [*fits.failed, *fits.not_converged()]:
        print(f"{province}, {run}: flagged. {fits.failed.get(run, 'It did not converge.')}")
    write_folder(DRAWS / "drc" / key, origin_of(RECORDS), partial(_write, fits), sampled=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except InputError as error:
        sys.exit(str(error))
