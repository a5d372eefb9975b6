"""The numbers that the text quotes about our fits to the provinces."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analysis.fits.competing.model import GAMMA
from analysis.fits.competing.remarks import CLOSE_CALL
from analysis.models.competing import risk
from analysis.studies.drc import findings
from analysis.studies.drc.findings import Tables, by_subset
from analysis.studies.drc.monte_carlo import WHOLE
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
        }
    return recovery


def numbers(found: Tables) -> dict[str, Any]:
    checks, ranked, factors = found["diagnostics"], found["rankings"], found["bayes_factors"]
    close = factors[factors["log_bf_constant"].abs() < CLOSE_CALL]
    gaps = (close["log_bf_constant"] - close["log_bf_savage_dickey"]).abs()
    gamma, risks = by_subset(ranked, GAMMA), by_subset(ranked, "risk")
    averaged = by_subset(ranked, f"{GAMMA}_averaged")
    everything = factors.query("subset == 'all'")
    weibull = everything.loc[everything["selected"] == "weibull", "province"]
    inflation = (by_subset(ranked, "risk_without_factor") / risks)["all"][weibull]
    order = ranked.query(f"subset == 'all' and quantity == '{GAMMA}'")
    return {
        "headline": {
            "flagged_fits": int(checks["flagged"].sum()),
            "weibull_provinces": len(weibull),
            "median_vaccine_effectiveness": gamma["all"].median(),
            "median_risk": risks["all"].median(),
        },
        "fits": len(checks),
        "max_rhat": checks["max_rhat"].max(),
        "min_ess": checks["min_ess"].min(),
        "close_calls": len(close),
        "close_calls_with_both_methods": int(gaps.count()),
        "largest_bf_gap": gaps.max(),
        "largest_bf_gap_error": close["log_bf_savage_dickey_error"].max(),
        "median_rank_span": (order["rank_upper"] - order["rank_lower"] + 1).median(),
        "median_rank_span_error": WHOLE,
        "largest_prior_shift": (gamma["all"] - gamma[FLAT_PRIOR]).abs().max(),
        "largest_averaging_shift": (gamma - averaged).abs().max(axis=None),
        "risk_inflation": inflation.median(),
        "risk_ratio": {
            name: findings.risk_ratios(ranked, name).median()
            for name in ("risk", "risk_without_factor")
        },
        "recovery": _recovery(found) if "generating" in found else None,
    }
