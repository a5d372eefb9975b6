"""The competing-rates fit, against PTMCMCSampler with the draft's settings on the same likelihood.

Times are CPU seconds, with set-up and tuning. Both sides are judged by their least bulk ESS.
"""

import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from analysis.fits.competing.fit import fit, limits
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.streams import Streams
from analysis.inference.diagnostics import assess
from analysis.inference.sampling import sample
from analysis.stages.files import params
from benchmarks.measure import Measure
from benchmarks.support.province import PROVINCE, SETTINGS, stand_in

ITERATIONS, THIN = 70_000, 20  # the draft's
BURN_IN = 10_000  # PTMCMCSampler's default


def _ours(data: Streams, seed: int) -> tuple[float, float]:
    """Least ESS, and seconds."""
    start = time.process_time()
    model = CompetingModel("weibull", data, SETTINGS)
    target = model.target()
    run = sample(target, model.starts(), seed, limits(SETTINGS))
    return min(run.ess.values()), time.process_time() - start


def _theirs(data: Streams, seed: int) -> tuple[float, float]:
    """The same for one chain, given our best start so that it cannot settle on a decoy."""
    from PTMCMCSampler.PTMCMCSampler import PTSampler  # prints when imported

    start = time.process_time()
    model = CompetingModel("weibull", data, SETTINGS)
    target = model.target()
    starts, size = model.starts(), model.n_parameters
    with tempfile.TemporaryDirectory() as folder, np.errstate(all="ignore"):
        sampler = PTSampler(
            size,
            lambda point: target.log_likelihood(point[None])[0],
            lambda point: target.log_prior(point[None])[0],
            0.01 * np.eye(size),
            outDir=folder,
            verbose=False,
            seed=seed,
        )
        best = starts[target.log_posterior(starts).argmax()]
        sampler.sample(best, ITERATIONS, burn=BURN_IN, thin=THIN)
        chain = np.loadtxt(sampler.fname)[BURN_IN // THIN :, :size]
    run = assess(target, chain[None, None], limits(SETTINGS), "PTMCMCSampler", THIN)
    return min(run.ess.values()), time.process_time() - start


def _provinces() -> tuple[list[float], float]:
    """Seconds for each province's whole fit to all data, and this process's peak memory in MB."""
    seconds = []
    for province in params("drc")["stand_in"]["provinces"]:
        data, start = stand_in(province), time.process_time()
        fit(data, SETTINGS, 1)
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS, and else KiB
    return seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024)


def run() -> list[Measure]:
    # In a process of its own, so that the peak is the fit's alone.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        seconds, megabytes = pool.submit(_provinces).result()
    data = stand_in(PROVINCE)
    ours, theirs = (
        np.mean([sampler(data, seed) for seed in (1, 2, 3)], axis=0) for sampler in (_ours, _theirs)
    )
    speed, peer = np.divide(*ours), np.divide(*theirs)
    return [
        Measure(
            "One province, both models and Bayes factors: median",
            statistics.median(seconds),
            "s",
            at_most=20,
        ),
        Measure("The slowest province", max(seconds), "s"),
        Measure("Peak memory", megabytes, "MB", at_most=1000),
        Measure(f"{PROVINCE}, Weibull model: our least ESS", ours[0], f"draws in {ours[1]:.2f} s"),
        Measure("PTMCMCSampler's", theirs[0], f"draws in {theirs[1]:.1f} s"),
        Measure("Ratio of ESS per second", speed / peer, "times", at_least=25),
    ]
