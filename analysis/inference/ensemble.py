"""Independent emcee ensembles, with differential evolution and a frozen independence proposal."""

import emcee
import numpy as np

from analysis.arrays import Array
from analysis.inference.mixture import Mixture
from analysis.inference.pilot import Pilot
from analysis.inference.target import Target

ENSEMBLES = 4
WALKERS = 64
JUMP_SHARE = 0.75  # of steps that use the independence proposal


def scatter(target: Target, pilot: Pilot, rng: np.random.Generator) -> Array:
    """Starts of finite density: (ensembles, walkers, dimensions).

    Half of the ensembles start overdispersed, from the proposal. The others start from the pilot's
    importance sample, so that R-hat and ESS feel a region that jumps seldom enter or leave.
    """
    dimensions = pilot.points.shape[1]
    half = ENSEMBLES // 2 * max(WALKERS, 4 * dimensions)
    points = pilot.proposal.draw(rng, 4 * half)
    possible = points[np.isfinite(target.log_posterior(points))]
    weighed = rng.choice(pilot.points, 2 * half, p=pilot.weights)
    starts = [weighed[:half], np.vstack([possible, weighed[half:]])[:half]]
    return np.reshape(starts, (ENSEMBLES, -1, dimensions))


def run_ensembles(
    target: Target,
    proposal: Mixture,
    starts: Array,
    rng: np.random.Generator,
    draws: int,
    thin: int,
) -> Array:
    """Advance each ensemble of ``starts``, giving (ensembles, walkers, draws, dimensions)."""

    def jump(points: Array, random: np.random.RandomState) -> tuple[Array, Array]:
        proposed = proposal.draw(random, len(points))
        here, there = proposal.log_density(np.vstack([points, proposed])).reshape(2, -1)
        return proposed, here - there

    # Not DESnookerMove, which in emcee 3.1.6 does not keep the target distribution.
    moves = [(emcee.moves.MHMove(jump), JUMP_SHARE), (emcee.moves.DEMove(), 1 - JUMP_SHARE)]
    chains = []
    for start in starts:
        sampler = emcee.EnsembleSampler(
            *start.shape, target.log_posterior, moves=moves, vectorize=True
        )
        # emcee takes a seed only inside a State: assigning it to the sampler fails in silence.
        random = np.random.RandomState(rng.integers(2**32))
        state = emcee.State(start, random_state=random.get_state())
        sampler.run_mcmc(state, draws, thin_by=thin, skip_initial_state_check=True)
        chains.append(sampler.get_chain().swapaxes(0, 1))
    return np.array(chains)
