"""A catalytic model's posterior, and its score in leave-one-out cross-validation."""

import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.derived import derive
from analysis.fits.catalytic.problem import DRAWS, Problem, Solution
from analysis.fits.posterior import (
    convergence_warnings,
    estimate_rows,
    keyed_draws,
    repeats_prior,
)
from analysis.inference.diagnostics import Limits
from analysis.inference.loo import PARETO_LIMIT, Loo, psis_loo
from analysis.inference.priors import JointPrior, LogNormal
from analysis.inference.sampling import sample
from analysis.inference.target import Target


def _leave_one_person_out(problem: Problem, values: Array, ess: float) -> Loo:
    """People, not rows, are left out, so a line list and its table of counts score the same."""
    survey, test = problem.survey, problem.settings.observation
    susceptible = problem.susceptible(values)
    shares = np.hstack([test.positive_share(susceptible), test.negative_share(susceptible)])
    counts = np.append(survey.positive, survey.tested - survey.positive) / test.design_effect
    seen = counts > 0
    return psis_loo(np.log(shares[:, seen]), counts[seen], min(ess / len(values), 1))


def solve(problem: Problem, best: Array, seed: int) -> Solution:
    """Sample the posterior. ``best``, (parameters,), is the maximum of the likelihood."""
    name, model = problem.name, problem.model
    prior = JointPrior({key: LogNormal(t.size, t.spread) for key, t in model.typical().items()})
    derived = derive(problem, best)

    def natural(points: Array) -> Array:
        return np.stack(list(prior.to_natural(points).values()), axis=-1)

    def quantities(points: Array) -> dict[str, Array]:
        values = natural(points)
        return model.coefficients(values) | {k: f(values) for k, f in derived.functions.items()}

    target = Target(
        lambda points: problem.log_likelihood(natural(points)),
        prior.log_density,
        prior.draw,
        quantities,
    )
    start = prior.to_unbounded(dict(zip(prior.names, np.maximum(best, 1e-5), strict=True)))
    posterior = sample(target, start, seed, Limits(ess=problem.settings.ess))
    values = natural(posterior.pick_points(DRAWS))
    loo = _leave_one_person_out(problem, values, min(posterior.ess.values()))

    warnings = list(convergence_warnings(name, posterior))
    for column, (key, part) in zip(values.T, prior.priors.items(), strict=True):
        if repeats_prior(column, part):
            warnings.append(
                f"In the {name} model, {key} only repeats its prior: the data say little about it."
            )
    if loo.pareto_k > PARETO_LIMIT:
        warnings.append(
            f"A few people's results sway the {name} model (Pareto k {loo.pareto_k:.2f}, over "
            f"{PARETO_LIMIT}), so its elpd_loo is not reliable. Compare the models by AIC too."
        )
    measures = problem.criteria(-2 * float(problem.log_likelihood(best))) | {
        "converged": posterior.converged,
        "elpd_loo": loo.elpd,
        "p_loo": loo.p_loo,
        "pareto_k": loo.pareto_k,
    }
    return Solution(
        problem,
        estimate_rows(name, posterior, derived.notes) + derived.withheld(name),
        measures,
        score=-2 * loo.elpd,
        values=values,
        warnings=tuple(warnings),
        draws=keyed_draws(name, posterior),
        loo=loo,
    )
