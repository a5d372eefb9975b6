"""What the province chains show of how they were run: their priors, limits and terms."""

from typing import Any

import numpy as np
from scipy import stats

from analysis.arrays import Array
from analysis.models import competing
from analysis.studies.drc.authors import model
from analysis.studies.drc.authors.files import Chain
from analysis.studies.drc.authors.provinces import Chains

LEAST_FOI_SCALE = 10  # months, as in the bounded priors
LARGE_TERM = {"share": 0.99, "age": 5}  # a Weibull term that alone would infect so many by then


def large_term(chain: Chain, burn_in: int) -> tuple[float, float]:
    """The share of draws whose stored Weibull term is large, and their loss of log-likelihood.

    The loss is against the mean of the other draws. It is near 0 if the term is not in the fit.
    """
    values = Chain("weibull", chain.columns).draws(burn_in) | {"foi_constant": np.zeros(1)}
    hazard = competing.cumulative_foi(values, np.array([LARGE_TERM["age"]]))[:, 0]
    large, fit = -np.expm1(-hazard) > LARGE_TERM["share"], chain.columns["log_likelihood"][burn_in:]
    return float(large.mean()), float(fit[~large].mean() - fit[large].mean())


def _distance(probabilities: Array) -> float:
    """The Kolmogorov distance of draws from a distribution, given its probability below each."""
    middles = (np.arange(len(probabilities)) + 0.5) / len(probabilities)
    return float(np.abs(np.sort(probabilities) - middles).max())


def chain_checks(chains: Chains, burn_in: int) -> dict[str, Any]:
    priors = model.TABLE_I | {"foi_scale": model.PROVINCE_FOI_SCALE}
    sera = [chain for (_, subset, _), chain in chains.items() if subset == "serology"]
    weibull = [chain for chain in chains.values() if chain.model == "weibull"]

    def column(name: str, among: list[Chain] | None = None) -> list[Array]:
        return [chain.columns[name][burn_in:] for chain in among or chains.values()]

    shares, losses = np.transpose([large_term(chain, burn_in) for chain in sera])
    factors = zip(column("switch", weibull), column("foi_height", weibull), strict=True)
    foi_scale, doses = model.PROVINCE_FOI_SCALE, model.VACCINATION_SCALE
    under = stats.gamma(foi_scale.shape, scale=foi_scale.scale).cdf
    dosed = stats.gamma(doses.shape, scale=doses.scale).cdf
    unused_scales = np.concatenate(column("foi_scale", sera))
    return {
        "chains": len(chains),
        "prior_gap": max(model.prior_gap(chain, priors) for chain in chains.values()),
        "table_i_gap": min(model.prior_gap(chain, model.TABLE_I) for chain in chains.values()),
        "foi_scale_prior": foi_scale.describe(),
        "least_foi_scale": min(map(np.min, column("foi_scale"))),
        "largest_foi_scale": max(map(np.max, column("foi_scale"))),
        "largest_vaccination_scale": max(map(np.max, column("vaccination_scale"))),
        "foi_scale_limit": {
            "months": LEAST_FOI_SCALE,
            "chains_under": sum(int(x.min() < LEAST_FOI_SCALE) for x in column("foi_scale")),
            "serology_least": unused_scales.min(),
            "serology_expected_under": len(unused_scales) * under(LEAST_FOI_SCALE),
        },
        "switch_height_correlation": np.median([np.corrcoef(np.log(x))[0, 1] for x in factors]),
        "serology_switch_from_uniform": max(map(_distance, column("switch", sera))),
        "serology_large_term": LARGE_TERM
        | {"least_share_of_draws": shares.min(), "largest_gap": np.abs(losses).max()},
        "serology_vaccination_scale_from_prior": min(
            _distance(dosed(x) / dosed(doses.upper)) for x in column("vaccination_scale", sera)
        ),
    }
