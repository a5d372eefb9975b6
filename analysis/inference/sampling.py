"""From a target to a diagnosed posterior: modes, a pilot, chains, longer runs, then tempering."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import softmax

from analysis.arrays import Array
from analysis.inference.approximation import TOLERANCE, Checkpoints
from analysis.inference.chains import GROUPS, Chains
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.mixture import blend
from analysis.inference.modes import find_modes
from analysis.inference.pilot import Pilot, around, draw_round, learn_proposal
from analysis.inference.target import Posterior, Straightened, Target, Weights
from analysis.inference.tempering import Plan, temper
from analysis.seeds import derive_seed

WARMUP, SWEEPS = 1, 8  # sweeps of the shortest run
ATTEMPTS = 5  # each with a better proposal than the last
USUAL_ESS = 2000  # what the shortest run gives with a fair proposal
LONGEST = 4  # an attempt is at most this many times as long as USUAL_ESS suggests
NEGLECTED = 0.01  # the share of a posterior that may lie where chains stick for half of their run
PATIENCE = 512  # sweeps that the last two attempts may take, if only NEGLECTED is missed
ROUGH = 0.5  # modes and pilot are repeated if their approximation distorted more than this


def _prepare(
    target: Target, starts: Array, seed: int, rng: np.random.Generator
) -> tuple[Pilot, int, float]:
    """A pilot, the coarsest approximation that is close enough, and its error in log evidence."""
    level, exact, pilot = 0, len(target.approximations), None
    while True:
        rough = target.approximated(level)
        anchors = around(find_modes(rough, starts, seed))
        source = blend([(0.7, pilot.proposal), (0.3, anchors)]) if pilot else anchors
        pilot = learn_proposal(rough, anchors, draw_round(rough, source, rng), rng)
        if level == exact:
            return pilot, level, 0.0
        check = Checkpoints(target, pilot.proposal, rng)
        error, offset = check.distortion(level)
        usable = error < ROUGH
        while error > TOLERANCE:
            level += 1
            error, offset = (0.0, 0.0) if level == exact else check.distortion(level)
        if usable:
            return pilot, level, offset


def _neglected(log_weights: Array, moves: int) -> float:
    """The posterior's share where a chain would stick for half of ``moves``.

    A chain stays for about as many jumps as its weight is times the mean weight. Such a region
    has too few draws, and R-hat and ESS hardly show it.
    """
    shares = softmax(log_weights)
    return float(shares[shares * len(shares) > moves / 2].sum())


def _attempt(chains: Chains, limits: Limits, longest: int, late: bool) -> tuple[Posterior, bool]:
    """Run until the limits hold, unless that needs over ``longest`` sweeps or the proposal proves
    poor. The flag says whether the limits hold and the proposal covers the posterior."""
    chains.advance(WARMUP)
    states, sweeps = chains.advance(SWEEPS), SWEEPS
    while True:
        points = states[..., :-2].reshape(GROUPS, -1, states.shape[1], states.shape[2] - 2)
        run = assess(chains.target, points, limits, "metropolis", 1)
        weights = Weights(states[..., -1], chains.offered()[1])
        covered = _neglected(weights.proposed, states.shape[1]) < NEGLECTED
        needed = 1.1 * sweeps * limits.shortfall(run.rhat, run.ess)
        if late and run.converged and not covered and 2 * sweeps <= max(longest, PATIENCE):
            # A longer run outlasts the sticking, and costs far less than tempering.
            needed = 2 * sweeps
        elif run.converged or needed > longest:
            return replace(run, weights=weights), run.converged and covered
        more = math.ceil(needed) - sweeps
        states, sweeps = np.hstack([states, chains.advance(more)]), sweeps + more


def _escalate(target: Target, starts: Array, seed: int, limits: Limits) -> Posterior:
    rng = np.random.default_rng(seed)
    pilot, level, offset = _prepare(target, starts, derive_seed(seed, "modes"), rng)
    target, scale = target.approximated(level), math.ceil(limits.ess / USUAL_ESS)
    for attempt in range(1, ATTEMPTS + 1):
        chains = Chains(target, pilot, rng)
        late = attempt >= ATTEMPTS - 1
        run, trusted = _attempt(chains, limits, attempt * LONGEST * scale * SWEEPS, late)
        if trusted or attempt == ATTEMPTS:
            break
        # The failed run teaches the next proposal, and none of its draws is kept.
        pilot = learn_proposal(target, pilot.anchors, chains.offered()[0], rng)
    if not trusted:
        seen = rng.permutation(run.pick_points(10_000))
        plan = Plan(max_steps=scale * Plan.max_steps)
        tempered = temper(target, seen, derive_seed(seed, "tempering"), limits, plan)
        # Chains that met the limits but neglect part of the posterior must not pass as converged.
        runs = [tempered] if run.converged else [tempered, run]
        run = min(runs, key=lambda each: limits.shortfall(each.rhat, each.ess))
    weights = run.weights and Weights(run.weights.visited + offset, run.weights.proposed + offset)
    return replace(run, weights=weights, approximation=level)


def sample(target: Target, starts: Array, seed: int, limits: Limits | None = None) -> Posterior:
    """Sample until ``limits`` hold. If they never do, the result says so in ``converged``.

    ``starts`` (points, dimensions) are data-informed guesses for the mode search.
    """
    shear = target.shear
    run = _escalate(Straightened(target), shear.straighten(starts), seed, limits or Limits())
    points = shear.restore(run.points.reshape(-1, starts.shape[1]))
    return replace(run, points=points.reshape(run.points.shape))
