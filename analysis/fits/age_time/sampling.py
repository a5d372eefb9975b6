"""The paper's own sampler for the cycle model, which works on an estimated likelihood."""

import numpy as np

from analysis.fits.age_time.model import constant_model
from analysis.fits.age_time.rows import Rows
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.age_time.targets import AsPublished, LogLikelihood
from analysis.fits.engine.sampled import Sampler, jumping_chains
from analysis.inference.diagnostics import Limits
from analysis.inference.target import Posterior
from analysis.inference.tempering import Plan, temper
from analysis.models.lexis import LikelihoodEstimator
from analysis.seeds import derive_seed


def quadrature_likelihood(rows: Rows, settings: Settings, order: int) -> LogLikelihood:
    """The log-likelihood of any force of infection, with ``order`` nodes a year."""
    return constant_model(rows, settings).on(~rows.held_out, order).log_likelihood


def run_as_published(
    rows: Rows,
    settings: Settings,
    run: PseudoMarginal,
    seed: int,
    likelihood: LogLikelihood | None = None,
) -> Posterior:
    """Algorithm 2 as printed, from the prior: on equation 10's estimate, or ``likelihood``."""
    rng, coordinates = np.random.default_rng(derive_seed(seed, "estimates")), AsPublished(settings)
    target = coordinates.target(
        likelihood
        or LikelihoodEstimator(
            *rows.training(), run.draws, rng, run.smooth_edges, settings.observation
        )
    )
    steps = run.iterations - run.burn_in
    plan = Plan(run.temperatures, run.replicas, run.burn_in, steps, steps, plain=True)
    starts = target.draw_prior(rng, run.temperatures * run.replicas)
    return temper(target, starts, seed, Limits(settings.ess), plan, [starts.shape[1] - 1])


def cycle_sampler(rows: Rows, settings: Settings) -> Sampler:
    """The engine's usual sampler, unless the settings ask for the paper's."""
    if (run := settings.pseudo_marginal) is None:
        return jumping_chains
    return lambda _model, seed, _limits: run_as_published(rows, settings, run, seed)
