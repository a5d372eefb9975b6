"""95% intervals around a maximum of the likelihood.

Wald intervals on the unconstrained scale, where the likelihood is near enough to normal. On a
boundary, or where it is flat, the profile likelihood. A number that is missing has a note.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import autograd
import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array
from analysis.inference.mle import EDGE, FAR, SAME, Likelihood, Optimum, Range, climb, descend

Z = 1.959964
WIDEST = 0.75  # the largest standard error of a logit that a Wald interval may have
WIDEST_LOG = 0.25  # and of a log: beyond it the lower limit of a small rate is too high
NOT_IDENTIFIED = "Not identifiable: the data fit about as well whatever its value."

Function = Callable[[Array], Any]  # (parameters,) -> one number


@dataclass(frozen=True)
class Interval:
    estimate: float
    lower: float = np.nan
    upper: float = np.nan
    note: str = ""


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What the likelihood around ``optimum`` says of the parameters and of functions of them."""

    likelihood: Likelihood
    optimum: Optimum
    # The covariance of the gradient, (parameters, parameters), where the function maximised is not
    # a true log-likelihood. Wald intervals then use the sandwich estimate.
    score_covariance: Array | None = None
    restart: Array | None = None  # typical values, from which a profile of rates is checked

    @cached_property
    def on_boundary(self) -> Array:
        """(parameters,)"""
        bounds, values = self.likelihood.range, self.optimum.values
        return np.minimum(values - bounds.lower, bounds.upper - values) < 100 * EDGE

    @cached_property
    def values(self) -> Array:
        """The estimates, with those on a boundary put exactly on it."""
        bounds, values = self.likelihood.range, self.optimum.values
        nearest = np.where(values - bounds.lower < 100 * EDGE, bounds.lower, bounds.upper)
        return np.where(self.on_boundary, nearest, values)

    @cached_property
    def _information(self) -> Array:
        found = self.likelihood.information(self.optimum.values)
        return np.where(np.isfinite(found), found, 0)

    @cached_property
    def covariance(self) -> Array:
        """Of the natural values, with those on a boundary held there.

        A flat direction gets a huge variance, where a pseudo-inverse would give it none.
        """
        free = np.ix_(~self.on_boundary, ~self.on_boundary)
        size = np.sqrt(np.maximum(np.diag(self._information[free]), 1e-12))
        curvature, axes = np.linalg.eigh(self._information[free] / np.outer(size, size))
        axes = axes / size[:, None]
        covariance = np.zeros_like(self._information)
        covariance[free] = axes / np.maximum(curvature, 1e-10) @ axes.T
        if self.score_covariance is None:
            return covariance
        flat = np.zeros_like(covariance)  # the gradient does not vary along these directions
        flat[free] = axes * np.where(curvature < 1e-6, 1e10, 0) @ axes.T
        return covariance @ self.score_covariance @ covariance + flat

    @cached_property
    def errors(self) -> Array:
        """Standard errors, (parameters,). They are 0 on a boundary."""
        return np.sqrt(np.abs(np.diag(self.covariance)))

    @cached_property
    def regular(self) -> Array:
        """Which parameters a Wald interval suits, (parameters,)."""
        return ~self.on_boundary & _suits_wald(self.values, self.errors, self.likelihood.range)

    def parameters(self) -> list[Interval]:
        """Wald intervals if they suit every parameter, and otherwise profiles for all.

        Beside a parameter on a boundary, the curvature at the optimum misjudges the others too.
        """
        if not self.regular.all():
            return [self.profile(k) for k in range(len(self.values))]
        ends = _wald(self.values, self.errors, self.likelihood.range).T.tolist()
        return [Interval(value, *ends[k]) for k, value in enumerate(self.values.tolist())]

    def normal_draws(self, rng: np.random.Generator, count: int) -> Array:
        """(count, parameters), normal on the unconstrained scale. Every one must be regular."""
        scales, size = self.likelihood.range, len(self.values)
        slope = scales.slope(self.values)
        root = np.linalg.cholesky(self.covariance / np.outer(slope, slope) + 1e-14 * np.eye(size))
        steps = rng.normal(size=(count, size)) @ root.T
        return scales.to_natural(scales.to_unbounded(self.values) + steps)

    def derived(self, quantity: Function, bounds: Range, hints: Sequence[Array] = ()) -> Interval:
        """The interval of a differentiable function of the parameters, which lies in ``bounds``.

        By the delta method, if it and every parameter are regular. Otherwise by its profile, which
        is sought from ``hints`` too: values that fit within Z^2 and may take it far.
        """
        at = self.optimum.values
        estimate, gradient = autograd.value_and_grad(quantity)(at)
        error = np.sqrt(abs(gradient @ self.covariance @ gradient))
        if self.regular.all() and _suits_wald(estimate, error, bounds):
            return Interval(float(estimate), *_wald(estimate, error, bounds).tolist())
        level = self.as_good()
        points = [at, *hints, *(end for k in range(len(at)) for end, _ in self.profile_ends(k))]
        ends = self._reach(quantity, np.array(points), Z**2)
        as_good = self._reach(quantity, level, 0) if np.ptp(level, axis=0).max() > 1e-3 else []
        return _profiled(estimate, ends, (bounds.lower, bounds.upper), as_good)

    @cached_property
    def steps(self) -> Array:
        """How far each parameter can move alone before the likelihood notices, (parameters,)."""
        slope = np.abs(self.likelihood.loss(self.optimum.values)[1]) / 2
        speed = np.maximum(np.sqrt(np.abs(np.diag(self._information))), slope)
        return 1 / np.maximum(speed, 1 / np.maximum(np.abs(self.optimum.values), 0.25))

    def _refit(self, start: Array, box: tuple[Array, Array]) -> tuple[Array, float, Array]:
        """The least -2 log L in ``box``, from a point nearby: its place, value and gradient."""
        likelihood, at = self.likelihood, self.optimum.values
        scale = np.maximum(self.steps, 0.05 * np.abs(start - at))
        point, value, gradient = descend(likelihood.loss, start, box, scale, 1e-4)
        rates = np.isfinite(likelihood.range.lower) & np.isinf(likelihood.range.upper)
        if (rates & ~self.regular).any() and value > self.optimum.minus2_loglik + Z**2 - SAME:
            # Rates may lie along a ridge that spans powers of ten, where such steps stall.
            starts = [point] if self.restart is None else [point, self.restart]
            peaks = [climb(likelihood, start, box) for start in starts]
            point = min(peaks, key=lambda peak: peak.minus2_loglik).values
            value, gradient = likelihood.loss(point)
        return point, value, gradient

    def _profile_end(self, k: int, side: int) -> tuple[Array, float]:
        """Where the profile of parameter ``k`` has risen by Z^2 in -2 log L, or else meets its
        bound: all the values there, and the rise. ``side`` is 0 going down and 1 going up."""
        low, high = (end.copy() for end in self.likelihood.box)
        inside, sign = self.optimum.values, 2 * side - 1
        origin, room = inside[k], abs(self.likelihood.box[side][k] - inside[k])
        if room < 100 * EDGE:
            return inside, 0.0
        step = self.steps[k]
        near, far, distance = 0.0, np.inf, min(Z * np.clip(self.errors[k], step, 3 * step), room)
        for _ in range(60):
            low[k] = high[k] = origin + sign * distance
            point, value, slope = self._refit(inside, (low, high))
            rise = max(value - self.optimum.minus2_loglik, 0)
            if abs(rise - Z**2) < SAME or (rise < Z**2 and distance >= room):
                break
            if rise < Z**2:
                near, inside = distance, point
            else:
                far = distance
            if far - near < 1e-6 * distance:
                return point, Z**2
            # Newton's step on the root of the rise, which is nearly straight.
            with np.errstate(all="ignore"):
                guess = distance + 2 * np.sqrt(rise) * (Z - np.sqrt(rise)) / (sign * slope[k])
            if not near < guess < far:
                guess = (near + far) / 2
            distance = min(guess, 3 * distance, room)
        return point, rise

    @cached_property
    def _ends(self) -> dict[int, list[tuple[Array, float]]]:
        return {}

    def profile_ends(self, k: int) -> list[tuple[Array, float]]:
        """The lower and upper end of a profile: all the values there, and the rise in -2 log L."""
        if k not in self._ends:
            self._ends[k] = [self._profile_end(k, side) for side in (0, 1)]
        return self._ends[k]

    def as_good(self) -> Array:
        """The optimum, then any ends of profiles that fit as well: (points, parameters)."""
        ends = (end for k in np.flatnonzero(~self.regular) for end in self.profile_ends(int(k)))
        return np.array([self.optimum.values, *(point for point, rise in ends if rise < SAME)])

    def profile(self, k: int) -> Interval:
        """The profile-likelihood interval of parameter ``k``."""
        bounds = self.likelihood.range.lower[k], self.likelihood.range.upper[k]
        found = self.profile_ends(k)
        ends = [
            bound if rise < Z**2 - SAME else _limit(lambda values: values[k], point)
            for bound, (point, rise) in zip(bounds, found, strict=True)
        ]
        as_good = [point[k] for point, rise in found if rise < SAME]
        if np.isinf(ends).any():  # it may be running off together with another parameter
            as_good = self.as_good()[:, k].tolist()
        return _profiled(self.values[k], ends, bounds, as_good)

    def _extreme(self, quantity: Function, start: Array, unit: float, rise: float) -> Array:
        """From ``start``, the values that take quantity / unit highest while -2 log L stays within
        ``rise`` of its best."""
        from scipy.optimize import Bounds, minimize  # slow to load, and no sampler needs it

        likelihood, ceiling = self.likelihood, self.optimum.minus2_loglik + rise
        scale = np.minimum(self.steps + np.abs(start - self.optimum.values), np.abs(start) + 0.1)
        point = start

        def room(x: Array) -> float:
            nonlocal point  # the search may end outside the region, so keep its best point inside
            values = np.clip(x * scale, *likelihood.box)
            left = ceiling + 2 * likelihood.log_likelihood(values)
            if left > -SAME and quantity(values) / unit > quantity(point) / unit:
                point = values
            return left

        within = {
            "type": "ineq",
            "fun": room,
            "jac": lambda x: -likelihood.loss(x * scale)[1] * scale,
        }
        with np.errstate(all="ignore"):
            minimize(
                autograd.value_and_grad(lambda x: -anp.arcsinh(quantity(x * scale) / unit)),
                start / scale,
                jac=True,
                method="SLSQP",
                bounds=Bounds(*(end / scale for end in likelihood.box)),
                constraints=within,
                options={"ftol": 1e-5, "maxiter": 30},
            )
        return point

    def _reach(self, quantity: Function, points: Array, rise: float) -> list[float]:
        """The least and greatest ``quantity`` within ``rise``, sought from ``points`` inside it."""
        seen = np.array([quantity(point) for point in points])
        size = float(np.clip(np.ptp(seen), 1e-3 * abs(seen[0]) + 1e-12, abs(seen[0]) + 1))
        ends = []
        for sign in (-1, 1):
            starts = points[np.argsort(-sign * seen, kind="stable")[:3]]
            found = [self._extreme(quantity, start, sign * size, rise) for start in starts]
            ends.append(sign * max(sign * _limit(quantity, point) for point in found))
        return ends


