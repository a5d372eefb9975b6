"""Fit one province: both models for each subset of its data, and once more with a flat prior."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from analysis.errors import CannotFitError
from analysis.fits.competing.fit import fit
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.fits.groups import Fits, fit_groups
from analysis.fits.result import Fit
from analysis.inference.target import evenly_spaced
from analysis.studies.drc.runs import FLAT_PRIOR, RUNS
from analysis.studies.parallel import in_order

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
        return fit_groups(partial(_fit_run, surveys, priors), runs, settings, seed, run=in_order)
    except CannotFitError as error:
        return Fits({}, dict.fromkeys(RUNS, str(error)))


def kept_draws(result: Fit) -> dict[str, Any]:
    """At most KEPT_DRAWS evenly spaced draws of each ``model/parameter``."""
    return {key: x.ravel()[evenly_spaced(x.size, KEPT_DRAWS)] for key, x in result.draws.items()}
