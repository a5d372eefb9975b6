"""From a target to a diagnosed posterior: modes, a pilot, emcee, longer runs, then tempering."""

import math
from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.ensemble import run_ensembles, scatter
from analysis.inference.mixture import blend, fit_mixture
from analysis.inference.modes import find_modes
from analysis.inference.pilot import around, learn_proposal
from analysis.inference.target import Posterior, Straightened, Target
from analysis.inference.tempering import Plan, temper
from analysis.seeds import derive_seed

WARMUP, DRAWS = 20, 80  # kept positions of each walker; a longer run thins more
ATTEMPTS = 3
USUAL_ESS = 2000  # what the shortest run can be relied on for


def _escalate(target: Target, starts: Array, seed: int, limits: Limits) -> Posterior:
    rng = np.random.default_rng(seed)
    anchors = around(find_modes(target, starts, derive_seed(seed, "modes")))
    pilot = learn_proposal(target, anchors, rng)
    proposal, walkers = pilot.proposal, scatter(target, pilot, rng)
    scale, thin = math.ceil(limits.ess / USUAL_ESS), 1
    for _ in range(ATTEMPTS):
        points = run_ensembles(target, proposal, walkers, rng, scale * (WARMUP + DRAWS), thin)
        posterior = assess(target, points[:, :, scale * WARMUP :], limits, "emcee", thin)
        if posterior.converged:
            return posterior
        # The failed run becomes the pilot of a longer one, and none of its draws is kept.
        seen, walkers = posterior.points.reshape(-1, points.shape[-1]), points[:, :, -1]
        refitted = fit_mixture(seen, rng, len(seen) / 10)
        proposal = blend([(0.5, refitted), (0.5, pilot.proposal)])
        thin *= int(np.clip(2 * limits.shortfall(posterior.rhat, posterior.ess), 3, 4))
    plan = Plan(max_steps=scale * Plan.max_steps)
    tempered = temper(target, rng.permutation(seen), derive_seed(seed, "tempering"), limits, plan)
    return min(tempered, posterior, key=lambda run: limits.shortfall(run.rhat, run.ess))


def sample(target: Target, starts: Array, seed: int, limits: Limits | None = None) -> Posterior:
    """Sample until ``limits`` hold. If they never do, the result says so in ``converged``.

    ``starts`` (points, dimensions) are data-informed guesses for the mode search.
    """
    shear = target.shear
    run = _escalate(Straightened(target), shear.straighten(starts), seed, limits or Limits())
    points = shear.restore(run.points.reshape(-1, starts.shape[1]))
    return replace(run, points=points.reshape(run.points.shape))
