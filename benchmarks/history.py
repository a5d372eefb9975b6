"""``serofit history`` on the Chagas survey, and its compilations for ten groups."""

import os
import resource
import sys
import tempfile
from pathlib import Path

import pandas as pd

from analysis import fit_history
from analysis.fits.examples import write_example
from benchmarks.measure import Measure
from benchmarks.support.programs import SEROFIT, timed
from tests.fits.history.simulated import constant, survey

GROUPS = 10


def _whole_command() -> list[Measure]:
    chagas = Path(os.environ.get("SEROFIT_MIRROR", ""), "validation", "chagas2012.RData").resolve()
    with tempfile.TemporaryDirectory() as folder:
        real = chagas.is_file()
        file = chagas if real else write_example("history", folder)[1]
        arguments = ["history", file, "--quiet", "--out", Path(folder, "results")]
        seconds = timed(*SEROFIT, *arguments).cpu
    data = "the Chagas survey" if real else "the synthetic example (the mirror has no Chagas file)"
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    unit = 1e9 if sys.platform == "darwin" else 1e6
    return [
        Measure(f"Four models and the report, on {data}", seconds, "CPU s", at_most=40),
        Measure("Peak memory", peak / unit, "GB", at_most=1.5),
    ]


def _compilations() -> Measure:
    """The groups differ in their years, ages and numbers of rows."""
    tables = [
        survey(constant(0.02), (2010 + i,), 300, 20 + 5 * i, seed=i).assign(district=f"D{i}")
        for i in range(GROUPS)
    ]
    import jax.monitoring

    compiled = []

    def listen(event: str, _seconds: float, **about: object) -> None:
        # The sampler's program, and not the trivial one by which compiler options are tried.
        if event.endswith("backend_compile_duration") and "advance" in str(about.get("fun_name")):
            compiled.append(about.get("fun_name"))

    jax.monitoring.register_event_duration_secs_listener(listen)
    fit_history(pd.concat(tables), model="walk", by="district", jobs=1, quiet=True)
    return Measure(f"Compilations of the sampler for {GROUPS} groups", len(compiled), "", 1, 1)


def run() -> list[Measure]:
    return [*_whole_command(), _compilations()]
