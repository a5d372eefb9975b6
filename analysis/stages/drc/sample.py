"""Sample one province: both models for each subset of its data, and once more with a flat prior."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import CannotFitError, InputError
from analysis.fits.competing.fit import fit
from analysis.fits.competing.remarks import LEFT_OUT
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.fits.groups import Fits, fit_groups
from analysis.fits.result import Fit
from analysis.inference.target import spread
from analysis.seeds import derive_seed
from analysis.stages.drc.records import RECORDS, read_records
from analysis.stages.drc.runs import FLAT_PRIOR, RUNS
from analysis.stages.files import DRAWS, origin_of, params, write_csv, write_folder, write_json

KEPT_DRAWS = 4000
# Their Weibull posteriors tend to be slowest, and two cores finish sooner when they start first.
SLOWEST_FIRST = ("serology_cases", "vaccination_cases")


def _fit_run(
    surveys: Mapping[str, Any], flat_prior: Any, run: str, settings: Settings, seed: int
) -> Fit:
    if absent := [stream for stream in RUNS[run] if stream not in surveys]:
        raise CannotFitError(f"The province has no rows in {absent[0]}.csv.")
    if run == FLAT_PRIOR:
        settings = replace(settings, priors=flat_prior)
    return fit(Streams(**{stream: surveys[stream] for stream in RUNS[run]}), settings, seed)


def fit_runs(surveys: Mapping[str, Any], config: Mapping[str, Any], seed: int) -> Fits:
    """Every run of one province. One that fails is recorded, even if all do."""
    settings = Settings(**config["settings"])
    priors = {"vaccine_effectiveness": config["flat_prior"]}
    runs = {run: run for run in (*SLOWEST_FIRST, *RUNS)}
    try:
        return fit_groups(partial(_fit_run, surveys, priors), runs, settings, seed)
    except CannotFitError as error:
        return Fits({}, dict.fromkeys(RUNS, str(error)))


def _write(fits: Fits, folder: Path) -> None:
    warnings = {
        run: [text for text in result.warnings if text != LEFT_OUT]  # which holds for every run
        for run, result in fits.groups.items()
    }
    write_json({"failed": dict(fits.failed), "warnings": warnings}, folder / "runs.json")
    for run, result in fits.groups.items():
        (folder / run).mkdir()
        write_csv(result.models, folder / run / "models.csv")
        write_csv(result.estimates, folder / run / "estimates.csv")
        kept: dict[str, Any] = {
            key: x.ravel()[spread(x.size, KEPT_DRAWS)] for key, x in result.draws.items()
        }
        np.savez(folder / run / "draws.npz", **kept)


def main(key: str) -> None:
    config = params("drc")
    province = config["provinces"][key]
    surveys = read_records(config["provinces"].values())[province]
    fits = fit_runs(surveys, config, derive_seed(config["seed"], province))
    for run in [*fits.failed, *fits.not_converged()]:
        print(f"{province}, {run}: flagged. {fits.failed.get(run, 'It did not converge.')}")
    write_folder(DRAWS / "drc" / key, origin_of(RECORDS), partial(_write, fits), sampled=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except InputError as error:
        sys.exit(str(error))
