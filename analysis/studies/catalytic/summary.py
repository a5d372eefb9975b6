"""Keep the study's estimates and curves, without its counts, and answer its claims."""

from typing import Any

import pandas as pd

from analysis.studies.catalytic.claims import evidence
from analysis.studies.outputs import Outputs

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


def summarise(saved: Outputs) -> Outputs:
    estimates, models, fitted, curves, epidemic = (
        saved[f"{name}.csv"] for name in ("estimates", "models", "fitted", "curves", "epidemic")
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
    kept = {f"{name}.csv": rows.dropna(axis="columns", how="all") for name, rows in tables.items()}

    fits = _nested(estimates, models)
    headline = {
        f"{data}_foi_{method}": fits[data]["constant"][method]["constant"]["foi"]["estimate"]
        for data in ("uk", "china")
        for method in ("lsq", "mle")
    } | {"measles_r0": fits["measles"]["seir"]["lsq"]["seir"]["r0"]["estimate"]}
    numbers = {"headline": headline, **saved["sums.json"], "fits": fits}
    return kept | {"numbers.json": numbers, "evidence.json": evidence(numbers)}
