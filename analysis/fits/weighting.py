"""What a survey design does to a fit: weighted counts, and how much less they are worth."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import expit, stdtrit

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.inference.design import degrees_of_freedom, total_covariance
from analysis.inference.intervals import Z
from analysis.inputs.design import FEW_DEGREES
from analysis.inputs.surveys import Design

PART_AGES = (0, 5, 10, 15, np.inf)  # years, as campaigns and reports usually divide them
OVERRATED = 1.25  # times its own effective size, which a part may count for: less may be chance


def record_counts(design: Design) -> Array:
    """Each record's weighted counts, (records, outcomes), scaled to add up to the people."""
    weighted = design.counts * design.weight[:, None]
    return weighted * (design.counts.sum() / weighted.sum())


def row_counts(design: Design, rows: int) -> Array:
    """The same counts added up by row, (rows, outcomes)."""
    return np.column_stack([np.bincount(design.row, x, rows) for x in record_counts(design).T])


def robust_covariance(design: Design, scores: Array) -> Array:
    """The covariance of the sum of the records' ``scores``, (records, p), under the design.

    It is multiplied by (t / z)^2, so that a normal interval allows for there being few clusters.
    """
    degrees = degrees_of_freedom(design.cluster, design.cluster_stratum)
    if not degrees:
        raise CannotFitError(
            "Everyone is in one cluster, so the variance between clusters cannot be estimated. "
            "Join this group to another, or give --design-effect in place of --cluster."
        )
    widening = (stdtrit(degrees, 0.975) / Z) ** 2
    return widening * total_covariance(scores, design.cluster, design.cluster_stratum)


def _trend(counts: Array, ages: Array) -> Array:
    """Each record's share positive, by a lightly penalised logistic regression on log age."""
    logs = np.log(ages + 0.5)
    terms = np.column_stack([np.ones(len(ages)), logs - logs.mean()])
    tested, coefficients = counts.sum(axis=1), np.zeros(2)
    for _ in range(25):
        share = expit(terms @ coefficients)
        information = terms.T * (tested * share * (1 - share)) @ terms + 0.1 * np.eye(2)
        score = terms.T @ (counts[:, 0] - tested * share) - 0.1 * coefficients
        coefficients += np.linalg.solve(information, score)
    return expit(terms @ coefficients)


def _trends(design: Design, counts: Array, ages: Array, years: Array | None) -> tuple[Array, float]:
    """Each record's share by the trend of its survey year, and the factor by which fitting a level
    to each year shrinks the variance between clusters."""
    ages = ages[design.row]
    if years is None:
        return _trend(counts, ages), 1.0
    distinct, year = np.unique(years[design.row], return_inverse=True)
    visits = len(np.unique(design.cluster * len(distinct) + year))
    if visits < 2 * len(distinct):  # too few to tell years from clusters
        return _trend(counts, ages), 1.0
    share = np.empty(len(ages))
    for k in range(len(distinct)):
        share[year == k] = _trend(counts[year == k], ages[year == k])
    return share, (visits - len(distinct)) / (visits - 1)


def design_effect(design: Design, ages: Array, years: Array | None = None) -> float:
    """The variance of the weighted number positive under the design, over its binomial variance.

    Both are taken about a smooth trend in the rows' ``ages`` within each of their ``years``, since
    a fit explains the differences between ages and between years. It is at least 1, and is Kish's
    effect of the weights if all results are alike.
    """
    counts = record_counts(design)
    tested = counts.sum(axis=1)
    if not counts.sum(axis=0).all():
        return float((tested**2 / design.counts.sum(axis=1)).sum() / tested.sum())
    share, shrinkage = _trends(design, counts, ages, years)
    variance = robust_covariance(design, (counts[:, 0] - tested * share)[:, None])[0, 0]
    return max(float(variance / shrinkage / (tested @ (share * (1 - share)))), 1.0)


class Part(NamedTuple):
    """One band of ages in one survey year, which is worth less than the design effect says."""

    ages: tuple[float, float]
    year: float | None
    rows: Array  # a mask of the survey's rows
    people: int
    effective_size: float  # by its own design effect


def overrated_parts(
    design: Design, ages: Array, years: Array | None, effect: float
) -> Iterator[Part]:
    """The parts that would count for too much if all weighted counts were divided by ``effect``.

    A campaign that misses whole villages clusters the results at its own ages alone, and ages that
    were thinly sampled have large weights.
    """
    counted = row_counts(design, len(ages)).sum(axis=1) / effect
    for year in [None] if years is None else np.unique(years).tolist():
        for low, high in pairwise(PART_AGES):
            rows = (low <= ages) & (ages < high) & (year is None or years == year)
            own = design.take(rows)
            if degrees_of_freedom(own.cluster, own.cluster_stratum) >= FEW_DEGREES:
                people = int(own.counts.sum())
                size = people / design_effect(own, ages[rows])
                if counted[rows].sum() > OVERRATED * size:
                    yield Part((low, high), year, rows, people, size)
