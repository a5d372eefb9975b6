"""The study's tables, from the stored runs of every province."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing.model import CURVE_AGES, GAMMA, curve_draws
from analysis.fits.predictive import curve_rows
from analysis.fits.ranking import rank_groups
from analysis.fits.result import table
from analysis.models.competing import RISK_AGE, risk
from analysis.studies.drc.monte_carlo import rank_errors, summary_errors
from analysis.studies.monte_carlo import close_call

KEYS = ["province", "subset"]
OLDEST_DRAWN = {"immunity": 25, "foi": 25, "coverage": 5, "vaccination_hazard": 5}
CURVES_DRAWN = {"all": list(OLDEST_DRAWN), "vaccination_cases": ["immunity", "foi"]}


@dataclass(frozen=True, eq=False)
class StoredFit:
    """One subset of one province, as the sampling stage stored it."""

    province: str
    subset: str
    models: pd.DataFrame  # indexed by model
    estimates: pd.DataFrame
    draws: Mapping[str, Array]

    @property
    def selected(self) -> str:
        return self.models["selected"].idxmax()

    def of(self, model: str) -> dict[str, Array]:
        """One model's draws, by parameter."""
        keys = (key.split("/") for key in self.draws)
        return {name: self.draws[f"{owner}/{name}"] for owner, name in keys if owner == model}


def _stack(frames: list[tuple[StoredFit, pd.DataFrame]]) -> pd.DataFrame:
    keyed = [rows.assign(province=run.province, subset=run.subset) for run, rows in frames]
    return table(pd.concat(keyed, ignore_index=True), KEYS)


def estimates(runs: list[StoredFit]) -> pd.DataFrame:
    def errors(run: StoredFit) -> pd.DataFrame:
        keys = run.estimates["model"] + "/" + run.estimates["parameter"]
        return pd.DataFrame(summary_errors(run.draws[key]) for key in keys)

    return _stack([(run, run.estimates.join(errors(run))) for run in runs])


def curves(runs: list[StoredFit], form: str) -> pd.DataFrame:
    """The selected model's curves, as far as the figures draw them."""
    ages, frames = CURVE_AGES[max(OLDEST_DRAWN.values()) >= CURVE_AGES], []
    for run in (run for run in runs if run.subset in CURVES_DRAWN):
        values = curve_draws(run.of(run.selected), ages, form)
        for name in CURVES_DRAWN[run.subset]:
            rows = curve_rows(run.selected, name, ages, values[name])
            rows = rows.assign(**summary_errors(values[name]))[ages <= OLDEST_DRAWN[name]]
            frames.append((run, rows.round(5)))
    return _stack(frames).drop(columns=["survey_year", "model"])


def bayes_factors(runs: list[StoredFit], threshold: float) -> pd.DataFrame:
    """Log Bayes factors of constant over weibull, by bridge sampling and by Savage-Dickey.

    The Weibull model is selected where its Bayes factor exceeds ``threshold``.
    """
    rows = _stack(
        [
            (run, run.models.loc[["weibull"]].filter(like="log_bf").assign(selected=run.selected))
            for run in runs
        ]
    )
    margins = rows["log_bf_constant"] + np.log(threshold)
    return rows.assign(selected_error=list(map(close_call, margins, rows["log_bf_constant_error"])))


def diagnostics(runs: list[StoredFit], remarks: pd.DataFrame) -> pd.DataFrame:
    """A row for each posterior, and for each run that failed. Lengths are in steps of a chain."""
    rows = []
    for run in runs:
        for model, fitted in run.models.iterrows():
            own = run.estimates[run.estimates["model"] == model].set_index("parameter")
            rows.append(
                {
                    "province": run.province,
                    "subset": run.subset,
                    "model": model,
                    "flagged": not fitted["converged"],
                    "sampler": fitted["sampler"],
                    "max_rhat": own["rhat"].max(),
                    "min_ess": own["ess"].min(),
                    "gamma_ess": own["ess"].get(GAMMA),
                    "risk_ess": own["ess"]["risk"],
                    "max_autocorrelation_length": fitted["sampler_steps"] / own["ess"].min(),
                }
            )
    failed = remarks[remarks["failed"]].drop(columns="failed")
    rows += failed.assign(flagged=True).to_dict("records")
    return table(rows, KEYS)


def risk_without_factor(draws: Mapping[str, Array]) -> Array:
    """Risk if the Weibull rate lacks its factor shape / scale, with the scale in months."""
    if "foi_height" not in draws:
        return risk(draws)
    constant = draws["foi_constant"] * RISK_AGE
    return constant + (risk(draws) - constant) * 12 * draws["foi_scale"] / draws["foi_shape"]


def _quantities(run: StoredFit) -> Iterator[tuple[str, Array]]:
    selected, averaged = run.of(run.selected), run.of("averaged")
    for name in (GAMMA, "risk"):
        if name in selected:
            yield name, selected[name]
            yield f"{name}_averaged", averaged[name]
    yield "risk_without_factor", risk_without_factor(selected)


def rankings(runs: list[StoredFit]) -> pd.DataFrame:
    """Gamma and risk of the selected model, and averaged, with each province's rank (1 highest)."""
    draws: dict[tuple[str, str], dict[str, Any]] = {}
    for run in runs:
        for quantity, values in _quantities(run):
            draws.setdefault((quantity, run.subset), {})[run.province] = values
    tables = []
    for (quantity, subset), provinces in draws.items():
        ranked = rank_groups(provinces).set_index("group").loc[list(provinces)]
        ranked = rank_errors(ranked, list(provinces.values()))
        tables.append(ranked.assign(quantity=quantity, subset=subset))
    return table(pd.concat(tables).reset_index(names="province"), ["quantity", *KEYS])
