"""Keep the study's estimates and curves, without its counts, and answer its claims."""

from pathlib import Path
from typing import Any

import pandas as pd

from analysis.stages.catalytic.claims import evidence
from analysis.stages.evidence import write_evidence
from analysis.stages.files import (
    DRAWS,
    RESULTS,
    origin_of,
    read_json,
    write_csv,
    write_folder,
    write_json,
)

FITS = DRAWS / "catalytic"
KEYS = ["data", "variant", "method", "model"]


def _nested(estimates: pd.DataFrame, models: pd.DataFrame) -> dict[str, Any]:
    """data -> variant -> method -> model -> its measures and its parameters."""
    tree: dict[str, Any] = {}
    parameters = estimates.set_index("parameter").groupby(KEYS)[["estimate", "lower", "upper"]]
    for key, measures in models.set_index(KEYS).iterrows():
        branch = tree
        for name in key:
            branch = branch.setdefault(name, {})
        branch |= measures.dropna().to_dict() | parameters.get_group(key).to_dict("index")
    return tree


def summarise(folder: Path) -> None:
    estimates, models, fitted, curves, epidemic = (
        pd.read_csv(FITS / f"{name}.csv")
        for name in ("estimates", "models", "fitted", "curves", "epidemic")
    )
    drawn = curves.query(
        "variant == 'hazards' or (data != 'uk_hens' and quantity == 'seroprevalence')"
    )
    tables = {
        "estimates": estimates,
        "models": models,
        "curves": drawn[[*KEYS, "quantity", "age", "estimate"]],
        "weekly": fitted.query("series == 'incidence'")[["method", "day", "fitted"]],
        "epidemic": epidemic.round(2),
    }
    for name, rows in tables.items():
        write_csv(rows.dropna(axis="columns", how="all"), folder / f"{name}.csv")

    fits = _nested(estimates, models)
    headline = {
        f"{data}_foi_{method}": fits[data]["constant"][method]["constant"]["foi"]["estimate"]
        for data in ("uk", "china")
        for method in ("lsq", "mle")
    } | {"measles_r0": fits["measles"]["seir"]["lsq"]["seir"]["r0"]["estimate"]}
    numbers = {"headline": headline, **read_json(FITS / "sums.json"), "fits": fits}
    write_json(numbers, folder / "numbers.json")
    write_evidence(evidence(numbers), folder)


def main() -> None:
    write_folder(RESULTS / "catalytic", origin_of(FITS), summarise)


if __name__ == "__main__":
    main()
