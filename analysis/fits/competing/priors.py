"""Priors of the competing-rates model. Its authors give them in months; these are in years."""

from collections.abc import Mapping
from typing import Any

from analysis.errors import InputError
from analysis.inference.priors import Beta, Exponential, Gamma, Prior, parse_priors

MONTH = 1 / 12

# Table I of Sampson and Ferrari's draft.
WIDE: dict[str, Prior] = {
    "vaccine_effectiveness": Beta(16, 5),
    "foi_constant": Exponential(0.02 / MONTH),  # ours: theirs is flat
    # Their Gamma(2, 15) height times their Uniform(0, 1) switch is exactly this.
    "foi_height": Exponential(15),
    "foi_shape": Gamma(2, 5),
    "foi_scale": Gamma(2, 500 * MONTH),
    "vaccination_height": Gamma(2, 15),
    "vaccination_shape": Gamma(2, 5),
    "vaccination_scale": Gamma(2, 500 * MONTH),
}
# The prior and the limits that their chains show: github.com/lmaesampson/CompetingRates at 0aba344.
BOUNDED: dict[str, Prior] = WIDE | {
    "foi_scale": Gamma(1.6, 200 * MONTH, lower=10 * MONTH, upper=400 * MONTH),
    "vaccination_scale": Gamma(2, 500 * MONTH, upper=100 * MONTH),
}
NAMED = {"bounded": BOUNDED, "wide": WIDE}


def resolve_priors(priors: str | Mapping[str, Any]) -> dict[str, Prior]:
    """A named set, or ``bounded`` with the entries of a priors file in place of its own."""
    if not isinstance(priors, str):
        return parse_priors(priors, BOUNDED)
    if priors not in NAMED:
        raise InputError(f"--priors is {priors!r}. Give bounded, wide or the path of a YAML file.")
    return dict(NAMED[priors])
