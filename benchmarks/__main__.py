"""Run the usual benchmarks, or those named: ``python -m benchmarks [NAME]...``."""

import os
import sys
from importlib import import_module
from pathlib import Path

# Every figure is for one BLAS thread. This must be set before NumPy loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
ONLY_BY_NAME = {
    "bands",
    "cohorts",
    "cohorts_accuracy",
    "design",
    "history",
    "history_alarms",
    "missed_villages",
}


def main() -> int:
    every = {file.stem for file in Path(__file__).parent.glob("[a-z]*.py")} - {"measure"}
    missed = 0
    for name in sys.argv[1:] or sorted(every - ONLY_BY_NAME):
        print(f"{name}", flush=True)
        for measure in import_module(f"benchmarks.{name}").run():
            print(f"  {measure}", flush=True)
            missed += not measure.holds
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
