"""What every stage reads and writes. Paths are relative to the repository's root."""

import json
import math
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from analysis.seeds import derive_seed

ROOT = Path(__file__).parents[2]
PARAMS, EXTRA = Path("params.yaml"), Path("params_extra.yaml")
DRAWS, RESULTS, FIGURES = Path("draws"), Path("results"), Path("figures")
RESOLVED = Path("data/resolved")
STATUS = "status.json"
MISSING = "missing"  # the origin of a download that is not at hand
DIGITS = 7  # significant digits kept in results


def read_yaml(path: Path) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # ten times as fast, where it is built
    return yaml.load(path.read_text(encoding="utf-8"), loader)


def _merged(first: Any, second: Any, place: str) -> dict[str, Any]:
    if not (isinstance(first, dict) and isinstance(second, dict)):
        raise SystemExit(f"{place[1:]} is set in both {PARAMS} and {EXTRA}. Keep only one of them.")
    both = {
        key: _merged(first[key], second[key], f"{place}.{key}") for key in first.keys() & second
    }
    return first | second | both


def params(section: str) -> Any:
    """One top-level section of params.yaml and params_extra.yaml, read as one file."""
    # A folder that has only a params.yaml takes the further settings from the checkout.
    paths = PARAMS, EXTRA if EXTRA.exists() else ROOT / EXTRA
    first, second = map(read_yaml, paths)
    return _merged(first, second, "")[section]


def reseeded(seed: int) -> int:
    """The seed for a sampler, which the setting ``reseed`` changes. Simulate data without it."""
    again = params("reseed")
    return derive_seed(seed, "reseed", again) if again else seed


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _rounded(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.{DIGITS}g}") if math.isfinite(value) else None
    return value


def write_json(content: Any, path: Path) -> None:
    """Write rounded JSON. A number that is not finite becomes null."""
    text = json.dumps(_rounded(content), indent=1, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8", newline="\n")


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    frame.to_csv(path, index=False, float_format=f"%.{DIGITS}g", lineterminator="\n")


def origin_of(folder: Path) -> str:
    """The data origin of a folder written by ``write_folder``."""
    return read_json(folder / STATUS)["origin"]


def write_folder(
    folder: Path, origin: str, fill: Callable[[Path], None], *, sampled: bool = False
) -> None:
    """Replace ``folder`` with what ``fill`` writes into an empty one, and record its origin.

    With the origin ``missing``, ``fill`` is not called: earlier results stay, and where there are
    none the folder only says that it was not run. ``sampled`` marks values with Monte Carlo error.
    """
    if origin == MISSING and (folder / STATUS).exists():
        print(f"{folder}: not recomputed, because its data are not at hand")
        return
    partial = folder.with_name(folder.name + ".partial")
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    if origin != MISSING:
        fill(partial)
    write_json({"origin": origin, "sampled": sampled}, partial / STATUS)
    shutil.rmtree(folder, ignore_errors=True)
    partial.rename(folder)
