"""Sample the models with and without a cycle, and weigh the evidence for each."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.fits.age_time.rows import Rows
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.age_time.targets import AsPublished, Cycle, Likelihood, NoCycle
from analysis.inference.diagnostics import Limits
from analysis.inference.evidence import Estimate, bridge
from analysis.inference.sampling import sample
from analysis.inference.target import Posterior
from analysis.inference.tempering import Plan, temper
from analysis.models.age_time import Force
from analysis.models.cells import CellQuadrature, LikelihoodEstimator
from analysis.seeds import derive_seed

LEAST_ORDER, MOST_ORDER = 4, 16  # quadrature nodes a year
QUADRATURE_ERROR = 0.05  # the spread of the log-likelihood's error that is let pass
SHOWN = 2000  # draws behind fitted values and curves


@dataclass(frozen=True, eq=False)
class Sampled:
    posterior: Posterior
    force: Force  # a spread of the draws
    log_evidence: Estimate
    order: int
    quadrature_error: float


def quadrature_likelihood(rows: Rows, settings: Settings, order: int) -> Likelihood:
    cells, positive, tested = rows.training()
    rule, test = CellQuadrature(cells, np.array(settings.breaks), order), settings.observation
    return lambda force: test.log_likelihood(rule.susceptible(force), positive, tested).sum(axis=1)


def _quadrature_error(rows: Rows, settings: Settings, order: int, force: Force) -> float:
    """How unevenly twice the nodes would reweigh the draws: an error shared by all is harmless."""
    few = force[::10]
    coarse, fine = (quadrature_likelihood(rows, settings, n)(few) for n in (order, 2 * order))
    return float(np.std(fine - coarse))


def run_as_published(
    rows: Rows,
    settings: Settings,
    run: PseudoMarginal,
    seed: int,
    likelihood: Likelihood | None = None,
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


def _sample(
    rows: Rows, settings: Settings, seed: int, coordinates: NoCycle | Cycle, order: int
) -> Sampled:
    """Sample with ``order`` nodes, and again with more if the draws show that they are needed."""
    likelihood = quadrature_likelihood(rows, settings, order)
    target = coordinates.target(likelihood)
    posterior = sample(target, coordinates.starts(likelihood), seed, Limits(settings.ess))
    force = coordinates.force(posterior.pick_points(SHOWN))
    error = _quadrature_error(rows, settings, order, force)
    if error > QUADRATURE_ERROR and order < MOST_ORDER:
        return _sample(rows, settings, seed, coordinates, min(2 * order, MOST_ORDER))
    evidence = bridge(target, posterior, derive_seed(seed, "evidence"))
    return Sampled(posterior, force, evidence, order, error)


def sample_no_cycle(rows: Rows, settings: Settings, seed: int) -> Sampled:
    return _sample(rows, settings, seed, NoCycle(settings), LEAST_ORDER)


def sample_cycle(rows: Rows, settings: Settings, seed: int) -> Sampled:
    if not settings.pseudo_marginal:
        cells, _, tested = rows.training()
        cycle = Cycle(settings, cells, tested)
        # Enough nodes for all but the prior's fastest waves, which fewer would alias.
        order = np.clip(2 + math.ceil(cycle.frequency_quantile(0.99) / 4), LEAST_ORDER, 8)
        return _sample(rows, settings, seed, cycle, int(order))
    posterior = run_as_published(rows, settings, settings.pseudo_marginal, seed)
    published = AsPublished(settings)
    force = published.force(posterior.pick_points(SHOWN))
    # Bridge sampling needs the likelihood itself, not an estimate.
    target = published.target(quadrature_likelihood(rows, settings, MOST_ORDER))
    evidence = bridge(target, posterior, derive_seed(seed, "evidence"))
    return Sampled(posterior, force, evidence, MOST_ORDER, 0.0)
