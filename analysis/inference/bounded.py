"""Newton's method inside bounds, for likelihoods with an exact Hessian and many boundary estimates.

``mle`` needs only a gradient. With a cheap Hessian and a hundred parameters these steps reach the
same optimum in a small share of the time, which pays for wide searches and for profiles. A bound is
reached exactly, and left again when the gradient says so.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg.lapack import dposv

from analysis.arrays import Array
from analysis.inference.intervals import Z
from analysis.inference.mle import SAME

# Minus the log-likelihood at a point (parameters,), with its gradient and Hessian.
Objective = Callable[[Array], tuple[float, Array, Array]]

MOST_STEPS = 500
_FLAT = 1e-9  # the least curvature that a direction is given


@dataclass(frozen=True, eq=False)
class Point:
    x: Array
    value: float
    gradient: Array
    hessian: Array
    converged: bool = False


@dataclass(frozen=True, eq=False)
class Bounded:
    """An objective on ``lower <= x <= upper``. Equal bounds hold a parameter fixed."""

    objective: Objective
    lower: Array
    upper: Array

    def at(self, x: Array) -> Point:
        x = np.clip(x, self.lower, self.upper)
        return Point(x, *self.objective(x))

    def holding(self, index: int, value: float) -> "Bounded":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[index] = upper[index] = value
        return replace(self, lower=lower, upper=upper)

    def _step(self, point: Point, free: Array, damping: float) -> Array | None:
        """Where the damped Newton step ends, or None if it needs more damping to go downhill."""
        free, end = free.copy(), point.x.copy()
        while free.any():
            end[free] = point.x[free]
            rows = point.hessian[free]
            system = rows[:, free]
            system.flat[:: len(system) + 1] += damping
            _, step, failed = dposv(system, -point.gradient[free] - rows @ (end - point.x))
            if failed:
                return None
            end[free] += step
            crossed = (end < self.lower) | (end > self.upper)
            if not crossed.any():
                break
            # Those that cross a bound stop on it, and the rest are solved for again.
            end, free = np.clip(end, self.lower, self.upper), free & ~crossed
        return end

    def minimise(self, start: Array, tolerance: float = 1e-12) -> Point:
        """The local minimum reached from ``start``, by Levenberg and Marquardt's damped steps."""
        point, damping = self.at(start), 1.0
        for _ in range(MOST_STEPS if np.isfinite(point.value) else 0):
            free = np.where(point.gradient > 0, point.x > self.lower, point.x < self.upper)
            gain = point.gradient**2 / (np.abs(point.hessian.diagonal()) + 1)
            if gain[free].sum() < tolerance:
                return replace(point, converged=True)
            while (end := self._step(point, free, damping)) is None:
                damping = max(5 * damping, 1e-3)
            trial = self.at(end)
            if trial.value <= point.value * (1 + 1e-14):  # a gain can be lost in rounding
                point, damping = trial, max(damping / 8, _FLAT)
            elif damping > 1e30:
                break
            else:
                damping = max(8 * damping, 0.1)
        return point

    def covariance_root(self, point: Point) -> Array:
        """R with covariance R R', from the Hessian of the parameters that are not on a bound.

        A flat direction gets a huge variance, not an infinite or negative one.
        """
        inside = (self.lower < point.x) & (point.x < self.upper)
        curvatures, directions = np.linalg.eigh(point.hessian[np.ix_(inside, inside)])
        root = np.zeros((len(inside), len(curvatures)))
        root[inside] = directions / np.sqrt(np.maximum(curvatures, _FLAT))
        return root

    def profile_limit(
        self, least: float, start: Point, index: int, end: float, restarts: Sequence[Array] = ()
    ) -> float:
        """Follow a parameter from ``start`` towards ``end``, minimising over the others.

        Returns where the 95% profile-likelihood interval stops, or ``end`` if it does not.
        ``least`` is the objective at the optimum. A limit stands once none of the ``restarts``
        leads to a better fit at it, in another valley of the likelihood.
        """
        for _ in range(10):
            limit = self._follow(least, start, index, end)
            if limit == end or not restarts:
                break
            tried = map(self.holding(index, limit).minimise_near, restarts)
            start = min(tried, key=lambda point: point.value)
            if 2 * (start.value - least) > Z**2 - 2 * SAME:
                break
        return limit

    def _follow(self, least: float, start: Point, index: int, end: float) -> float:
        origin, inside = start.x[index], start
        sign, span = np.sign(end - origin), abs(end - origin)
        # The first guess holds the other parameters still, so it errs on the near side.
        slope, curvature = max(sign * start.gradient[index], 0), abs(start.hessian[index, index])
        distance = min(Z**2 / (slope + np.sqrt(slope**2 + curvature * Z**2) + _FLAT), span / 2)
        near, far = 0.0, np.inf
        for _ in range(60):
            value = end if distance == span else origin + sign * distance
            point = self.holding(index, value).minimise_near(inside.x)
            root = np.sqrt(2 * max(point.value - least, 0))
            if root < Z:
                near, inside = distance, point
            else:
                far = distance
            if near == span or far - near < 1e-6:
                break
            # The root of the rise is close to a straight line, which suits Newton's method.
            slope = sign * point.gradient[index]
            move = (Z - root) * root / slope if slope > _FLAT and 0 < root < np.inf else np.inf
            if abs(root - Z) < 2e-3 and near <= distance + move <= min(far, span):
                return origin + sign * (distance + move)
            distance = min(distance + move, span, 4 * distance)
            if not near < distance < far:
                distance = (near + min(far, span)) / 2
        return inside.x[index]

    def minimise_near(self, x: Array, tolerance: float = 1e-6) -> Point:
        """As ``minimise``, from a point at which the data may be impossible."""
        point = self.minimise(x, tolerance)
        if np.isfinite(point.value):
            return point
        # The data may be impossible only while other parameters stay on their bounds.
        margin = 0.01 * np.minimum(self.upper - self.lower, 1)
        return self.minimise(np.clip(x, self.lower + margin, self.upper - margin), tolerance)

    def flattened(self, factor: float) -> "Bounded":
        """The objective divided by ``factor``, which multiplies every variance by it."""

        def objective(x: Array) -> tuple[float, Array, Array]:
            value, gradient, hessian = self.objective(x)
            return value / factor, gradient / factor, hessian / factor

        return replace(self, objective=objective)

    def along(self, weights: Array) -> tuple["Bounded", int]:
        """The same problem with one parameter replaced by ``weights @ x``, and its index.

        The parameters that have a weight must be unbounded.
        """
        index = int(np.abs(weights).argmax())
        back = np.eye(len(weights))
        back[index] = -weights / weights[index]
        back[index, index] = 1 / weights[index]

        def objective(z: Array) -> tuple[float, Array, Array]:
            value, gradient, hessian = self.objective(back @ z)
            return value, gradient @ back, back.T @ hessian @ back

        return replace(self, objective=objective), index
