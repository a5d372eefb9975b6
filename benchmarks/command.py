"""The whole command, as a user waits for it: start-up, a quick fit, and many groups."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from analysis import fit_catalytic
from benchmarks.measure import Measure
from tests.surveys import districts, serology

SEROFIT = Path(sys.executable).with_name("serofit")
FEW, REPEATS = 100, 5


def _seconds(folder: str, *arguments: str) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        subprocess.run([SEROFIT, *arguments], cwd=folder, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def _groups(count: int) -> float:
    """With no report, whose plots cost the same for any number of groups and would hide growth."""
    survey = districts({f"District {i}": 0.1 + 0.2 * i / count for i in range(count)})
    start = time.process_time()
    fit_catalytic(survey, by="district", jobs=1, quiet=True)
    return time.process_time() - start


def run() -> list[Measure]:
    with tempfile.TemporaryDirectory() as folder:
        serology().to_csv(Path(folder, "survey.csv"), index=False)
        help_, fit = _seconds(folder, "--help"), _seconds(folder, "catalytic", "survey.csv")
    _groups(2)  # loads the libraries
    few, many = _groups(FEW), _groups(10 * FEW)
    return [
        Measure("serofit --help", help_, "s", at_most=0.5),
        Measure("A constant-hazard MLE, with its report", fit, "s", at_most=2),
        Measure(f"{10 * FEW} groups of that fit, with no report", many, "s"),
        Measure(f"{10 * FEW} groups against {FEW}", many / few, "times", at_most=12),
    ]
