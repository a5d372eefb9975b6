"""Local maxima of a posterior, by multi-start optimisation."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.inference.target import Target

SCREENED = 1000  # prior draws, of which the best become starts
WALL = 1e30  # stands for an impossible point, since a line search cannot use infinity


@dataclass(frozen=True, eq=False)
class Mode:
    point: Array  # (dimensions,)
    log_density: float
    covariance: Array  # of the normal approximation there

    @property
    def log_mass(self) -> float:
        """Laplace's approximation to the evidence near this mode, up to a shared constant."""
        return self.log_density + np.linalg.slogdet(self.covariance)[1] / 2


def climb(target: Target, start: Array) -> tuple[Array, float]:
    """The local maximum reached from ``start``, and its log density."""
    step = 1e-6
    offsets = step * np.vstack([np.zeros(len(start)), np.eye(len(start)), -np.eye(len(start))])

    def loss(point: Array) -> tuple[float, Array]:
        # One batch gives the value and its central differences, for little more than one point.
        values = target.log_posterior(point + offsets)
        if not np.isfinite(values).all():
            return WALL, np.zeros(len(point))
        ahead, behind = values[1:].reshape(2, -1)
        return -values[0], (behind - ahead) / (2 * step)

    options = {"maxfun": 300, "maxcor": 20, "ftol": 1e-11, "gtol": 1e-2}
    found = minimize(loss, start, jac=True, method="L-BFGS-B", options=options)
    return found.x, float(target.log_posterior(found.x[None])[0])


def _covariance(target: Target, point: Array, widest: float) -> Array:
    """The inverse of minus the Hessian, with no variance above ``widest``."""
    step = 1e-3
    rows, columns = step * np.eye(len(point))[:, None], step * np.eye(len(point))[None]
    corners = point + np.stack([rows + columns, rows - columns, columns - rows, -rows - columns])
    values = target.log_posterior(corners.reshape(-1, len(point))).reshape(corners.shape[:-1])
    if not np.isfinite(values).all():
        return step**2 * np.eye(len(point))
    curvature = (values[1] + values[2] - values[0] - values[3]) / (2 * step) ** 2
    precisions, axes = np.linalg.eigh(curvature)
    return axes / np.maximum(np.abs(precisions), 1 / widest) @ axes.T


def find_modes(target: Target, starts: Array, seed: int, prior_starts: int = 6) -> list[Mode]:
    """Distinct modes, highest first, from ``starts`` (points, dimensions) and from the prior.

    The prior alone can miss a narrow mode and settle on a wide, far lower one: ``starts`` should
    be informed by the data.
    """
    draws = target.draw_prior(np.random.default_rng(seed), SCREENED)
    best = np.argsort(-target.log_posterior(draws), kind="stable")[:prior_starts]
    peaks = [climb(target, start) for start in np.vstack([starts, draws[best]])]
    modes: list[Mode] = []
    for point, height in sorted(peaks, key=lambda peak: -peak[1]):
        gaps = ((point - mode.point, mode.covariance) for mode in modes)
        known = any(gap @ np.linalg.solve(covariance, gap) < 0.25 for gap, covariance in gaps)
        if np.isfinite(height) and not known:
            modes.append(Mode(point, height, _covariance(target, point, draws.var(axis=0).max())))
    if not modes:
        raise CannotFitError(
            "The data are impossible at every parameter value tried. Check the priors, and the "
            "units of age."
        )
    return modes
