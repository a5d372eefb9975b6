"""The whole command, as a user waits for it: start-up, a quick fit, and many groups."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import Measure
from tests.surveys import districts, serology

SEROFIT = Path(sys.executable).with_name("serofit")
FEW = 40  # groups: more than the report plots, so that its fixed cost does not flatter the ratio


def _seconds(folder: str, *arguments: str, repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run([SEROFIT, *arguments], cwd=folder, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def _groups(folder: str, count: int) -> float:
    fois = {f"District {index}": 0.1 + 0.2 * index / count for index in range(count)}
    districts(fois).to_csv(Path(folder, "groups.csv"), index=False)
    return _seconds(folder, "catalytic", "groups.csv", "--by", "district", "--jobs", "1", repeats=1)


def run() -> list[Measure]:
    with tempfile.TemporaryDirectory() as folder:
        serology().to_csv(Path(folder, "survey.csv"), index=False)
        help_, fit = _seconds(folder, "--help"), _seconds(folder, "catalytic", "survey.csv")
        few, many = _groups(folder, FEW), _groups(folder, 10 * FEW)
    return [
        Measure("serofit --help", help_, "s", at_most=0.5),
        Measure("A constant-hazard MLE, with its report", fit, "s", at_most=2),
        Measure(f"{10 * FEW} groups of that fit", many, "s"),
        Measure(f"{10 * FEW} groups against {FEW}", many / few, "times", at_most=12),
    ]
