"""95% intervals around a maximum of the likelihood.

Wald intervals on the unconstrained scale, where the likelihood is near enough to normal. On a
boundary, or where it is flat, the profile likelihood. A number that is missing has a note.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import autograd
import numpy as np
from scipy.optimize import Bounds, minimize

from analysis.arrays import Array
from analysis.inference.mle import EDGE, FAR, SAME, Likelihood, Optimum, Range, descend

Z = 1.959964
WIDEST = 0.75  # the largest standard error of a log or logit that a Wald interval may have
NOT_IDENTIFIED = "Not identified: the data fit about as well whatever its value."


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

    def parameters(self, profile: bool = True) -> list[Interval]:
        """Every parameter. Without ``profile``, those that are not regular get a note instead."""
        ends = _wald(self.values, self.errors, self.likelihood.range)
        intervals = []
        for k, value in enumerate(self.values.tolist()):
            if self.regular[k]:
                intervals.append(Interval(value, *ends[k]))
            elif profile:
                intervals.append(self.profile(k))
            elif not self._information[k].any():
                intervals.append(Interval(np.nan, note=NOT_IDENTIFIED))
            else:
                reason = "On the boundary" if self.on_boundary[k] else "Barely identified"
                intervals.append(Interval(value, note=f"{reason}, so there is no Wald interval."))
        return intervals

    def derived(
        self, function: Callable[[Array], Array], bounds: Range, profile: bool = False
    ) -> list[Interval]:
        """Intervals for a differentiable function, (parameters,) -> (quantities,), in ``bounds``.

        By the delta method. With ``profile``, for few parameters and scalar bounds, a quantity that
        depends on a parameter that is not regular gets a profile-likelihood interval.
        """
        at = self.optimum.values
        estimates, jacobian = function(at), autograd.jacobian(function)(at)
        errors = np.sqrt(np.abs(np.einsum("qi,ij,qj->q", jacobian, self.covariance, jacobian)))
        ends, suits = _wald(estimates, errors, bounds), _suits_wald(estimates, errors, bounds)
        intervals = []
        for q, estimate in enumerate(estimates.tolist()):
            used = jacobian[q] != 0
            if profile and not (suits[q] and self.regular[used].all()):
                intervals.append(self._profile_of(function, q, bounds))
            elif used.any() and self.on_boundary[used].all():
                intervals.append(Interval(estimate, note="On the boundary: no Wald interval."))
            elif suits[q] or errors[q] < 2 * bounds.slope(estimates)[q]:
                rough = "" if suits[q] else "Poorly determined: the interval is rough."
                intervals.append(Interval(estimate, ends[q][0], ends[q][1], rough))
            else:
                intervals.append(Interval(estimate, note="Barely identified: no Wald interval."))
        return intervals

    @cached_property
    def _steps(self) -> Array:
        """How far each parameter can move alone before the likelihood notices, (parameters,)."""
        slope = np.abs(self.likelihood.loss(self.optimum.values)[1]) / 2
        speed = np.maximum(np.sqrt(np.abs(np.diag(self._information))), slope)
        return 1 / np.maximum(speed, 1 / np.maximum(np.abs(self.optimum.values), 0.25))

    def _profile_end(self, k: int, side: int) -> tuple[Array, float]:
        """Where the profile of parameter ``k`` has risen by Z^2 in -2 log L, or else meets its
        bound: all the values there, and the rise. ``side`` is 0 going down and 1 going up."""
        low, high = (end.copy() for end in self.likelihood.box)
        inside, sign = self.optimum.values, 2 * side - 1
        origin, room = inside[k], abs(self.likelihood.box[side][k] - inside[k])
        if room < 100 * EDGE:
            return inside, 0.0
        step = self._steps[k]
        near, far, distance = 0.0, np.inf, min(Z * np.clip(self.errors[k], step, 3 * step), room)
        for _ in range(60):
            low[k] = high[k] = origin + sign * distance
            scale = np.maximum(self._steps, 0.05 * np.abs(inside - self.optimum.values))
            point, value, slope = descend(self.likelihood.loss, inside, (low, high), scale, 1e-4)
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
        points, rises = zip(*self.profile_ends(k), strict=True)
        ends = [
            bound if rise < Z**2 - SAME else point[k]
            for bound, point, rise in zip(bounds, points, rises, strict=True)
        ]
        runs_off = any(np.isinf(end) and rise < SAME for end, rise in zip(ends, rises, strict=True))
        return _profiled(self.values[k], ends, bounds, runs_off)

    def _profile_of(self, function: Callable[[Array], Array], q: int, bounds: Range) -> Interval:
        """The least and greatest of quantity ``q`` where -2 log L is within Z^2 of its best."""
        at, best = self.optimum.values, self.optimum.minus2_loglik
        profiles = [end for k in range(len(at)) for end in self.profile_ends(k)]
        points = np.array([at, *(point for point, _ in profiles)])
        seen = np.array([function(point)[q] for point in points])
        rises = np.array([0, *(rise for _, rise in profiles)])
        endless = np.abs(points).max(axis=1) > 0.99 * FAR
        quantity = autograd.value_and_grad(lambda values: function(values)[q])

        def extreme(sign: int) -> float:
            first = int(np.nanargmax(sign * seen))
            start, size = points[first], max(abs(seen[first] - seen[0]), 1e-12)
            scale = np.maximum(np.abs(start - at), self._steps)

            def outwards(x: Array) -> tuple[float, Array]:
                value, gradient = quantity(x * scale)
                return -sign * value / size, -sign * gradient * scale / size

            within = {
                "type": "ineq",
                "fun": lambda x: best + Z**2 + 2 * self.likelihood.log_likelihood(x * scale),
                "jac": lambda x: -self.likelihood.loss(x * scale)[1] * scale,
            }
            box = Bounds(*(end / scale for end in self.likelihood.box))
            with np.errstate(all="ignore"):
                found = minimize(
                    outwards,
                    start / scale,
                    jac=True,
                    method="SLSQP",
                    bounds=box,
                    constraints=within,
                    options={"ftol": 1e-4, "maxiter": 30},
                )
                point = np.clip(found.x * scale, *self.likelihood.box)
                allowed = self.likelihood.loss(point)[0] < best + Z**2 + SAME
                value = function(point)[q]
            end = value if allowed and sign * value > sign * seen[first] else seen[first]
            # A quantity that grows with a parameter that has no limit has none either.
            unlimited = abs(end) > 0.99 * FAR or (
                endless[first] and abs(end - seen[0]) > 0.2 * FAR * abs(seen[0]) / np.abs(at).max()
            )
            return sign * np.inf if unlimited else float(end)

        limits = bounds.lower, bounds.upper
        moves = np.abs(seen - seen[0]) > 0.1 * abs(seen[0])
        runs_off = bool((endless & moves & (rises < SAME)).any())
        return _profiled(seen[0], [extreme(-1), extreme(1)], limits, runs_off)


def _suits_wald(values: Array, errors: Array, bounds: Range) -> Array:
    widest = np.where(np.isfinite(bounds.lower), WIDEST * bounds.slope(values), FAR / 100)
    return errors < widest


def _wald(values: Array, errors: Array, bounds: Range) -> list[tuple[float, float]]:
    with np.errstate(all="ignore"):
        points, half = bounds.to_unbounded(values), Z * errors / bounds.slope(values)
        lower, upper = bounds.to_natural(points - half), bounds.to_natural(points + half)
    return list(zip(lower.tolist(), upper.tolist(), strict=True))


def _profiled(
    estimate: float, ends: list[float], bounds: tuple[float, ...], runs_off: bool
) -> Interval:
    """Word a profile interval. It ``runs_off`` if the likelihood is as high at an infinite end."""
    lower, upper = (float(end) if np.isfinite(end) else np.nan for end in ends)
    if ends[0] <= bounds[0] + 100 * EDGE and ends[1] >= bounds[1] - 100 * EDGE:
        return Interval(np.nan, note=NOT_IDENTIFIED)
    if runs_off:
        note = "No estimate: the likelihood has no peak. Any limit is from the profile likelihood."
        return Interval(np.nan, lower, upper, note)
    note = "Profile-likelihood interval."
    if estimate in bounds:
        note = f"On the boundary. {note}"
    if np.isinf(ends).any():
        note += f" The data set no {'lower' if np.isnan(lower) else 'upper'} limit."
    return Interval(float(estimate), lower, upper, note)
