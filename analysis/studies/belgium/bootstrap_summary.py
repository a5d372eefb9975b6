"""How often the Belgian intervals held the truth in the parametric bootstrap."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from analysis.fits.predictive import POOR_FIT
from analysis.studies.outputs import Outputs


def summary(intervals: pd.DataFrame) -> list[dict[str, Any]]:
    """One row for each kind of parameter."""
    lower, upper, truth = intervals["lower"], intervals["upper"], intervals["truth"]
    scored = intervals.assign(covers=(lower <= truth) & (truth <= upper), width=upper - lower)
    rows = []
    for kind, block in scored.groupby(scored["parameter"].str.split("[").str[0], sort=False):
        rows.append(
            {
                "kind": kind,
                "intervals": len(block),
                "covered": block["covers"].mean(),
                # The intervals of one survey are not independent, but the surveys are.
                "covered_error": block.groupby("replicate")["covers"].mean().sem(),
                "median_width": block["width"].median(),
                "bias": (block["estimate"] - block["truth"]).mean(),
                "profile": block["profile"].mean(),
                "truth_on_boundary": block["truth"].isin([0, 1]).mean(),
                "wald_covered": block["wald_covers"].fillna(0).mean(),
                "wald_missing": block["wald_covers"].isna().mean(),
            }
        )
    return rows


def summarise(raw: Outputs, names: Sequence[str]) -> Outputs:
    rows, fits = [], {}
    for name in names:
        rows += [{"fit": name, **row} for row in summary(raw[f"{name}.csv"])]
        checks = raw[f"{name}_checks.csv"]
        fits[name] = {
            "replicates": len(checks),
            "converged": int(checks["converged"].sum()),
            "poor_fit_warnings": int((checks["predictive_p"] < POOR_FIT).sum()),
            "largest_deviance": checks["deviance"].max(),
        }
    numbers = {"fits": fits, "poor_fit_level": POOR_FIT}
    return {"coverage.csv": pd.DataFrame(rows), "numbers.json": numbers}
