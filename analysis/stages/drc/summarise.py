"""Summarise the runs of every province: tables, the numbers that the text quotes, and evidence."""

import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.stages.files import (
    DRAWS,
    RESULTS,
    origin_of,
    params,
    read_json,
)
from analysis.stages.outputs import write_outputs
from analysis.studies.drc import findings
from analysis.studies.drc.provinces import tables
from analysis.studies.drc.provinces.numbers import generating, numbers
from analysis.studies.drc.provinces.tables import KEYS, StoredFit
from analysis.studies.drc.runs import RUNS
from analysis.studies.outputs import as_csv
from analysis.studies.parallel import on_all_cores


def _load_runs(folders: Mapping[str, Path]) -> tuple[list[StoredFit], pd.DataFrame]:
    """The runs of each province's folder, and a table of their failures and warnings."""
    runs, remarks = [], []
    for province, folder in folders.items():
        record = read_json(folder / "runs.json")
        for subset in RUNS:
            if subset in record["failed"]:
                remarks.append((province, subset, True, record["failed"][subset]))
                continue
            remarks.append((province, subset, False, " ".join(record["warnings"][subset])))
            models = pd.read_csv(folder / subset / "models.csv", index_col="model")
            rows = pd.read_csv(folder / subset / "estimates.csv")
            with np.load(folder / subset / "draws.npz") as draws:
                runs.append(StoredFit(province, subset, models, rows, dict(draws)))
    return runs, pd.DataFrame(remarks, columns=[*KEYS, "failed", "note"])


def main() -> None:
    config = params("drc")
    folders = {province: DRAWS / "drc" / key for key, province in config["provinces"].items()}
    (origin,) = {origin_of(folder) for folder in folders.values()}
    runs, remarks = _load_runs(folders)
    if not any(run.subset == "all" for run in runs):
        sys.exit(f"No province could be fitted to all three streams. {remarks['note'][0]}")
    settings = config["settings"]
    found = on_all_cores(
        {
            "curves": lambda: tables.curves(runs, settings["effectiveness"]),
            "estimates": lambda: tables.estimates(runs),
            "rankings": lambda: tables.rankings(runs),
            "bayes_factors": lambda: tables.bayes_factors(runs, settings["bayes_factor"]),
            "diagnostics": lambda: tables.diagnostics(runs, remarks),
        }
    )
    found["warnings"] = remarks
    if origin == "synthetic":
        found["generating"] = generating(config["stand_in"])
    provinces, criteria = config["provinces"], config["criteria"]
    quoted = {"settings": settings, "criteria": criteria, "provinces": list(folders)}
    quoted["stand_in_sizes"] = config["stand_in"]["sizes"]
    texts = {
        "numbers.json": lambda: numbers(found) | quoted,
        "evidence.json": lambda: findings.evidence(found, provinces, criteria),
    }
    outputs = as_csv(found) | on_all_cores(texts)
    write_outputs(RESULTS / "drc", origin, lambda: outputs, sampled=True)


if __name__ == "__main__":
    main()
