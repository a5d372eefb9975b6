"""From a model's susceptible share to the likelihood of a survey. Shared by every model.

Functions take any leading batch axes, and autograd can differentiate them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import autograd.numpy as anp
import numpy as np
from autograd.extend import defvjp, primitive

from analysis.arrays import Array, namespace
from analysis.errors import InputError, require_between

TINY = 1e-300  # keeps log() finite where a probability underflows
MOST_DESIGN_EFFECT = 1000


@primitive
def _sum_rows(values: Array, row: Array, starts: Array) -> Array:
    return np.add.reduceat(values, starts, axis=-1)


defvjp(_sum_rows, lambda _total, _values, row, _starts: lambda gradient: gradient[..., row])


@dataclass(frozen=True, eq=False)
class AgeQuadrature:
    """Nodes and weights that average a function of age over each row of a survey."""

    ages: Array  # (nodes,), years
    weights: Array  # (nodes,), summing to 1 within a row
    row: Array  # (nodes,), the row of each node
    starts: Array  # (rows,), the first node of each row

    def mean(self, values: Array) -> Array:
        """Average values at the nodes, (..., nodes), over each row, giving (..., rows)."""
        return _sum_rows(values * self.weights, self.row, self.starts)


def age_quadrature(
    age_min: Array,
    age_max: Array,
    breaks: Sequence[float] = (),
    order: int = 4,
    max_width: float = 2.0,
) -> AgeQuadrature:
    """Gauss-Legendre rule with ``order`` nodes a piece, on each ``[age_min, age_max)`` in years.

    Intervals are cut at ``breaks``, where the curve has a kink, and into pieces of at most
    ``max_width``. An exact age (``age_min == age_max``) is one node.
    """
    unit_nodes, unit_weights = np.polynomial.legendre.leggauss(order)
    ages, weights = [], []
    for low, high in zip(age_min, age_max, strict=True):
        if high == low:
            ages.append(np.array([low], float))
            weights.append(np.ones(1))
            continue
        cuts = [low, *sorted({cut for cut in breaks if low < cut < high}), high]
        pieces = [
            np.linspace(a, b, int(np.ceil((b - a) / max_width)), endpoint=False)
            for a, b in pairwise(cuts)
        ]
        edges = np.concatenate([*pieces, [high]])
        half = np.diff(edges)[:, None] / 2
        ages.append((edges[:-1, None] + half * (1 + unit_nodes)).ravel())
        weights.append((half * unit_weights).ravel() / (high - low))
    sizes = np.array([len(nodes) for nodes in ages])
    row = np.repeat(np.arange(len(sizes)), sizes)
    return AgeQuadrature(np.concatenate(ages), np.concatenate(weights), row, sizes.cumsum() - sizes)


def past_maternal(age_min: Array, age_max: Array, maternal: float) -> Array:
    """Which rows, (rows,), are wholly older than ``maternal`` years.

    In the others a positive result may be the mother's antibody, so a likelihood leaves them out.
    """
    return (age_min >= maternal) & (age_max > maternal)


def at_risk_until(ages: Array, maternal: float) -> Array:
    """The end of the time at risk, which starts at ``maternal`` years: max(age, maternal).

    With a cumulative hazard H, the susceptible share is exp(H(maternal) - H(that end)).
    """
    return np.maximum(ages, maternal)


class BinomialCounts(NamedTuple):
    """People who tested positive and negative, each (rows,), and the accuracy of the test."""

    positive: Array
    negative: Array
    sensitivity: float
    specificity: float

    def log_likelihood(self, susceptible: Array) -> Array:
        """Of each row, (..., rows), from its susceptible share S, with no binomial coefficient.

        It works from P(negative), because 1 - P(positive) loses all precision when S is near 0.
        """
        xp = anp if (library := namespace(susceptible)) is np else library
        no = _negative_share(susceptible, self.sensitivity, self.specificity)
        log_yes, log_no = (xp.log(xp.maximum(share, TINY)) for share in (1 - no, no))
        return self.positive * log_yes + self.negative * log_no


def _negative_share(susceptible: Array, sensitivity: float, specificity: float) -> Array:
    return 1 - sensitivity + (sensitivity + specificity - 1) * susceptible


@dataclass(frozen=True)
class Observation:
    """The test and the survey design that stand between immunity and the counts."""

    sensitivity: float = 1.0
    specificity: float = 1.0
    design_effect: float = 1.0  # as the user states it; fits.observed applies it

    def __post_init__(self) -> None:
        for name in ("sensitivity", "specificity"):
            if not 0 < getattr(self, name) <= 1:
                raise InputError(
                    f"--{name} is {getattr(self, name):g}. Give a share above 0 and at most 1, "
                    "such as 0.95 for 95%."
                )
        if self.sensitivity + self.specificity <= 1:
            raise InputError(
                "--sensitivity and --specificity must add up to more than 1: "
                "otherwise the test is no better than chance."
            )
        require_between("design_effect", self.design_effect, 1, MOST_DESIGN_EFFECT, "a ratio")

    def describe(self) -> str:
        return (
            f"The test has sensitivity {self.sensitivity:g} and specificity {self.specificity:g}, "
            f"taken as known. The stated design effect is {self.design_effect:g}."
        )

    def negative_share(self, susceptible: Array) -> Array:
        """P(tests negative) = specificity S + (1 - sensitivity) (1 - S)."""
        return _negative_share(susceptible, self.sensitivity, self.specificity)

    def positive_share(self, susceptible: Array) -> Array:
        """P(tests positive) = sensitivity (1 - S) + (1 - specificity) S."""
        return 1 - self.negative_share(susceptible)

    def immune_share(self, positive: Array) -> Array:
        """The inverse of ``positive_share`` for 1 - S (Rogan and Gladen), kept between 0 and 1."""
        youden = self.sensitivity + self.specificity - 1
        return np.clip((positive - (1 - self.specificity)) / youden, 0, 1)
