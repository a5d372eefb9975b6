"""The numbers that the text quotes about our fits to the provinces."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd

from analysis.fits.competing.model import GAMMA
from analysis.fits.competing.remarks import CLOSE_CALL
from analysis.models.competing import risk
from analysis.studies.drc import findings
from analysis.studies.drc.findings import Tables, by_subset
from analysis.studies.drc.monte_carlo import WHOLE, from_estimates
from analysis.studies.drc.provinces.stand_in import generating_values
from analysis.studies.drc.runs import FLAT_PRIOR


def generating(stand_in: Mapping[str, Any]) -> pd.DataFrame:
    """The values from which the stand-in was drawn."""
    values = {name: generating_values(entry) for name, entry in stand_in["provinces"].items()}
    return pd.DataFrame(
        {
            "province": province,
            "model": "weibull" if "foi_height" in truth else "constant",
            GAMMA: truth[GAMMA],
            "risk": float(risk(truth)),
        }
        for province, truth in values.items()
    )


def _recovery(found: Tables) -> dict[str, Any]:
    """How well the fits to all three streams recover the stand-in's values."""
    truth = found["generating"].set_index("province")
    chosen = found["bayes_factors"].query("subset == 'all'").set_index("province")["selected"]
    recovery: dict[str, Any] = {"models": int(chosen.eq(truth["model"]).sum())}
    ranked = found["rankings"]
    for name, quantity, subset in (
        ("gamma", GAMMA, "all"),
        ("gamma_flat_prior", GAMMA, FLAT_PRIOR),
        ("risk", "risk", "all"),
    ):
        rows = ranked[(ranked["quantity"] == quantity) & (ranked["subset"] == subset)]
        values = truth[quantity][rows["province"]].to_numpy()
        recovery[name] = {
            "covered": int(((rows["lower"] <= values) & (values <= rows["upper"])).sum()),
            "covered_error": WHOLE,
            "mean_bias": (rows["estimate"] - values).mean(),
            "mean_bias_error": (rows["estimate_error"] ** 2).sum() ** 0.5 / len(rows),
        }
    return recovery


def _medians(ranked: pd.DataFrame) -> dict[str, float]:
    return {f"median_{name}": by_subset(ranked, name)["all"].median() for name in (GAMMA, "risk")}


def _shifts(weibull: pd.Series, ranked: pd.DataFrame) -> dict[str, float]:
    """How far the prior, model averaging and the missing factor move the estimates."""
    gamma, averaged = by_subset(ranked, GAMMA), by_subset(ranked, f"{GAMMA}_averaged")
    inflation = (by_subset(ranked, findings.SLIP) / by_subset(ranked, "risk"))["all"][weibull]
    return {
        "largest_prior_shift": (gamma["all"] - gamma[FLAT_PRIOR]).abs().max(),
        "largest_averaging_shift": (gamma - averaged).abs().max(axis=None),
        "risk_inflation": inflation.median(),
    }


def _risk_ratios(ranked: pd.DataFrame) -> dict[str, float]:
    return {name: findings.risk_ratios(ranked, name).median() for name in ("risk", findings.SLIP)}


def numbers(found: Tables) -> dict[str, Any]:
    checks, ranked, factors = found["diagnostics"], found["rankings"], found["bayes_factors"]
    close = factors[factors["log_bf_constant"].abs() < CLOSE_CALL]
    gaps = (close["log_bf_constant"] - close["log_bf_savage_dickey"]).abs()
    everything = factors.query("subset == 'all'")
    weibull = everything.loc[everything["selected"] == "weibull", "province"]
    order = ranked.query(f"subset == 'all' and quantity == '{GAMMA}'")
    return {
        "headline": {
            "flagged_fits": int(checks["flagged"].sum()),
            "weibull_provinces": len(weibull),
            **from_estimates(_medians, ranked),
        },
        "fits": len(checks),
        "max_rhat": checks["max_rhat"].max(),
        "min_ess": checks["min_ess"].min(),
        "close_calls": len(close),
        "close_calls_error": WHOLE,
        "close_calls_with_both_methods": int(gaps.count()),
        "close_calls_with_both_methods_error": WHOLE,
        "largest_bf_gap": gaps.max(),
        "largest_bf_gap_error": close["log_bf_savage_dickey_error"].max(),
        "median_rank_span": (order["rank_upper"] - order["rank_lower"] + 1).median(),
        "median_rank_span_error": WHOLE,
        **from_estimates(partial(_shifts, weibull), ranked),
        "risk_ratio": from_estimates(_risk_ratios, ranked),
        "recovery": _recovery(found) if "generating" in found else None,
    }
