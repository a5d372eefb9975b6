"""What a sampler is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from analysis.arrays import Array

LogDensity = Callable[[Array], Array]  # (points, dimensions) -> (points,)


class Reporting(Protocol):
    """Any posterior that names the quantities whose convergence is checked."""

    @property
    def quantities(self) -> Callable[[Array], dict[str, Array]]: ...


def _same(points: Array) -> Array:
    return points


@dataclass(frozen=True)
class Shear:
    """A change of coordinates that keeps volume, and straightens a posterior's curved ridges."""

    straighten: Callable[[Array], Array] = _same  # (points, dimensions) -> the same shape
    restore: Callable[[Array], Array] = _same  # its inverse


@dataclass(frozen=True)
class Target:
    """A posterior on an unbounded scale."""

    log_likelihood: LogDensity
    log_prior: LogDensity  # normalised, with the Jacobian, so that evidences are right
    draw_prior: Callable[[np.random.Generator, int], Array]  # -> (points, dimensions)
    # (points, dimensions) -> {name: (points,)}: what is reported, and so what must converge
    quantities: Callable[[Array], dict[str, Array]]
    shear: Shear = field(default_factory=Shear)  # used inside `sample` and `bridge`
    # Faster forms of the log-likelihood, coarsest first. `sample` checks one before it uses it.
    approximations: tuple[LogDensity, ...] = ()

    def approximated(self, level: int) -> "Target":
        """With that approximation as its likelihood or, past the finest, with the exact one."""
        chosen = (*self.approximations[level:], self.log_likelihood)[0]
        return replace(self, log_likelihood=chosen, approximations=())

    def flat(self) -> "Target":
        """With a flat prior, so that its modes are those of the likelihood."""
        return replace(self, log_prior=lambda points: np.zeros(len(points)))

    def log_terms(self, points: Array) -> tuple[Array, Array]:
        """Log prior and log-likelihood. Where either is not a finite number, it is -inf."""
        # Heavy-tailed proposals overflow now and then, and are simply rejected.
        with np.errstate(all="ignore"):
            prior = self.log_prior(points)
            possible = np.isfinite(prior)
            likelihood = np.full(len(points), -np.inf)
            if possible.any():
                likelihood[possible] = self.log_likelihood(points[possible])
        likelihood[~np.isfinite(likelihood)] = -np.inf
        return np.where(possible, prior, -np.inf), likelihood

    def log_posterior(self, points: Array) -> Array:
        """Log of prior times likelihood, whose integral is the evidence."""
        return np.add(*self.log_terms(points))


class Straightened(Target):
    """The same posterior and evidence as ``target``, in the coordinates of its shear."""

    def __init__(self, target: Target) -> None:
        restore = target.shear.restore

        def restored(density: LogDensity) -> LogDensity:
            return lambda points: density(restore(points))

        super().__init__(
            restored(target.log_likelihood),
            restored(target.log_prior),
            lambda rng, count: target.shear.straighten(target.draw_prior(rng, count)),
            lambda points: target.quantities(restore(points)),
            approximations=tuple(map(restored, target.approximations)),
        )
        self._original = target

    def approximated(self, level: int) -> Target:
        return Straightened(self._original.approximated(level))

    def log_terms(self, points: Array) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):
            return self._original.log_terms(self._original.shear.restore(points))


def evenly_spaced(total: int, count: int) -> Array:
    """At most ``count`` indices, evenly spread over ``range(total)``."""
    return np.linspace(0, total, min(count, total), endpoint=False).astype(int)


def without_repeats(draws: Array) -> tuple[Array, Array]:
    """Draws, (draws, ...), less the repeats that rejections leave, and how long each was held."""
    moved = (draws[1:] != draws[:-1]).any(axis=tuple(range(1, draws.ndim)))
    firsts = np.flatnonzero(np.append(True, moved))
    return draws[firsts], np.diff(firsts, append=len(draws))


@dataclass(frozen=True, eq=False)
class Weights:
    """The log posterior less the log density of a normalised proposal."""

    visited: Array  # at the posterior's draws, (chains, draws)
    proposed: Array  # at independent draws from the proposal, (points,)


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws after warm-up, with their diagnostics."""

    points: Array  # (chains, draws, dimensions), on the unbounded scale
    draws: dict[str, Array]  # the target's quantities, each (chains, draws)
    rhat: dict[str, float]  # rank-normalised, between groups of chains, or between replicas
    ess: dict[str, float]  # bulk
    converged: bool
    sampler: str  # "metropolis", "tempering" or "nuts"
    thin: int = 1  # steps between kept draws
    divergences: int = 0  # of NUTS, after warm-up. A run with any has not converged
    weights: Weights | None = None  # from a sampler that has a proposal
    approximation: int = 0  # the level that was sampled, as `Target.approximated` takes it

    def pick(self, count: int) -> dict[str, Array]:
        """At most ``count`` draws of each quantity, spread over chains and steps."""
        return {name: x.ravel()[evenly_spaced(x.size, count)] for name, x in self.draws.items()}

    def pick_points(self, count: int) -> Array:
        """The same draws as ``pick``, on the unbounded scale: (count, dimensions)."""
        points = self.points.reshape(-1, self.points.shape[-1])
        return points[evenly_spaced(len(points), count)]
