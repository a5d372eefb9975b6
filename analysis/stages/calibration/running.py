"""Fit a calibration's data sets on every core, keeping each so that a stopped run can resume."""

import argparse
import json
import shutil
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import pandas as pd
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from analysis.stages.calibration.provenance import Calibration
from analysis.stages.files import DRAWS, params
from analysis.stages.outputs import write_outputs
from analysis.studies.calibration import harness
from analysis.studies.calibration.harness import Config, Replicate, Simulate
from analysis.studies.outputs import Outputs

UNFINISHED = DRAWS / "calibration"
Replicator = Callable[[int, Config], Replicate]


def _fit_and_keep(replicate: Replicator, index: int, config: Config, file: Path) -> str:
    start = time.process_time()
    with threadpool_limits(1):  # as in the command, where the order of a sum must not vary
        fit, ranks = replicate(index, config)
    written = file.with_suffix(".partial")
    written.write_text(json.dumps([fit, ranks], default=lambda x: x.item()), encoding="utf-8")
    written.replace(file)
    flag = "" if fit["converged"] else f", {fit.get('failure') or 'not converged'}"
    return f"data set {index} ({fit['model']}), {time.process_time() - start:.1f} CPU s{flag}"


def run(
    calibration: Calibration,
    replicate: Replicator,
    planned: int,
    first: int | None = None,
    further: Outputs | None = None,
) -> None:
    """Write calibration/NAME from the ``planned`` data sets, or only the ``first`` of them."""
    config, count = params(calibration.sections[0]), min(first or planned, planned)
    with calibration.recording() as key:
        kept = UNFINISHED.resolve() / calibration.name / key
        kept.mkdir(parents=True, exist_ok=True)
        files = [kept / f"{index}.json" for index in range(count)]
        jobs = [
            delayed(_fit_and_keep)(replicate, index, config, file)
            for index, file in enumerate(files)
            if not file.exists()
        ]
        lines = Parallel(-1, return_as="generator_unordered", batch_size=1)(jobs)
        for done, line in enumerate(lines, count - len(jobs) + 1):
            print(f"{calibration.name}, {done} of {count}: {line}", flush=True)
        fits, ranks = zip(*(json.loads(x.read_text("utf-8")) for x in files), strict=True)
        outputs = {
            "settings.json": config,
            "fits.csv": pd.DataFrame(fits),
            "ranks.csv": pd.DataFrame(row for rows in ranks for row in rows),
            **(further or {}),
        }
        write_outputs(calibration.folder, "synthetic", lambda: outputs, sampled=True)
    if count == planned:  # so that the next run fits everything afresh
        shutil.rmtree(kept.parent)


def main(
    calibration: Calibration, simulate: Simulate, arguments: Sequence[str] | None = None
) -> None:
    parser = argparse.ArgumentParser(f"python -m analysis.stages.calibration.{calibration.name}")
    parser.add_argument(
        "--first", type=int, metavar="N", help="stop after N data sets; a later run goes on"
    )
    first = parser.parse_args(arguments).first
    if first is not None and first < 1:
        parser.error("--first must be 1 or more")
    planned = len(harness.data_sets(params(calibration.sections[0])))
    run(calibration, partial(harness.replicate, simulate), planned, first)
