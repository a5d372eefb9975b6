"""A model's posterior, scored by its evidence or by leave-one-out cross-validation."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.fits.engine.model import Function, Model, Values, described, in_blocks
from analysis.fits.engine.solution import PREDICTIVE_DRAWS, Solution
from analysis.fits.posterior import (
    LEANS_ON_PRIOR,
    convergence_warnings,
    estimate_rows,
    with_prior_caveat,
)
from analysis.fits.predictive import posterior_band
from analysis.fits.quantities import Quantity, in_sentence
from analysis.inference.diagnostics import Limits
from analysis.inference.evidence import Estimate, bridge
from analysis.inference.loo import PARETO_LIMIT, Loo, psis_loo
from analysis.inference.mle import criteria
from analysis.inference.modes import climb
from analysis.inference.prior_influence import repeats_prior
from analysis.inference.sampling import sample
from analysis.inference.target import Posterior, without_repeats
from analysis.seeds import derive_seed

CURVE_DRAWS = 2000
PRIOR_CHECK_DRAWS = 20_000

Sampler = Callable[[Model, int, Limits], Posterior]


def jumping_chains(model: Model, seed: int, limits: Limits) -> Posterior:
    """Many short chains with a learned proposal, which need no gradient."""
    return sample(model.target(), model.starting_points, seed, limits)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampled(Solution):
    posterior: Posterior
    repeated: tuple[str, ...]  # the free parameters that repeat their prior
    evidence: Estimate | None = None
    loo: Loo | None = None

    @property
    def size(self) -> int:
        return self.posterior.points[..., 0].size

    def values(self, count: int) -> Values:
        """At most ``count`` draws of the parameters, from across chains and steps."""
        return self.model.coordinates.to_natural(self.posterior.pick_points(count))

    def draws_of(self, function: Function, count: int) -> Array:
        """A function of the parameters at ``count`` draws or, if there are fewer, at them all."""
        natural = self.model.coordinates.to_natural
        points, held = without_repeats(self.posterior.pick_points(count))
        found = in_blocks(lambda block: {"": function(natural(block))}, points)[""]
        return np.repeat(found, held, axis=0)

    def band(self, function: Function) -> Array:
        return posterior_band(self.draws_of(function, CURVE_DRAWS))

    def plausible(self, function: Function, rng: np.random.Generator) -> Array:
        return self.draws_of(function, PREDICTIVE_DRAWS)

    def ties(self, best: Solution) -> bool:
        error = self.against(best).get("elpd_difference_error")
        return error is not None and (self.score - best.score) / 2 < 2 * error

    def against(self, best: Solution) -> dict[str, float]:
        if self.loo and isinstance(best, Sampled) and best.loo:
            return {"elpd_difference_error": self.loo.difference_error(best.loo)}
        return {}


def _least_minus2_loglik(model: Model, posterior: Posterior) -> float:
    """Climb the likelihood from the best draw or start, within the priors' bounds."""
    flat = model.target().flat()
    points = np.vstack([posterior.pick_points(PREDICTIVE_DRAWS), model.starting_points])
    best = flat.approximated(posterior.approximation).log_posterior(points).argmax()
    return -2 * climb(flat, points[best])[1]


def _leave_one_person_out(model: Model, posterior: Posterior) -> Loo:
    """People, not rows, are left out, so a line list and its table of counts score the same."""
    points = posterior.pick_points(PREDICTIVE_DRAWS)
    expected = model.expected(model.coordinates.to_natural(points))
    shares, counts = zip(
        *(rows.outcomes(expected[series]) for series, rows in model.data.items()), strict=True
    )
    seen, efficiency = np.hstack(counts) > 0, min(min(posterior.ess.values()) / len(points), 1)
    return psis_loo(np.log(np.hstack(shares)[:, seen]), np.hstack(counts)[seen], efficiency)


