"""Adaptive parallel tempering of the likelihood (Miasojedow, Moulines and Vihola 2013).

Rung k targets prior x likelihood^beta_k. The likelihood may be an unbiased, positive estimate:
each state keeps the estimate that it was accepted with, so the cold rung stays exact (Gwiazda,
Miasojedow and Rosińska, Algorithm 2). With one temperature that is pseudo-marginal Metropolis.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.mixture import Mixture, fit_mixture
from analysis.inference.target import Posterior, Target

SWAP_RATE = 0.234
PLAIN_WALK_RATE = 0.1  # near the optimum for a noisy likelihood
SHAPED_WALK_RATE = 0.25
MOST_DRAWS = 64_000  # kept over all replicas; a longer run thins more


@dataclass(frozen=True)
class Plan:
    """The size and form of a run. Its length doubles from ``steps`` until the limits hold."""

    temperatures: int = 8
    replicas: int = 32
    warmup: int = 600
    steps: int = 500
    max_steps: int = 8000
    plain: bool = False  # Algorithm 2 as published, in place of the fast form


class _Ladders:
    """The states of independent ladders, (temperatures, replicas, ...), and Algorithm 2's moves."""

    def __init__(
        self, target: Target, starts: Array, rng: np.random.Generator, periodic: Sequence[int]
    ) -> None:
        self.target, self.rng, self.periodic = target, rng, list(periodic)
        self.points = starts
        self.log_prior, self.log_likelihood = self._evaluate(starts)
        self.log_step = np.full(starts.shape[:2], math.log(0.3))
        # Gaps between temperatures 1 / beta, which start by doubling.
        self.log_gap = np.zeros_like(self.log_step[1:]) + np.arange(len(starts) - 1)[:, None] * 0.7
        self.count = 0

    @property
    def beta(self) -> Array:
        gaps = np.ones(self.log_step.shape)
        gaps[1:] = np.exp(self.log_gap)
        return 1 / gaps.cumsum(axis=0)

    def _evaluate(self, points: Array) -> tuple[Array, Array]:
        prior, likelihood = self.target.log_terms(points.reshape(-1, points.shape[-1]))
        return prior.reshape(points.shape[:2]), likelihood.reshape(points.shape[:2])

    def _accept(self, log_ratio: Array) -> tuple[Array, Array]:
        """Which moves are made, and their probabilities. Two impossible states give NaN: none."""
        chance = np.fmax(np.exp(np.minimum(log_ratio, 0)), 0)
        return self.rng.random(chance.shape) < chance, chance

    def _metropolis(self, proposed: Array, log_hastings: Array | float = 0.0) -> Array:
        prior, likelihood = self._evaluate(proposed)
        with np.errstate(invalid="ignore"):
            gain = prior - self.log_prior + self.beta * (likelihood - self.log_likelihood)
        moved, chance = self._accept(gain + log_hastings)
        self.points = np.where(moved[..., None], proposed, self.points)
        self.log_prior = np.where(moved, prior, self.log_prior)
        self.log_likelihood = np.where(moved, likelihood, self.log_likelihood)
        return chance

    def _walk(self, steps: Array) -> Array:
        proposed = self.points + np.exp(self.log_step)[..., None] * steps
        proposed[..., self.periodic] %= 2 * math.pi
        return self._metropolis(proposed)

    def _swap(self, offered: Array) -> Array:
        """Offer swaps between rungs k and k + 1 where ``offered``; return every pair's chance."""
        beta, likelihood = self.beta, self.log_likelihood
        with np.errstate(invalid="ignore"):
            gain = (beta[:-1] - beta[1:]) * (likelihood[1:] - likelihood[:-1])
        accepted, chance = self._accept(gain)
        rung, replica = np.nonzero(accepted & offered)
        for state in (self.points, self.log_prior, self.log_likelihood):
            state[rung, replica], state[rung + 1, replica] = (
                state[rung + 1, replica],
                state[rung, replica],
            )
        return chance

    def _adapt_gaps(self, change: Array) -> None:
        # Rungs as hot as the prior always swap, and would heat up without end.
        self.log_gap = np.minimum(np.maximum(self.log_gap + change, -10), 30)

    def step(self) -> None:
        """An isotropic walk and one random swap. Adaptation fades, and never stops."""
        self.count += 1
        rate = self.count**-0.6
        chance = self._walk(self.rng.standard_normal(self.points.shape))
        # A hot walk on a periodic coordinate alone is never rejected, hence the cap.
        self.log_step = np.minimum(self.log_step + rate * (chance - PLAIN_WALK_RATE), 10)
        pairs, replicas = self.log_gap.shape
        if pairs:
            offered = np.arange(pairs)[:, None] == self.rng.integers(pairs, size=replicas)
            self._adapt_gaps(rate * offered * (self._swap(offered) - SWAP_RATE))

    def warm_up(self, steps: int) -> None:
        for _ in range(steps):
            self.step()


