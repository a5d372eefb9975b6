"""Summarise the committed simulation-based calibrations: coverage and ranks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import expit

from analysis.studies.outputs import Outputs

BINS = 10
PROBABILITY_BANDS = (0.2, 0.4, 0.6, 0.8)
# Those of the competing-rates fit. The other calibrations have theirs in their settings.
ACCEPTABLE_COVERAGE = (0.85, 0.95)
HEADLINE = ("vaccine_effectiveness", "risk")
FALSE_ALARM = 0.01  # the most chance that a right fit has any of its quantities called uneven
GENERATING = "generating"  # all models' data sets together, each fitted by the model that made it


def _by_quantity(
    ranks: pd.DataFrame, headline: Sequence[str]
) -> Iterator[tuple[str, str, pd.DataFrame]]:
    pooled = ranks[(ranks["model"] != "averaged") & ranks["quantity"].isin(headline)]
    every = pd.concat([pooled.assign(model=GENERATING), ranks])
    for (model, quantity), rows in every.groupby(["model", "quantity"], sort=False):
        yield model, quantity, rows


def tables(
    ranks: pd.DataFrame, ranked_draws: int, headline: Sequence[str] = HEADLINE
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Coverage of the 90% intervals with its exact 95% interval, and histograms of the ranks."""
    bin_of = np.arange(ranked_draws + 1) * BINS // (ranked_draws + 1)
    shares = np.bincount(bin_of) / len(bin_of)
    coverage, histograms = [], []
    for model, quantity, rows in _by_quantity(ranks, headline):
        key = {"model": model, "quantity": quantity}
        covered = int(rows["truth"].between(rows["lower"], rows["upper"]).sum())
        lower, upper = stats.binomtest(covered, len(rows)).proportion_ci()
        counts = np.bincount(bin_of[rows["rank"]], minlength=len(shares))
        coverage.append(
            key
            | {"data_sets": len(rows), "estimate": covered / len(rows)}
            | {"lower": lower, "upper": upper}
            | {"uniform_p": stats.chisquare(counts, shares * len(rows)).pvalue}
            # A fit that ignored the data would have uniform ranks too, but no such correlation.
            | {
                "correlation": rows["truth"]
                .rank()
                .corr(rows[["lower", "upper"]].rank().sum(axis=1))
            }
        )
        least, most = stats.binom.interval(0.99, len(rows), shares)
        bars = {"bin": range(len(shares)), "count": counts, "least": least, "most": most}
        histograms.append(pd.DataFrame(key | bars))
    return pd.DataFrame(coverage), pd.concat(histograms)


def headline_of(settings: Mapping[str, Any]) -> tuple[Sequence[str], Sequence[float]]:
    """The headline quantities, and the range in which their coverage should lie."""
    return settings.get("headline", HEADLINE), settings.get("acceptable", ACCEPTABLE_COVERAGE)


def coverage_of(raw: Outputs) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ``tables`` of one run, with its verdicts."""
    settings = raw["settings.json"]
    headline, (low, high) = headline_of(settings)
    coverage, histograms = tables(raw["ranks.csv"], settings["ranked_draws"], headline)
    coverage["headline"] = coverage["model"].isin([GENERATING, "averaged"])
    coverage["acceptable"] = coverage["estimate"].between(low, high).where(coverage["headline"])
    coverage["uneven"] = coverage["uniform_p"] < FALSE_ALARM / len(coverage)
    return coverage, histograms


def counts(raw: Outputs) -> dict[str, int]:
    """A fit that did not converge is ranked all the same. One that failed has no ranks."""
    fits, planned = raw["fits.csv"], raw["settings.json"]["data_sets"]
    failed = int((~fits["data_set"].isin(raw["ranks.csv"]["data_set"])).sum())
    return {
        "planned": sum(planned.values()) if isinstance(planned, dict) else planned,
        "data_sets": len(fits),
        "not_converged": int((~fits["converged"]).sum()) - failed,
        "failed": failed,
    }


def summarise_commands(runs: Mapping[str, Outputs]) -> Outputs:
    """The runs of several commands, by name. With none, there are no tables."""
    found = {name: coverage_of(raw) for name, raw in runs.items()}
    commands: dict[str, Any] = {}
    for name, raw in runs.items():
        main = found[name][0].query("headline")
        commands[name] = counts(raw) | {
            "refused": raw["fits.csv"]["refused_before"].sum(),
            "coverage": dict(zip(main["quantity"], main["estimate"], strict=True)),
            "outside": [row.quantity for row in main.itertuples() if not row.acceptable],
            "settings": raw["settings.json"],
        }
    outputs: Outputs = {"numbers.json": {"commands": commands}}
    for index, file in enumerate(["coverage.csv", "ranks.csv"] if found else []):
        parts = {name: each[index] for name, each in found.items()}
        outputs[file] = pd.concat(parts, names=["command"]).reset_index("command")
    return outputs


def selection(fits: pd.DataFrame) -> dict[str, Any]:
    """If the evidences are right, the constant model's mean probability is its share of the data
    sets, overall and in each band of that probability. Bayes factors of 1 would pass overall."""
    probability, constant = expit(fits["log_bf_constant"]), fits["model"] == "constant"
    chosen, by_model = fits["selected"] == "weibull", probability.groupby(constant)
    bands = np.searchsorted(PROBABILITY_BANDS, probability)
    return {
        "constant_share": constant.mean(),
        "constant_probability": probability.mean(),
        # The design fixes how many data sets each model makes.
        "constant_probability_error": np.sqrt(by_model.size() @ by_model.var()) / len(fits),
        "reliability": [
            {"data_sets": len(own), "probability": own.mean(), "share": constant[own.index].mean()}
            for _, own in probability.groupby(bands)
        ],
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
