"""`serofit competing` against NumPyro's NUTS, on the Weibull model of one synthetic province.

Both sides run as whole programs, in turn, to about the same effective sample size (ESS). That is
the least bulk ESS of the eight parameters, by one estimator.
"""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

from analysis.arrays import Array
from analysis.fits.competing.fit import limits
from analysis.fits.competing.model import GRID_STEPS, CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.inference.diagnostics import diagnose
from analysis.inference.sampling import sample
from benchmarks.measure import Measure
from benchmarks.support import province
from benchmarks.support.programs import SEROFIT, largest_shift, read_draws, timed

PEER = Path(__file__).parent / "support" / "numpyro_peer.py"
SEEDS, LONG = (1, 2), 20_000


def _model() -> CompetingModel:
    return CompetingModel("weibull", province.stand_in(), province.SETTINGS)


def _hand_over(file: Path) -> None:
    """Write the coarsest grid, which is close enough for this province, and the counts."""
    model = _model()
    grid = model.grid(GRID_STEPS[0])
    counts = {f"{name}_counts": model.data[name].counts[:2] for name in ("serology", "vaccination")}
    counts["cases_counts"] = model.streams.cases.cases.astype(float)
    start = model.coordinates.to_unbounded(province.truth())[0]
    np.savez(file, ages=grid.ages, start=start, **grid.combinations, **counts)


def _least_ess(draws: dict[str, Array]) -> float:
    return min(diagnose(chains[:, None])[1] for chains in draws.values())


def _our_sampling(ess: int, seed: int) -> float:
    """ESS a second of the sampler alone, with its search for modes, its pilot and diagnostics."""
    model, start = _model(), time.process_time()
    run = sample(model.target(), model.starts(), seed, limits(Settings(ess=ess)))
    return min(run.ess[name] for name in model.priors) / (time.process_time() - start)


def run() -> list[Measure]:
    names, measures = list(_model().priors), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        arguments = province.command(folder)
        _hand_over(folder / "in.npz")

        def peer(draws: int, seed: int) -> tuple[dict[str, Array], float, float]:
            took = timed(PEER, folder / "in.npz", folder / "out.npz", draws, seed)
            points = np.load(folder / "out.npz")["points"]
            return (
                dict(zip(names, np.moveaxis(points, 2, 0), strict=True)),
                took.cpu,
                float(took.output),
            )

        def ours(*more: object) -> tuple[dict[str, Array], float]:
            took = timed(*SEROFIT, *arguments, "--out", folder / "results", *more, folder=folder)
            draws = read_draws(folder / "results")
            return {name: draws[f"all/weibull/{name}"] for name in names}, took.cpu

        ours()  # untimed, as is the peer's first run, so that no import is cold
        yielded = _least_ess(peer(1000, 0)[0]) / 1000
        for label, ess in {"By default": Settings.ess, f"With --ess {LONG}": LONG}.items():
            rows = []
            for seed in SEEDS:
                own, seconds = ours("--ess", ess, "--seed", seed)
                theirs, *their_seconds = peer(math.ceil(_least_ess(own) / yielded), seed)
                alone = _our_sampling(ess, seed)
                rows.append([_least_ess(own), seconds, alone, _least_ess(theirs), *their_seconds])
            size, seconds, alone, their_size, whole, sampling = np.mean(rows, axis=0)
            ratio = size / seconds / (their_size / whole)
            measures += [
                Measure(f"{label}: our ESS", size, f"draws in {seconds:.1f} CPU s"),
                Measure(
                    "NumPyro's", their_size, f"draws in {whole:.1f} s, {sampling:.1f} sampling"
                ),
                Measure("Ratio of ESS a second, as whole programs", ratio, "times", at_least=2),
                Measure("The same for sampling alone", alone / (their_size / sampling), "times"),
            ]
    shift = largest_shift(own, theirs)
    return [*measures, Measure("The largest gap between their means", shift, "sd", at_most=0.05)]
