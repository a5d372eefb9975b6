"""Summarise the runs of every province: tables, the numbers that the text quotes, and evidence."""

import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.stages.evidence import write_evidence
from analysis.stages.files import (
    DRAWS,
    RESULTS,
    origin_of,
    params,
    read_json,
    write_csv,
    write_folder,
    write_json,
)
from analysis.studies.drc import findings
from analysis.studies.drc.provinces import tables
from analysis.studies.drc.provinces.numbers import generating, numbers
from analysis.studies.drc.provinces.tables import KEYS, StoredFit
from analysis.studies.drc.runs import RUNS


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
    found = {
        "estimates": tables.estimates(runs),
        "curves": tables.curves(runs, config["settings"]["effectiveness"]),
        "bayes_factors": tables.bayes_factors(runs, config["settings"]["bayes_factor"]),
        "diagnostics": tables.diagnostics(runs, remarks),
        "rankings": tables.rankings(runs),
        "warnings": remarks,
    }
    if origin == "synthetic":
        found["generating"] = generating(config["stand_in"])

    def fill(folder: Path) -> None:
        for name, rows in found.items():
            write_csv(rows, folder / f"{name}.csv")
        quoted = {name: config[name] for name in ("settings", "criteria")}
        quoted |= {"provinces": list(folders), "stand_in_sizes": config["stand_in"]["sizes"]}
        write_json(numbers(found) | quoted, folder / "numbers.json")
        write_evidence(findings.evidence(found, config["provinces"], config["criteria"]), folder)

    write_folder(RESULTS / "drc", origin, fill, sampled=True)


if __name__ == "__main__":
    main()
