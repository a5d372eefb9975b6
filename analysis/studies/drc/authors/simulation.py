"""Summaries of the chains that the authors fitted to their four simulated surveys."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.studies.drc.authors import model
from analysis.studies.drc.authors.files import GAMMA, Chain, Survey
from analysis.studies.drc.authors.summaries import convergence, curve, mean_error

Chains = Mapping[tuple[str, float], Chain]

LEVELS = (np.arange(100) + 0.5) / 100  # of the quantiles that stand for a posterior
CURVE_AGES = {
    "foi": np.arange(1, 121) / 2,
    "vaccination_hazard": np.arange(1, 101) / 48,
    "immunity": np.append(np.arange(1, 24) / 12, np.arange(2, 30.5, 0.5)),
    "coverage": model.AGES["vaccination"],
}


def chain_quantiles(chains: Chains, burn_in: int) -> pd.DataFrame:
    """Quantiles of gamma in each of the authors' chains (``subset/gamma``), and in the prior."""
    columns = {
        f"{subset}/{gamma}": np.quantile(chain.draws(burn_in)[GAMMA], LEVELS)
        for (subset, gamma), chain in chains.items()
    }
    return pd.DataFrame(columns | {"prior": model.TABLE_I[GAMMA].quantile(LEVELS)}).round(4)


def chain_curves(chains: Chains, burn_in: int) -> pd.DataFrame:
    """The mean curves of the authors' chains for all three data sets."""
    tables = []
    for gamma, chain in ((key[1], chain) for key, chain in chains.items() if key[0] == "all"):
        values = chain.draws(burn_in)
        shares = model.expected("cases", values, "hazard").mean(axis=0)
        parts = [curve(values, name, ages) for name, ages in CURVE_AGES.items()]
        parts.append(pd.DataFrame({"quantity": "cases", "age": model.YEARS, "estimate": shares}))
        tables.append(pd.concat(parts).assign(gamma=gamma))
    return pd.concat(tables)[["gamma", "quantity", "age", "estimate"]].round(5)


def chain_checks(chains: Chains, surveys: Mapping[float, Survey], burn_in: int) -> pd.DataFrame:
    """For each chain: mean gamma, diagnostics, and our gaps from its stored log densities."""
    rows = []
    for (subset, gamma), chain in chains.items():
        values = chain.draws(burn_in)
        rhat, ess = np.array([convergence(values[name]) for name in model.TABLE_I]).T
        rows.append(
            {"subset": subset, "gamma": gamma, "rows": len(chain)}
            | {"estimate": values[GAMMA].mean(), "estimate_error": mean_error(values[GAMMA])}
            | {"max_rhat": rhat.max(), "min_ess": ess.min()}
            | {"max_autocorrelation_length": (len(chain) - burn_in) / ess.min()}
            | {"likelihood_gap": model.likelihood_gap(chain, surveys[gamma], subset)}
            | {"prior_gap": model.prior_gap(chain, model.TABLE_I)}
        )
    return pd.DataFrame(rows)
