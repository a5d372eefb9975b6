"""The 132-parameter waning model on the Belgian surveys, on one core."""

from time import perf_counter

from threadpoolctl import threadpool_limits

from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.settings import Settings
from analysis.stages.files import params
from analysis.studies.belgium.study import Study
from benchmarks.measure import Measure


def run() -> list[Measure]:
    survey = Study.from_params(params("belgium")).corrected.data("waning_free")
    with threadpool_limits(1):
        start = perf_counter()
        fit = fit_model(likelihood_of(survey, Settings("waning")), seed=0)
        size = len(fit.errors)  # inverts the Hessian
        fitted = perf_counter()
        profiled = sum("Profile" in interval.note for interval in fit.intervals)
        done = perf_counter()
    return [
        Measure(
            f"Waning model, {size} parameters: search and Hessian", fitted - start, "s", at_most=3
        ),
        Measure(f"Waning model: {profiled} profile-likelihood intervals", done - fitted, "s"),
    ]
