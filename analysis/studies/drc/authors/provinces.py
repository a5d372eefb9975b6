"""Tables of the provinces from the chains that the authors fitted to their records."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.ranking import rank_groups
from analysis.inference.prior_influence import repeats_prior
from analysis.models import competing
from analysis.studies.drc.authors import model, selection
from analysis.studies.drc.authors.files import GAMMA, PREFIXES, PROVINCES, Chain, drafted
from analysis.studies.drc.authors.summaries import convergence, curve, summary

Chains = Mapping[tuple[str, str, str], Chain]
# The rows after burn-in from which the plotted risk is taken: 0, -1, -2 and so on.
PLOTTED_DRAWS = -np.arange(800)
PLOTTED_MONTHS = np.linspace(1, 120, 1000)
INFANCY = np.arange(1, 61) / 12
LIFE = np.concatenate([INFANCY[:24], np.arange(2.25, 10, 0.25), np.arange(10.0, 26)])
CURVE_AGES = {"immunity": LIFE, "foi": LIFE, "coverage": INFANCY, "vaccination_hazard": INFANCY}
CURVES_DRAWN = {"all": tuple(CURVE_AGES), "vaccination_cases": ("immunity", "foi")}


def risk_as_plotted(values: Mapping[str, Array], *, with_weibull: bool = True) -> Array:
    """Risk as the authors' notebook has it: a sum of monthly rates that lack shape / scale.

    The rate is c + height (a / scale)^(shape - 1) exp(-(a / scale)^shape), with a in months.
    """
    step = PLOTTED_MONTHS[1] - PLOTTED_MONTHS[0]
    constant = values["foi_constant"] / 12 * len(PLOTTED_MONTHS) * step
    if "foi_height" not in values or not with_weibull:
        return constant
    monthly = competing.foi({**values, "foi_constant": 0}, PLOTTED_MONTHS / 12) / 12
    return constant + monthly.sum(axis=-1) * step * 12 * values["foi_scale"] / values["foi_shape"]


def estimates(chains: Chains, burn_in: int) -> pd.DataFrame:
    """Mean gamma and median risks under the draft's models, with each province's rank."""
    draws: dict[tuple[str, str], dict[str, Array]] = {}
    for (province, subset), chain in drafted(chains).items():
        values = chain.draws(burn_in)
        last = {name: x[PLOTTED_DRAWS] for name, x in values.items()}
        # The notebook plots Équateur without its Weibull term, also where the draft chooses it.
        plotted = risk_as_plotted(last, with_weibull=province != "equateur")
        found = {GAMMA: values[GAMMA], "risk": competing.risk(values), "risk_as_plotted": plotted}
        for quantity, series in found.items():
            draws.setdefault((subset, quantity), {})[province] = series
    tables = []
    for (subset, quantity), by_province in draws.items():
        rows = pd.DataFrame(
            {"province": province, "subset": subset, "quantity": quantity}
            | summary(series, median=quantity != GAMMA)
            for province, series in by_province.items()
        )
        rows["rank"] = rows["estimate"].rank(ascending=False).astype(int)
        ranks = rank_groups(by_province).set_index("group")
        rows = rows.join(ranks[["rank_lower", "rank_upper", "probability_lowest"]], on="province")
        if quantity == GAMMA:
            prior = model.TABLE_I[GAMMA]
            rows["repeats_prior"] = [repeats_prior(x, prior) for x in by_province.values()]
        tables.append(rows)
    return pd.concat(tables, ignore_index=True)


def curves(chains: Chains, burn_in: int) -> pd.DataFrame:
    """What the draft's Figures 2 and 3 show, with rates per year that have their factor."""
    tables = [
        curve(chain.draws(burn_in), name, CURVE_AGES[name]).assign(province=province, subset=subset)
        for (province, subset), chain in drafted(chains).items()
        for name in CURVES_DRAWN.get(subset, ())
    ]
    return pd.concat(tables).set_index(["province", "subset"]).reset_index().round(4)


def bayes_factors(chains: Chains, burn_in: int) -> pd.DataFrame:
    """The Savage-Dickey ratios of every chain that has a Weibull term, and the draft's choice."""
    return pd.DataFrame(
        {
            "province": key,
            "subset": subset,
            **selection.ratios(chains[key, subset, "weibull"], burn_in),
            "drafted": "constant" if subset in province.constant_in else "weibull",
        }
        for subset in PREFIXES
        for key, province in PROVINCES.items()
    )


def diagnostics(chains: Chains, burn_in: int) -> pd.DataFrame:
    """A row for each chain. Lengths are in stored rows, and the least ESS is over its model."""
    rows = []
    for (province, subset, name), chain in chains.items():
        values = chain.draws(burn_in)
        values["risk"] = competing.risk(values)
        rhat, ess = pd.DataFrame({key: convergence(x) for key, x in values.items()}).to_numpy()
        sizes, kept = dict(zip(values, ess, strict=True)), len(chain) - burn_in
        rows.append(
            {"province": province, "subset": subset, "model": name, "rows": len(chain)}
            | {"kept": kept, "max_rhat": rhat.max(), "min_ess": ess.min()}
            | {"gamma_ess": sizes[GAMMA], "risk_ess": sizes["risk"]}
            | {"max_autocorrelation_length": kept / ess.min()}
        )
    return pd.DataFrame(rows)
