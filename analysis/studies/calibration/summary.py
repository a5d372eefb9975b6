"""Summarise the committed calibration run of the competing-rates fit: coverage and ranks."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import expit

from analysis.studies.outputs import Outputs

BINS = 10
ACCEPTABLE_COVERAGE = (0.85, 0.95)
HEADLINE = ("vaccine_effectiveness", "risk")
GENERATING = "generating"  # both models' data sets together, each fitted by the model that made it


def _by_quantity(ranks: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    pooled = ranks[(ranks["model"] != "averaged") & ranks["quantity"].isin(HEADLINE)]
    every = pd.concat([pooled.assign(model=GENERATING), ranks])
    for (model, quantity), rows in every.groupby(["model", "quantity"], sort=False):
        yield model, quantity, rows


def tables(ranks: pd.DataFrame, ranked_draws: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Coverage of the 90% intervals with its exact 95% interval, and histograms of the ranks."""
    bin_of = np.arange(ranked_draws + 1) * BINS // (ranked_draws + 1)
    shares = np.bincount(bin_of) / len(bin_of)
    coverage, histograms = [], []
    for model, quantity, rows in _by_quantity(ranks):
        key = {"model": model, "quantity": quantity}
        covered = int(rows["truth"].between(rows["lower"], rows["upper"]).sum())
        lower, upper = stats.binomtest(covered, len(rows)).proportion_ci()
        counts = np.bincount(bin_of[rows["rank"]], minlength=len(shares))
        coverage.append(
            key
            | {"data_sets": len(rows), "estimate": covered / len(rows)}
            | {"lower": lower, "upper": upper}
            | {"uniform_p": stats.chisquare(counts, shares * len(rows)).pvalue}
        )
        least, most = stats.binom.interval(0.99, len(rows), shares)
        bars = {"bin": range(len(shares)), "count": counts, "least": least, "most": most}
        histograms.append(pd.DataFrame(key | bars))
    return pd.DataFrame(coverage), pd.concat(histograms)


def selection(fits: pd.DataFrame) -> dict[str, Any]:
    """If the evidences are right, the constant model's mean probability is its share, one half."""
    probability, constant = expit(fits["log_bf_constant"]), fits["model"] == "constant"
    chosen = fits["selected"] == "weibull"
    return {
        "constant_share": constant.mean(),
        "constant_probability": probability.mean(),
        "constant_probability_error": (probability - constant).sem(),
        "weibull_selected_rightly": chosen[~constant].mean(),
        "weibull_selected_wrongly": chosen[constant].mean(),
    }


def summarise(raw: Outputs) -> Outputs:
    fits, settings = raw["fits.csv"], raw["settings.json"]
    coverage, histograms = tables(raw["ranks.csv"], settings["ranked_draws"])
    headline = {
        f"{row.quantity}_coverage_{row.model}": row.estimate
        for row in coverage.itertuples()
        if row.model in (GENERATING, "averaged")
    }
    numbers = {
        "headline": headline,
        "settings": settings,
        "limits": raw["limits.json"],
        "acceptable_coverage": ACCEPTABLE_COVERAGE,
        "not_converged": (~fits["converged"]).sum(),
        "tempered": fits["tempered"].sum(),
        "selection": selection(fits),
    }
    return {"coverage.csv": coverage, "ranks.csv": histograms, "numbers.json": numbers}