class _FastLadders(_Ladders):
    """Adds a mixture for each rung, for jumps and shaped walks, and swaps of every other pair.

    Replicas pool their tuning during warm-up. It is then frozen, so they run independently.
    """

    mixtures: Sequence[Mixture] = ()
    tuning = 0  # steps since the last fit, or 0 once frozen

    def _jump(self) -> None:
        proposed, log_hastings = np.empty_like(self.points), np.empty_like(self.log_prior)
        for rung, mixture in enumerate(self.mixtures):
            proposed[rung] = mixture.draw(self.rng, proposed.shape[1])
            both = mixture.log_density(np.vstack([self.points[rung], proposed[rung]]))
            log_hastings[rung] = np.subtract(*both.reshape(2, -1))
        # The mixture's density is not wrapped, so a jump past the seam is refused.
        angles = proposed[..., self.periodic]
        log_hastings[((angles < 0) | (angles >= 2 * math.pi)).any(axis=-1)] = -np.inf
        self._metropolis(proposed, log_hastings)

    def step(self) -> None:
        self.count += 1
        rate = self.tuning**-0.6 if self.tuning else 0.0
        if self.mixtures and self.count % 3:
            self._jump()
        else:
            shaped = [mixture.steps(self.rng, self.points.shape[1]) for mixture in self.mixtures]
            steps = np.array(shaped) if shaped else self.rng.standard_normal(self.points.shape)
            chance = self._walk(steps).mean(axis=1, keepdims=True)
            self.log_step = np.minimum(self.log_step + 3 * rate * (chance - SHAPED_WALK_RATE), 10)
        # Alternating even and odd pairs carries a state along the ladder (Syed et al. 2022).
        chance = self._swap(np.arange(len(self.log_gap))[:, None] % 2 == self.count % 2)
        if self.tuning:
            self._adapt_gaps(rate / 3 * (chance.mean(axis=1, keepdims=True) - 1.5 * SWAP_RATE))
            self.tuning += 1

    def warm_up(self, steps: int) -> None:
        rounds = 5
        for _ in range(rounds):
            self.tuning, visited = 1, []
            for _ in range(max(steps // rounds, 2)):
                self.step()
                visited.append(self.points)
            late = np.concatenate(visited[len(visited) // 3 :], axis=1)
            if not self.mixtures:
                self.log_step[:] = math.log(2 / math.sqrt(late.shape[-1]))
            self.mixtures = [fit_mixture(rung, self.rng, len(rung) / 4) for rung in late]
        self.tuning = 0


def temper(
    target: Target,
    starts: Array,
    seed: int,
    limits: Limits | None = None,
    plan: Plan | None = None,
    periodic: Sequence[int] = (),
) -> Posterior:
    """The cold rung of each replica, as one chain.

    ``starts`` (points, dimensions) are dealt out to the replicas, rung by rung, and reused if too
    few. ``periodic`` lists the coordinates that are angles in [0, 2 pi).
    """
    limits, plan = limits or Limits(), plan or Plan()
    dealt = np.resize(starts, (plan.temperatures, plan.replicas, starts.shape[1])).astype(float)
    form = _Ladders if plan.plain else _FastLadders
    ladders = form(target, dealt, np.random.default_rng(seed), periodic)
    ladders.warm_up(plan.warmup)
    if not np.isfinite(ladders.log_likelihood[0]).any():
        raise CannotFitError("The data are impossible at every parameter value tried.")
    kept: list[Array] = []
    done, goal, thin = 0, plan.steps, 1
    while True:
        while goal * plan.replicas > MOST_DRAWS * thin:
            kept, thin = kept[1::2], 2 * thin
        for step in range(done + 1, goal + 1):
            ladders.step()
            if step % thin == 0:
                kept.append(ladders.points[0].copy())
        posterior = assess(target, np.stack(kept, axis=1)[:, None], limits, "tempering", thin)
        if posterior.converged or goal >= plan.max_steps:
            return posterior
        done, goal = goal, min(2 * goal, plan.max_steps)
