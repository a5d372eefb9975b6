"""Direct estimates beyond a plain share: one standardised by age, and a geometric mean."""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from analysis.arrays import Array
from analysis.inference.design import (
    LEVEL,
    Share,
    degrees_of_freedom,
    share_with_variance,
    total_covariance,
)
from analysis.inputs.surveys import Design, Prevalence


def standardised_share(survey: Prevalence, band: Array, population: Array, stated: float) -> Share:
    """sum_b W_b p_b, for the bands' shares p_b and their shares W_b of the ``population``.

    ``band`` (rows,) is each row's band, and every band has sera. ``stated`` is a design effect.
    The effective size is at most Kish's for the weights that this gives people, since a thin band
    whose results are all alike would otherwise seem to have no variance.
    """
    design = survey.design
    if design is None:
        weight, positive, tested = np.ones(len(band)), survey.positive, survey.tested
    else:
        weight, positive, tested = design.weight, design.counts[:, 0], design.counts.sum(axis=1)
        band = band[design.row]
    total = np.bincount(band, weight * tested)
    shares = np.bincount(band, weight * positive) / total
    weight = weight * (population / population.sum() / total)[band]
    share, people = float(np.average(shares, weights=population).clip(0, 1)), float(tested.sum())
    if design is None:
        variance, degrees = (weight**2 * tested) @ (shares * (1 - shares))[band], people - 1
    else:
        scores = (weight * (positive - tested * shares[band]))[:, None]
        variance = total_covariance(scores, design.cluster, design.cluster_stratum)[0, 0]
        degrees = degrees_of_freedom(design.cluster, design.cluster_stratum)
    kish = float(1 / (weight**2 @ tested))
    found = Share(share, float(np.sqrt(share * (1 - share) / kish)), np.nan, kish)
    if degrees and 0 < share < 1 and variance > 1e-12 / people:
        found = share_with_variance(share, float(variance), people, degrees)
    return replace(found, effective_size=min(found.effective_size, kish)).inflated(stated)


def geometric_mean(
    titre: Array, people: Array, design: Design | None, stated: float
) -> tuple[float, float, float]:
    """exp of the mean log ``titre`` (rows,), and its t interval, which needs two clusters."""
    logs = np.log(titre)
    if design is None:
        mean, size = np.average(logs, weights=people), people.sum()
        degrees = size - 1
        variance = people @ (logs - mean) ** 2 / (size * max(degrees, 1))
    else:
        logs, weight = logs[design.row], design.weight * design.counts[:, 0]
        mean = np.average(logs, weights=weight)
        scores = (weight * (logs - mean) / weight.sum())[:, None]
        variance = total_covariance(scores, design.cluster, design.cluster_stratum)[0, 0]
        degrees = degrees_of_freedom(design.cluster, design.cluster_stratum)
    known = degrees and np.ptp(logs)  # equal titres would give an interval of no width
    half = stdtrit(degrees, (1 + LEVEL) / 2) * np.sqrt(stated * variance) if known else np.nan
    return float(np.exp(mean)), float(np.exp(mean - half)), float(np.exp(mean + half))