def _marked(model: Model, posterior: Posterior) -> tuple[list[Quantity], list[str]]:
    """The quantities, with a caveat on those that the prior decides, and the free parameters that
    repeat their prior."""
    points = posterior.pick_points(PRIOR_CHECK_DRAWS)
    values, draws = model.coordinates.to_natural(points), posterior.pick(PRIOR_CHECK_DRAWS)
    free, log_prior = model.free(values), model.coordinates.log_density(points)
    repeated = [name for name, prior in model.priors.items() if repeats_prior(free[name], prior)]
    quantities = described(model, values, draws)
    return [with_prior_caveat(each, draws, log_prior, repeated) for each in quantities], repeated


def _prior_doubts(model: Model, quantities: list[Quantity], repeated: list[str]) -> list[str]:
    explained = {each.name for each in quantities if each.unidentified}
    doubts = [model.prior_warning(name) for name in repeated if name not in explained]
    doubts += [
        f"The estimate of {in_sentence(each.label)} owes more to the priors than to these data. "
        "With other priors its interval would be different, so do not report it as measured."
        for each in quantities
        if LEANS_ON_PRIOR in each.caveat
    ]
    return list(filter(None, doubts))


@dataclass(frozen=True)
class Sampling:
    """Posterior means and central intervals. With a survey design, the likelihood is that of the
    weighted counts, scaled to their effective sample size."""

    limits: Limits = field(default_factory=Limits)
    by_evidence: bool = False  # score by the evidence, which needs proper priors, or else by LOO
    maximised: bool = True  # also give the least -2 log L
    sampler: Sampler = jumping_chains

    @property
    def criterion(self) -> str:
        return "the Bayes factor" if self.by_evidence else "leave-one-out cross-validation"

    def solve(self, model: Model, seed: int) -> Sampled:
        posterior = self.sampler(model, seed, self.limits)
        values = model.coordinates.to_natural(posterior.pick_points(CURVE_DRAWS))
        if (finer := model.refined(values)) is not None:
            return self.solve(finer, seed)
        posterior = model.combined(posterior)
        quantities, repeated = _marked(model, posterior)
        withheld = {each.name for each in quantities if each.withheld}
        measures: dict[str, Any] = {}
        if self.maximised:
            measures["minus2_loglik"] = _least_minus2_loglik(model, posterior)
        warnings, evidence, loo = convergence_warnings(model.name, posterior), None, None
        if self.by_evidence:
            evidence = bridge(model.target(), posterior, derive_seed(seed, "bridge"))
            score, cells = -2 * evidence.value, with_error("log_evidence", evidence)
        else:
            loo = _leave_one_person_out(model, posterior)
            score, warnings = -2 * loo.elpd, warnings + _loo_warnings(model.name, loo)
            cells = {"elpd_loo": loo.elpd, "p_loo": loo.p_loo, "pareto_k": loo.pareto_k}
            if self.maximised:
                cells |= criteria(measures["minus2_loglik"], model.n_parameters, model.sample_size)
        return Sampled(
            model=model,
            quantities=quantities,
            estimates=estimate_rows(model.name, posterior, quantities),
            measures=measures | cells,
            score=score,
            converged=posterior.converged,
            draws={name: x for name, x in posterior.draws.items() if name not in withheld},
            warnings=warnings,
            doubts=tuple(_prior_doubts(model, quantities, repeated)),
            posterior=posterior,
            repeated=tuple(repeated),
            evidence=evidence,
            loo=loo,
        )


def with_error(name: str, estimate: Estimate | None) -> dict[str, float]:
    """The cells of a value and of its Monte Carlo error, which are empty without an estimate."""
    value, error = (np.nan, np.nan) if estimate is None else (estimate.value, estimate.error)
    return {name: value, f"{name}_error": error}


def _loo_warnings(model: str, loo: Loo) -> tuple[str, ...]:
    if loo.pareto_k <= PARETO_LIMIT:
        return ()
    return (
        f"A few people's results have great influence on the {model} model (Pareto k "
        f"{loo.pareto_k:.2f}, over {PARETO_LIMIT}), so its elpd_loo is not reliable.",
    )
