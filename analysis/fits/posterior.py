"""From a sampled posterior to the rows, draws and warnings of a fit."""

from collections.abc import Container, Iterable, Mapping
from typing import Any

from analysis.arrays import Array
from analysis.fits.quantities import Quantity
from analysis.inference.prior_influence import prior_share
from analysis.inference.target import Posterior

REPEATS_PRIOR = "The estimate only repeats its prior, since these data say little about it."
LEANS_ON_PRIOR = "The interval owes more to the priors than to these data."
MOST_PRIOR_SHARE = 0.5  # of a main result's precision, beyond which it is marked


def with_prior_caveat(
    quantity: Quantity, draws: Mapping[str, Array], log_prior: Array, repeated: Container[str]
) -> Quantity:
    """The quantity, with a caveat if the priors decide it.

    ``log_prior`` is that of each draw, and ``repeated`` are the parameters that repeat their prior.
    """
    if quantity.withheld or quantity.unidentified:
        return quantity
    if quantity.name in repeated or quantity.follows in repeated:
        return quantity.with_caveat(REPEATS_PRIOR)
    if quantity.label and prior_share(draws[quantity.name], log_prior) > MOST_PRIOR_SHARE:
        return quantity.with_caveat(LEANS_ON_PRIOR)
    return quantity


def estimate_rows(
    model: str, posterior: Posterior, quantities: Iterable[Quantity] = ()
) -> list[dict[str, Any]]:
    """One row of the estimates table for each quantity that was sampled or is described."""
    every = {name: Quantity(name) for name in posterior.draws} | {q.name: q for q in quantities}
    rows: list[dict[str, Any]] = []
    for name, quantity in every.items():
        rows.append({"model": model, "parameter": name, "note": quantity.remark})
        if not quantity.withheld:
            rows[-1] |= quantity.summary(posterior.draws[name])
            rows[-1] |= {"rhat": posterior.rhat[name], "ess": posterior.ess[name]}
    return rows


def keyed_draws(model: str, posterior: Posterior) -> dict[str, Array]:
    return {f"{model}/{name}": draws for name, draws in posterior.draws.items()}


def convergence_warnings(model: str, posterior: Posterior) -> tuple[str, ...]:
    """A warning if the sampler missed its limits, and otherwise none."""
    if posterior.converged:
        return ()
    if posterior.divergences:
        return (
            f"Sampling of the {model} model did not converge: it had {posterior.divergences:,} "
            "divergent transition(s), even with smaller steps, so it may have missed part of the "
            "posterior. Do not rely on its estimates. Narrower priors may help.",
        )
    unsettled = max(posterior.rhat, key=lambda name: posterior.rhat[name])
    scarce = min(posterior.ess, key=lambda name: posterior.ess[name])
    return (
        f"Sampling of the {model} model did not converge (R-hat {posterior.rhat[unsettled]:.3f} "
        f"for {unsettled}; {posterior.ess[scarce]:.0f} effective draws of {scarce}). Do not rely "
        "on its estimates. A simpler model, narrower priors or more data may help.",
    )
