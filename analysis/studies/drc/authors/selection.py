"""Savage-Dickey ratios of the constant over the Weibull model, from the authors' chains.

The Weibull term is multiplied by a switch that is uniform on (0, 1), and vanishes with it. The
ratio is the posterior over the prior probability of a small window at zero.
"""

from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.studies.drc.authors.files import Chain
from analysis.studies.drc.authors.summaries import effective_size

NARROW_BIN, WIDE_BIN = 1 / 199, 0.02
# A Gamma(2, 15) height times the switch is exponential with mean 15. A small switch can be offset
# by a large height, so only the product shows that the term is gone. This window on it has the
# same prior probability as the narrow bin on the switch.
HEIGHT_WINDOW = float(-15 * np.log1p(-NARROW_BIN))


def density_ratio(draws: Array, window: float, prior_mass: float) -> tuple[float, float]:
    """The ratio and its Monte Carlo error.

    With no draw in the window the ratio is 0, and the error is the ratio that one independent
    draw in it would give.
    """
    inside = draws < window
    if not inside.any():
        return 0.0, 1 / effective_size(draws) / prior_mass
    error = inside.std() / np.sqrt(effective_size(inside))
    return float(inside.mean() / prior_mass), float(error / prior_mass)


def _supported(ratio: float, error: float, on_height: float, height_error: float) -> str:
    """The model that a chain supports whatever the estimator, or "unsettled"."""
    if ratio - 2 * error > 1 and on_height - 2 * height_error > 1:
        return "constant"
    return "weibull" if on_height == 0 and ratio < 1 else "unsettled"


def ratios(chain: Chain, burn_in: int) -> dict[str, Any]:
    """The ratio by three estimators, the choice by the narrow bin, and how firm that is."""
    switch, height = chain.columns["switch"][burn_in:], chain.draws(burn_in)["foi_height"]
    found = {
        "ratio": density_ratio(switch, NARROW_BIN, NARROW_BIN),
        "ratio_wide_bin": density_ratio(switch, WIDE_BIN, WIDE_BIN),
        "ratio_height": density_ratio(height, HEIGHT_WINDOW, NARROW_BIN),
    }
    row: dict[str, Any] = {}
    for name, (value, error) in found.items():
        row |= {name: value, f"{name}_error": error}
    return row | {
        "least_height": height.min(),
        "switch_ess": effective_size(switch),
        "selected": "constant" if row["ratio"] > 1 else "weibull",
        "supported": _supported(*found["ratio"], *found["ratio_height"]),
    }
