"""Gay's model of joint measles, mumps and rubella results (Yokota 2013, equations 2 to 4).

A cohort is a mixture of the vaccinated and the unvaccinated. Within each, the antigens are
independent. Arrays of seropositivity are (rows, 2, 3): vaccinated then unvaccinated, by antigen.
"""

import numpy as np

from analysis.antigens import STATES
from analysis.arrays import Array
from analysis.models.jets import Jet, variables

POSITIVE = np.array([[sign == "+" for sign in state] for state in STATES])  # (8, 3)
VACCINATED = np.array([[1.0], [0.0]])  # (2, 1): who can seroconvert

_SIGN = np.where(POSITIVE, 1.0, -1.0)
_PAIR_SIGN = _SIGN[:, :, None] * _SIGN[:, None, :] * (1 - np.eye(3))
_THIRD = np.array([[0, 2, 1], [2, 1, 0], [1, 0, 2]])  # the antigen that is not in a pair


def seropositivity(parameters: Array) -> Jet:
    """q = zeta + (1 - zeta) eta if vaccinated, and eta if not.

    ``parameters`` is (rows, 3, 2): each antigen's seroconversion zeta and exposure eta.
    """
    seroconversion, exposure = variables(parameters[:, None])
    return (seroconversion.affine(-VACCINATED, 1.0) * exposure.complement()).complement()


class Mixture:
    """The probabilities of the eight states, p = v prod(q) + (1 - v) prod(eta), and derivatives.

    Derivatives are in each row's own parameters: its coverage v, then the variables of
    ``positive`` for each antigen in turn.
    """

    def __init__(self, coverage: Array, positive: Jet) -> None:
        rows, q = len(coverage), positive.value[:, :, None, :]
        self._positive = positive
        self._share = np.column_stack([coverage, 1 - coverage])
        self._factors = np.where(POSITIVE, q, 1 - q)  # (rows, 2, 8, 3)
        others = self._factors[..., [1, 2, 0]] * self._factors[..., [2, 0, 1]]
        joint = others[..., 0] * self._factors[..., 0]
        self._slopes = others * _SIGN
        self.probability: Array = (self._share[..., None] * joint).sum(axis=1)  # (rows, 8)

        by_status = self._slopes[..., None] * positive.first[:, :, None]
        self._by_status = by_status.reshape(rows, 2, len(STATES), -1)
        mixed = (self._share[..., None, None] * self._by_status).sum(axis=1)
        contrast = (joint[:, 0] - joint[:, 1])[..., None]
        self.jacobian: Array = np.concatenate([contrast, mixed], axis=-1)  # (rows, 8, parameters)

    def _curvature(self, weights: Array) -> Array:
        """The Hessian of sum(weights p) in each row, for weights (rows, 8)."""
        rows, size = len(weights), self.jacobian.shape[-1]
        first, second = self._positive.first, self._positive.second
        mixed = self._share[..., None] * weights[:, None]  # (rows, 2, 8)
        pairs = np.einsum("rsk,rskde->rsde", mixed, self._factors[..., _THIRD] * _PAIR_SIGN)
        blocks = pairs[:, :, :, None, :, None] * first[..., None, None] * first[:, :, None, None]
        blocks = blocks.sum(axis=1)  # (rows, 3, variables, 3, variables)
        own = np.einsum("rsk,rskd->rsd", mixed, self._slopes)[..., None, None] * second
        blocks[:, range(3), :, range(3)] += own.sum(axis=1).swapaxes(0, 1)

        hessian = np.zeros((rows, size, size))
        hessian[:, 1:, 1:] = blocks.reshape(rows, size - 1, size - 1)
        contrast = self._by_status[:, 0] - self._by_status[:, 1]
        hessian[:, 0, 1:] = hessian[:, 1:, 0] = (weights[:, None] @ contrast)[:, 0]
        return hessian

    def minus_log_likelihood(self, counts: Array) -> Jet:
        """-sum(n ln p) of each row, for counts (rows, 8). Infinite where a count is impossible."""
        seen = counts > 0
        impossible = seen & (self.probability < 1e-100)
        p = np.where(seen & ~impossible, self.probability, 1.0)
        value = np.where(impossible.any(axis=1), np.inf, -(counts * np.log(p)).sum(axis=1))
        weights = counts / p
        outer = (self.jacobian * (weights / p)[..., None]).swapaxes(1, 2) @ self.jacobian
        gradient = -(weights[:, None] @ self.jacobian)[:, 0]
        return Jet(value, gradient, outer - self._curvature(weights))
