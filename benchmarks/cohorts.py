"""The whole ``cohorts`` command on 3,000 sera in 22 groups, and on ten times as many of each.

Unlike the other benchmarks it runs as users run it, with its chains on every core.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.measure import Measure
from tests.fits.cohorts.country import CAMPAIGNS, NATION, districts

SEROFIT = Path(sys.executable).with_name("serofit")
GROUPS, SERA = 22, 3000


def command(groups: int) -> tuple[float, float, float]:
    """Seconds by the clock, CPU seconds and peak gigabytes, with compiling and the report."""
    rng = np.random.default_rng(groups)
    sera, _ = districts(rng, rng.multinomial(SERA * groups // GROUPS, np.full(groups, 1 / groups)))
    with tempfile.TemporaryDirectory() as folder:
        line = [str(SEROFIT), "cohorts", "--by", "district", "--quiet"]
        tables = {"serology": sera, "routine": NATION.routine(), "campaigns": CAMPAIGNS}
        for kind, table in tables.items():
            table.to_csv(Path(folder, f"{kind}.csv"), index=False)
            line += [f"--{kind}", f"{kind}.csv"]
        start = time.perf_counter()
        with subprocess.Popen(line, cwd=folder) as child:
            _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"The fit of {groups} groups failed or did not converge.")
    gigabytes = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, gigabytes


def run() -> list[Measure]:
    (clock, cpu, memory), (_, more_cpu, more_memory) = command(GROUPS), command(10 * GROUPS)
    return [
        Measure(f"{SERA:,} sera in {GROUPS} groups", clock, "s", at_most=60),
        Measure("Its CPU time", cpu, "s"),
        Measure("Its peak memory", memory, "GB", at_most=2),
        Measure(
            f"CPU time of {10 * GROUPS} groups against {GROUPS}",
            more_cpu / cpu,
            "times",
            at_most=10,
        ),
        Measure("Their peak memory", more_memory, "GB"),
    ]
