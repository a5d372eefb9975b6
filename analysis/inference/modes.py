"""Local maxima of a posterior, by multi-start optimisation."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.inference.target import Target

SCREENED = 1000  # prior draws, of which the best become starts
FIRST_STEP, LONGEST_STEP = 0.3, 2.0  # in any coordinate, so that a climb stays on its own hill
MOST_STEPS = 300
LEAST_GAIN, ROUGH_GAIN = 1e-7, 1e-4  # of log density, under which a climb ends
CONTENDING = 3.0  # a mode this far under the highest, in log density, may yet overtake it


@dataclass(frozen=True, eq=False)
class Mode:
    point: Array  # (dimensions,)
    log_density: float
    covariance: Array  # of the normal approximation there

    @property
    def log_mass(self) -> float:
        """Laplace's approximation to the evidence near this mode, up to a shared constant."""
        return self.log_density + np.linalg.slogdet(self.covariance)[1] / 2


def _slopes(target: Target, points: Array, rough: bool) -> tuple[Array, Array]:
    """Log densities and their differences, in one batch. With no slope, the density is -inf.

    Differences are central or, at half the cost for a ``rough`` climb, forward.
    """
    step, axes = 1e-6, np.eye(points.shape[1])
    near = points[:, None] + step * np.vstack([0 * axes[:1], axes, *([] if rough else [-axes])])
    values = target.log_posterior(near.reshape(-1, len(axes))).reshape(near.shape[:2])
    smooth = np.isfinite(values).all(axis=1)
    here, ahead, behind = np.split(np.where(smooth[:, None], values, 0), [1, 1 + len(axes)], axis=1)
    slopes = (ahead - here) / step if rough else (ahead - behind) / (2 * step)
    return np.where(smooth, values[:, 0], -np.inf), slopes


def _updated(inverse: Array, moves: Array, changes: Array) -> Array:
    """The BFGS update of inverse Hessians. Where the surface is not concave, steps lengthen."""
    bend = (moves * changes).sum(axis=1)[:, None, None]
    scaled = moves[:, :, None] / np.where(bend > 0, bend, np.inf)
    left = np.eye(moves.shape[1]) - scaled * changes[:, None]
    return np.where(bend > 0, left @ inverse @ left.mT + scaled * moves[:, None], 2 * inverse)


def climb_all(
    target: Target, starts: Array, *, rough: bool = False, covariances: Array | None = None
) -> tuple[Array, Array]:
    """BFGS from every start in step. SciPy's takes one at a time, and a batch costs little more.

    ``covariances``, (starts, dimensions, dimensions), are first guesses of the inverse Hessians.
    """
    points = np.array(starts, float)
    heights, slopes = _slopes(target, points, rough)
    inverse = np.tile(0.1 * np.eye(points.shape[1]), (len(points), 1, 1))
    if covariances is not None:
        inverse[:] = covariances
    reach = np.full(len(points), FIRST_STEP)
    for _ in range(MOST_STEPS):
        moves = np.einsum("nij,nj->ni", inverse, slopes)
        lengths = np.maximum(np.abs(moves).max(axis=1), 1e-300)
        moves *= (np.minimum(reach, lengths) / lengths)[:, None]
        promised = (moves * slopes).sum(axis=1)
        live = np.flatnonzero(promised > (ROUGH_GAIN if rough else LEAST_GAIN))
        if not len(live):
            break
        new_heights, new_slopes = _slopes(target, points[live] + moves[live], rough)
        better = new_heights > heights[live] + 1e-4 * promised[live]
        moved, stayed = live[better], live[~better]
        reach[stayed] = np.abs(moves[stayed]).max(axis=1) / 4
        reach[moved] = np.minimum(3 * reach[moved], LONGEST_STEP)
        inverse[moved] = _updated(inverse[moved], moves[moved], slopes[moved] - new_slopes[better])
        points[moved] += moves[moved]
        heights[moved], slopes[moved] = new_heights[better], new_slopes[better]
    stuck = ~np.isfinite(heights)  # with no slope, though the density may be finite
    if stuck.any():
        heights[stuck] = target.log_posterior(points[stuck])
    return points, heights


def climb(target: Target, start: Array) -> tuple[Array, float]:
    """The local maximum reached from ``start``, and its log density."""
    points, heights = climb_all(target, start[None])
    return points[0], float(heights[0])


def _covariance(target: Target, point: Array, widest: float) -> Array:
    """The inverse of minus the Hessian, with no variance above ``widest``."""
    step, upper = 1e-3, np.triu_indices(len(point))
    rows, columns = (step * np.eye(len(point))[index] for index in upper)
    corners = point + np.stack([rows + columns, rows - columns, columns - rows, -rows - columns])
    values = target.log_posterior(corners.reshape(-1, len(point))).reshape(corners.shape[:-1])
    if not np.isfinite(values).all():
        return step**2 * np.eye(len(point))
    curvature = np.zeros((len(point), len(point)))
    curvature[upper] = (values[1] + values[2] - values[0] - values[3]) / (2 * step) ** 2
    precisions, axes = np.linalg.eigh(curvature, UPLO="U")
    return axes / np.maximum(np.abs(precisions), 1 / widest) @ axes.T


def find_modes(target: Target, starts: Array, seed: int, prior_starts: int = 6) -> list[Mode]:
    """Distinct modes, highest first, from ``starts`` (points, dimensions) and from the prior.

    The prior alone can miss a narrow mode and settle on a wide, far lower one: ``starts`` should
    be informed by the data.
    """
    draws = target.draw_prior(np.random.default_rng(seed), SCREENED)
    if prior_starts:
        best = np.argsort(-target.log_posterior(draws), kind="stable")[:prior_starts]
        starts = np.vstack([starts, draws[best]])
    peaks = zip(*climb_all(target, starts, rough=True), strict=True)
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


def highest_mode(target: Target, starts: Array, seed: int) -> Array:
    """The highest maximum reached from ``starts``. The search uses the coarsest approximation, and
    the last steps use the exact likelihood."""
    modes = find_modes(target.approximated(0), starts, seed, prior_starts=0)
    points = np.array([mode.point for mode in modes])
    heights = target.log_posterior(points)
    near = heights >= heights.max() - CONTENDING
    covariances = np.array([mode.covariance for mode in modes])
    points, heights = climb_all(target, points[near], covariances=covariances[near])
    return points[heights.argmax()]
