"""Independent Metropolis-Hastings chains, which mostly jump to draws from a frozen proposal.

A jump does not depend on where a chain is, so those of a sweep are evaluated in one batch.
"""

import math

import numpy as np

from analysis.arrays import Array
from analysis.inference.pilot import Drawn, Pilot
from analysis.inference.target import Target

GROUPS, GROUP_SIZE = 4, 32  # of chains; R-hat compares the groups
JUMPS = 9  # in a sweep, which ends with one step of a random walk


def _scatter(target: Target, pilot: Pilot, rng: np.random.Generator) -> Array:
    """Starts of finite density, (chains, dimensions).

    Half of the groups start overdispersed, from the proposal. The others start from the pilot's
    importance sample, so that R-hat and ESS feel a region that jumps seldom enter or leave.
    """
    half = GROUPS // 2 * GROUP_SIZE
    points = pilot.proposal.draw(rng, 2 * half)
    possible = points[np.isfinite(target.log_posterior(points))]
    weighed = rng.choice(pilot.points, 2 * half, p=pilot.weights)
    return np.vstack([weighed[:half], np.vstack([possible, weighed[half:]])[:half]])


class Chains:
    """A state is a row of its point, its log posterior, and its log weight, which is the log
    posterior less the log density of the proposal."""

    def __init__(self, target: Target, pilot: Pilot, rng: np.random.Generator) -> None:
        self.target, self.proposal, self.rng = target, pilot.proposal, rng
        self.states = self._evaluate(_scatter(target, pilot, rng))
        self._offered: list[Array] = []

    def _evaluate(self, points: Array) -> Array:
        heights = self.target.log_posterior(points)
        return np.column_stack([points, heights, heights - self.proposal.log_density(points)])

    def _offer(self, proposed: Array, column: int) -> Array:
        """A jump is accepted by the ratio of weights, and a symmetric step by that of heights."""
        gain = proposed[:, column] - self.states[:, column]
        accepted = gain > -self.rng.standard_exponential(len(gain))
        self.states = np.where(accepted[:, None], proposed, self.states)
        return self.states

    def _sweep(self) -> list[Array]:
        count, dimensions = len(self.states), self.states.shape[1] - 2
        jumps = self._evaluate(self.proposal.draw(self.rng, JUMPS * count))
        self._offered.append(jumps)
        visited = [self._offer(each, -1) for each in jumps.reshape(JUMPS, count, -1)]
        steps = 2 / math.sqrt(dimensions) * self.proposal.steps(self.rng, count)
        return [*visited, self._offer(self._evaluate(self.states[:, :-2] + steps), -2)]

    def advance(self, sweeps: int) -> Array:
        """The states after each move, (chains, moves, dimensions + 2)."""
        return np.stack([state for _ in range(sweeps) for state in self._sweep()], axis=1)

    def offered(self) -> tuple[Drawn, Array]:
        """Every jump proposed so far, which is an importance sample, and its log weights."""
        jumps = np.vstack(self._offered)
        return Drawn(self.proposal, jumps[:, :-2], jumps[:, -2]), jumps[:, -1]
