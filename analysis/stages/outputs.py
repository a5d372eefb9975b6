"""Write a study's outputs as the files of a folder, and read them back."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.stages.files import STATUS, read_json, write_csv, write_folder, write_json
from analysis.studies.evidence import Evidence
from analysis.studies.outputs import Outputs


def write_evidence(evidence: Mapping[str, Evidence], folder: Path) -> None:
    """Write ``evidence.json``, keyed by the claim ids of manuscript/claims.yaml."""
    rows = {
        claim: {key: item for key, item in asdict(found).items() if item is not None and item != ""}
        for claim, found in evidence.items()
    }
    write_json(rows, folder / "evidence.json")


def write_outputs(
    folder: Path, origin: str, compute: Callable[[], Outputs], *, sampled: bool = False
) -> None:
    """As ``write_folder``: where the data are missing, ``compute`` is not called."""

    def fill(into: Path) -> None:
        for name, content in compute().items():
            if name == "evidence.json":
                write_evidence(content, into)
            elif name.endswith(".npz"):
                np.savez(into / name, **content)
            else:
                (write_csv if name.endswith(".csv") else write_json)(content, into / name)

    write_folder(folder, origin, fill, sampled=sampled)


def _arrays(path: Path) -> dict[str, np.ndarray]:
    with np.load(path) as saved:
        return dict(saved)


def read_outputs(folder: Path) -> Outputs:
    readers: Outputs = {".csv": pd.read_csv, ".json": read_json, ".npz": _arrays}
    files = [path for path in folder.iterdir() if path.suffix in readers and path.name != STATUS]
    return {path.name: readers[path.suffix](path) for path in sorted(files)}
