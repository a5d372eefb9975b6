"""How often the Belgian intervals held the truth in the parametric bootstrap."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from analysis.fits.predictive import POOR_FIT
from analysis.studies.outputs import Outputs


def _mean(values: pd.Series, replicate: pd.Series, name: str) -> dict[str, float]:
    # The intervals of one survey are not independent, but the surveys are.
    return {name: values.mean(), f"{name}_error": values.groupby(replicate).mean().sem()}


def _covers(intervals: pd.DataFrame, plain: bool = False) -> pd.Series:
    """Whether the command's interval held the truth, or else the paper's ``plain`` one."""
    if plain:
        return intervals["plain_covers"]
    return intervals["truth"].between(intervals["lower"], intervals["upper"])


def summary(intervals: pd.DataFrame) -> list[dict[str, Any]]:
    """One row for each kind of parameter."""
    rows = []
    for kind, own in intervals.groupby(intervals["parameter"].str.split("[").str[0], sort=False):
        truth, survey, width = own["truth"], own["replicate"], own["upper"] - own["lower"]
        rows.append(
            {
                "kind": kind,
                "intervals": len(own),
                **_mean(_covers(own), survey, "covered"),
                "median_width": width.median(),
                # An approximation, from the scatter of each survey's own median.
                "median_width_error": width.groupby(survey).median().sem(),
                **_mean(own["estimate"] - truth, survey, "bias"),
                **_mean(own["profile"], survey, "profile"),
                "truth_on_boundary": truth.isin([0, 1]).mean(),
                **_mean(own["wald_covers"].fillna(0), survey, "wald_covered"),
                "wald_missing": own["wald_covers"].isna().mean(),
                **_mean(_covers(own, plain=True), survey, "plain_covered"),
            }
        )
    return rows


def least_covered(raw: Outputs, names: Sequence[str], plain: bool = False) -> dict[str, Any]:
    """The parameter whose interval held the truth least often, of those scored in every survey."""
    rows = []
    for name in names:
        for parameter, own in raw[f"{name}.csv"].groupby("parameter"):
            if len(own) == len(raw[f"{name}_checks.csv"]):
                found = _mean(_covers(own, plain), own["replicate"], "covered")
                rows.append({"fit": name, "parameter": parameter, **found})
    return min(rows, key=lambda row: row["covered"]) | {"among": len(rows)}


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
    numbers = {
        "fits": fits,
        "poor_fit_level": POOR_FIT,
        "least_covered": least_covered(raw, names),
        "least_covered_plain": least_covered(raw, names, plain=True),
    }
    return {"coverage.csv": pd.DataFrame(rows), "numbers.json": numbers}
