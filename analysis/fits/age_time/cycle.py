"""What the draws say of the cycle, whose length has no mean and whose phase has no order."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.age_time.targets import TURN
from analysis.fits.quantities import summarise
from analysis.inference.target import Posterior

BIN, BANDWIDTH = 0.005, 0.06  # of the density estimate, in ln(years)
PROMINENCE = 0.9  # of a mode over its valley, in ln(density); lower bumps come and go with the seed
LEAST_SHARE = 0.02  # of the posterior, for a mode to be reported
RIVAL_SHARE = 0.1


def with_phase(posterior: Posterior) -> Posterior:
    """Join the phase's cosine and sine into the angle, with the worse of their diagnostics."""
    draws, rhat, ess = dict(posterior.draws), dict(posterior.rhat), dict(posterior.ess)
    draws["phase"] = np.arctan2(draws.pop("sin_phase"), draws.pop("cos_phase")) % TURN
    rhat["phase"] = max(rhat.pop("sin_phase"), rhat.pop("cos_phase"))
    ess["phase"] = min(ess.pop("sin_phase"), ess.pop("cos_phase"))
    return replace(posterior, draws=draws, rhat=rhat, ess=ess)


def circular_summary(angles: Array) -> dict[str, float]:
    """The circular mean, and the 95% arc around it, whose ends may pass 0 or 2 pi."""
    mean = float(np.angle(np.exp(1j * angles).mean()) % TURN)
    return summarise(mean + (angles - mean + np.pi) % TURN - np.pi) | {"estimate": mean}


def cycle_modes(cycle_years: Array) -> pd.DataFrame:
    """Each peak of the density of the cycle's length, and the share of draws around it."""
    from scipy.ndimage import gaussian_filter1d  # slow to load, and only a whole fit needs them
    from scipy.signal import find_peaks

    logs = np.log(cycle_years.ravel())
    edges = np.arange(logs.min() - 5 * BANDWIDTH, logs.max() + 5 * BANDWIDTH, BIN)
    counts, years = np.histogram(logs, edges)[0], np.exp(edges[:-1] + BIN / 2)
    density = gaussian_filter1d(counts.astype(float), BANDWIDTH / BIN) / years
    peaks, _ = find_peaks(np.log(density + 1e-300), prominence=PROMINENCE)
    valleys = [a + density[a:b].argmin() for a, b in pairwise(peaks)]
    share = np.add.reduceat(counts, [0, *valleys]) / counts.sum()
    modes = pd.DataFrame({"cycle_years": years[peaks], "share": share})
    return modes[share >= LEAST_SHARE].reset_index(drop=True)


def is_trend(median: float, span: float) -> bool:
    """Whether surveys over ``span`` years see under half of a wave of that median length."""
    return median > 2 * span


def cycle_warnings(
    cycle_years: Array, modes: pd.DataFrame, repeated: Collection[str], span: float
) -> list[str]:
    """Reasons not to read the fitted wave as a cycle, when the surveys cover ``span`` years."""
    if {"cycle_years", "angular_frequency"} & set(repeated):
        return ["The cycle's length only repeats its prior: the data say next to nothing about it."]
    warnings = []
    if is_trend(median := float(np.median(cycle_years)), span):
        warnings.append(
            f"The fitted wave is a trend, not a cycle: its median length is {median:.0f} years, "
            f"and the surveys cover {span:.0f}. Nothing shows that it repeats, and mean_foi "
            "averages over years that were not observed."
        )
    elif median > span:
        warnings.append(
            f"The surveys cover {span:.0f} years, less than one cycle (median {median:.1f} years), "
            "so they do not show it repeating."
        )
    if len(rivals := modes[modes["share"] >= RIVAL_SHARE]) > 1:
        lengths = ", ".join(f"{years:.1f} years ({share:.0%})" for years, share in rivals.values)
        warnings.append(f"Several cycle lengths fit the data, and the median hides it: {lengths}.")
    return warnings