def _limit(quantity: Function, point: Array) -> float:
    """``quantity`` at ``point``, or infinity if it is held back only by where the search stops."""
    value, size = quantity(point), np.abs(point)
    nearer = np.where(size > FAR / 100, point / 2, point)
    endless = size.max() > 0.99 * FAR and abs(value) > 1.1 * abs(quantity(nearer))
    return float(value * np.inf if endless or abs(value) > FAR else value)


def _suits_wald(values: Array, errors: Array, bounds: Range) -> Array:
    limit = np.where(np.isfinite(bounds.upper), WIDEST, WIDEST_LOG)
    widest = np.where(np.isfinite(bounds.lower), limit * bounds.slope(values), FAR / 100)
    return errors < widest


def _wald(values: Array, errors: Array, bounds: Range) -> Array:
    """Lower and upper ends, (2, ...)."""
    with np.errstate(all="ignore"):
        half = Z * errors / bounds.slope(values)
        return bounds.to_natural(bounds.to_unbounded(values) + np.array([-half, half]))


def _profiled(
    estimate: float, ends: list[float], bounds: tuple[float, float], as_good: list[float]
) -> Interval:
    """Word a profile interval. ``as_good`` holds other values that fit as well as ``estimate``."""
    ends = [bounds[0] if ends[0] < bounds[0] + 100 * EDGE else ends[0], ends[1]]
    lower, upper = (float(end) if np.isfinite(end) else np.nan for end in ends)
    if ends[0] == bounds[0] and ends[1] >= bounds[1] - 100 * EDGE:
        return Interval(np.nan, note=NOT_IDENTIFIED)
    note = "Profile-likelihood interval."
    if np.isinf(ends).any():
        note += f" The data give it no {'lower' if np.isnan(lower) else 'upper'} limit."
    width = upper - lower if np.isfinite(ends).all() else abs(estimate) + 1e-3
    runs_off = np.isinf(ends).any() and abs(estimate) > FAR / 100
    if runs_off or np.ptp([estimate, *as_good]) > 0.2 * width + 100 * EDGE:
        return Interval(
            np.nan, lower, upper, f"No estimate: the likelihood has no unique maximum. {note}"
        )
    if estimate in bounds:
        note = f"On the boundary. {note}"
    return Interval(float(estimate), lower, upper, note)
