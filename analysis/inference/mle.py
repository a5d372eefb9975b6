"""Maximum likelihood from several starts, with exact gradients. See also ``intervals``."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import autograd
import numpy as np
from scipy.special import expit, logit

from analysis.arrays import Array
from analysis.errors import CannotFitError

EDGE = 1e-10  # how near to a bound the likelihood is evaluated
FAR = 1e4  # stands for an infinite bound
SAME = 0.01  # optima whose -2 log L are closer than this are one

Loss = Callable[[Array], tuple[float, Array]]  # a value to minimise, and its gradient


@dataclass(frozen=True, eq=False)
class Range:
    """Where values may lie, and the scale (logit, log or plain) on which they are unconstrained.

    Both ends broadcast against the values. A finite ``upper`` needs a finite ``lower``.
    """

    lower: Any = -np.inf
    upper: Any = np.inf

    def _by_scale(self, logistic: Array, logarithmic: Array, plain: Array) -> Array:
        one_sided = np.where(np.isfinite(self.lower), logarithmic, plain)
        return np.where(np.isfinite(self.upper), logistic, one_sided)

    def to_unbounded(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            above = values - self.lower
            return self._by_scale(logit(above / (self.upper - self.lower)), np.log(above), values)

    def to_natural(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            share = (self.upper - self.lower) * expit(points)
            return self._by_scale(self.lower + share, self.lower + np.exp(points), points)

    def slope(self, values: Array) -> Array:
        """The derivative of each value by its unbounded point."""
        with np.errstate(all="ignore"):
            above = values - self.lower
            logistic = above * (self.upper - values) / (self.upper - self.lower)
            return self._by_scale(logistic, above, np.ones_like(above))


@dataclass(frozen=True, eq=False)
class Likelihood:
    """``log_likelihood`` takes natural values, (parameters,), between ``lower`` and ``upper``.

    autograd differentiates it, unless a faster ``value_and_gradient`` is given.
    """

    log_likelihood: Callable[[Array], Any]
    lower: Array  # (parameters,)
    upper: Array
    value_and_gradient: Callable[[Array], tuple[float, Array]] | None = None

    @cached_property
    def range(self) -> Range:
        return Range(np.asarray(self.lower, float), np.asarray(self.upper, float))

    @cached_property
    def box(self) -> tuple[Array, Array]:
        """The least and greatest values that are tried."""
        return np.maximum(self.range.lower + EDGE, -FAR), np.minimum(self.range.upper - EDGE, FAR)

    def loss(self, values: Array) -> tuple[float, Array]:
        """-2 log L and its gradient. It is infinite where either is not a number."""
        derivatives = self.value_and_gradient or autograd.value_and_grad(self.log_likelihood)
        with np.errstate(all="ignore"):
            value, gradient = derivatives(values)
        if not (np.isfinite(value) and np.isfinite(gradient).all()):
            return np.inf, np.zeros(len(values))
        return -2 * float(value), -2 * gradient

    def information(self, values: Array) -> Array:
        """Minus the Hessian of the log-likelihood, (parameters, parameters)."""
        with np.errstate(all="ignore"):
            return -autograd.hessian(self.log_likelihood)(values)


def complex_step(function: Callable[[Array], Array]) -> Loss:
    """Value and exact gradient of an analytic function, (points, parameters) -> (points,).

    For a few parameters, one batch of complex points is ten times as quick as autograd.
    """

    def value_and_gradient(values: Array) -> tuple[float, Array]:
        found = function(values + 1e-30j * np.eye(len(values)))
        return found[0].real, found.imag * 1e30

    return value_and_gradient


@dataclass(frozen=True, eq=False)
class Optimum:
    values: Array  # (parameters,); one on a bound is within EDGE of it
    minus2_loglik: float
    converged: bool  # a fresh search from here gains nothing


def descend(
    loss: Loss, start: Array, box: tuple[Array, Array], scale: Array, gain: float
) -> tuple[Array, float, Array]:
    """A local minimum in ``box``: its place, value and gradient.

    ``scale`` is a typical step in each coordinate. The search ends on a step that gains less than
    ``gain``.
    """
    from scipy.optimize import Bounds, minimize  # slow to load, and no sampler needs it

    start = np.clip(start, *box)
    first, first_gradient = loss(start)
    if not np.isfinite(first):
        return start, first, first_gradient
    best = start, first, first_gradient
    # The first step is the gradient itself, which must not leap into another basin.
    scale = scale / np.sqrt(max(float(np.linalg.norm(first_gradient * scale)), 1))

    def scaled(steps: Array) -> tuple[float, Array]:
        nonlocal best
        point = np.clip(start + steps * scale, *box)
        value, gradient = loss(point) if steps.any() else (first, first_gradient)
        if value < best[1]:
            best = point, value, gradient
        # A line search backs away from a high value, but stalls on an infinite one.
        return min(value, first + 1e6), gradient * scale

    low, high = ((end - start) / scale for end in box)
    options = {"ftol": gain / max(abs(first), 1), "gtol": 1e-7, "maxcor": 30, "maxfun": 3000}
    zero = np.zeros(len(start))
    minimize(scaled, zero, jac=True, method="L-BFGS-B", bounds=Bounds(low, high), options=options)
    return best


def climb(likelihood: Likelihood, start: Array, box: tuple[Array, Array]) -> Optimum:
    """The local maximum within ``box`` that is reached from ``start``."""
    scales = likelihood.range

    def unbounded(point: Array) -> tuple[float, Array]:
        values = scales.to_natural(point)
        value, gradient = likelihood.loss(values)
        return value, gradient * scales.slope(values)

    low, high, point = (scales.to_unbounded(x) for x in (*box, np.clip(start, *box)))
    point, value, _ = descend(unbounded, point, (low, high), np.full(len(point), 0.3), 1e-4)
    values = scales.to_natural(point)
    # Near a bound the unconstrained scale is flat whichever way the likelihood slopes. Finishing on
    # the natural scale puts a value on its bound, or frees it.
    for _ in range(8):
        before, scale = value, 0.1 * np.maximum(scales.slope(values), 0.02)
        values, value, _ = descend(likelihood.loss, values, box, scale, 1e-9)
        if value >= before - 1e-4:
            return Optimum(values, value, converged=True)
    return Optimum(values, value, converged=False)


def maximise(likelihood: Likelihood, starts: Array) -> list[Optimum]:
    """The distinct optima reached from natural values, (starts, parameters), best first."""
    starts = np.atleast_2d(np.asarray(starts, float))
    found = [climb(likelihood, start, likelihood.box) for start in starts]
    optima: list[Optimum] = []
    for each in sorted(found, key=lambda optimum: optimum.minus2_loglik):
        distinct = not optima or each.minus2_loglik > optima[-1].minus2_loglik + SAME
        if distinct and np.isfinite(each.minus2_loglik):
            optima.append(each)
    if not optima:
        raise CannotFitError("The data are impossible under the model at every value tried.")
    return optima


def criteria(minus2_loglik: float, n_parameters: int, n: float) -> dict[str, float]:
    """-2 log L, AIC and BIC. ``n`` counts people, however they were grouped."""
    return {
        "minus2_loglik": minus2_loglik,
        "aic": minus2_loglik + 2 * n_parameters,
        "bic": minus2_loglik + math.log(n) * n_parameters,
    }
