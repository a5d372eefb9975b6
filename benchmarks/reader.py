"""Time and memory of reading a laboratory line list, and how they grow with its size."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Measure

# A fresh process for each reading, so that the peak memory is that reading's own.
_READ = """
import json, resource, sys, time
from analysis.inputs.options import ReadOptions
from analysis.inputs.tables import read_serology
start = time.process_time()
groups = read_serology(sys.argv[1], ReadOptions(by="district")).groups
seconds = time.process_time() - start
unit = 1 if sys.platform == "darwin" else 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
print(json.dumps([seconds, peak, len(groups), sum(int(x.tested.sum()) for x in groups.values())]))
"""


def _write(path: Path, rows: int, groups: int, dates: bool) -> int:
    """Write a list as French Excel would, and return how many people have a clear result."""
    rng, clear = np.random.default_rng(0), 0
    with path.open("w", encoding="cp1252", newline="") as file:
        for first in range(0, rows, 50_000):  # in parts: a child's peak starts at its parent's
            index = np.arange(first, min(first + 50_000, rows))
            sampled = np.datetime64("2023-01-01") + rng.integers(0, 300, len(index))
            days = rng.integers(0, 60 * 365, len(index))
            results = rng.choice(["Positif", "Négatif", "Douteux"], len(index), p=[0.7, 0.28, 0.02])
            table = {
                "N° échantillon": [f"S{number:07}" for number in index],
                "District": [f"Région {number % groups}" for number in index],
                **({"Date de naissance": sampled - days} if dates else {"Âge": days // 365}),
                "Sexe": rng.choice(["F", "M"], len(index)),
                "Date de prélèvement": sampled,
                "Titre": rng.lognormal(5, 1, len(index)).round(1),
                "Résultat": results,
            }
            pd.DataFrame(table).to_csv(
                file, sep=";", decimal=",", index=False, header=not first, date_format="%d/%m/%Y"
            )
            clear += int((results != "Douteux").sum())
    return clear


def _read(rows: int, groups: int, dates: bool = False) -> tuple[float, float]:
    """The least CPU seconds of two readings, and the peak memory in GB."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sera.csv")
        people = _write(path, rows, groups, dates)
        command = [sys.executable, "-c", _READ, str(path)]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(2)]
    if any(run[2:] != [groups, people] for run in runs):
        raise RuntimeError(f"Wrote {groups} groups and {people} results, but read {runs[0][2:]}.")
    return min(run[0] for run in runs), max(run[1] for run in runs) / 1e9


def run() -> list[Measure]:
    seconds, memory = _read(1_000_000, 50)
    dated_seconds, dated_memory = _read(1_000_000, 50, dates=True)
    by_rows = seconds / _read(100_000, 50)[0]
    by_groups = _read(500_000, 5_000)[0] / _read(50_000, 500)[0]
    return [
        Measure("1 million rows, 7 columns, 50 groups", seconds, "s", at_most=5),
        Measure("  peak memory", memory, "GB", at_most=1),
        Measure("The same, with ages from dates", dated_seconds, "s", at_most=5),
        Measure("  peak memory", dated_memory, "GB", at_most=1),
        Measure("1 million rows against 100,000", by_rows, "times", at_most=12),
        Measure("5,000 groups against 500, of 100 rows each", by_groups, "times", at_most=12),
    ]
