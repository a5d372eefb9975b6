"""A catalytic model at its optimum, by maximum likelihood or by least squares."""

from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from analysis.arrays import Array
from analysis.fits.catalytic.derived import Derived, derive
from analysis.fits.catalytic.problem import Problem, Solution
from analysis.fits.catalytic.spread import spread_values
from analysis.inference.intervals import Interval, Uncertainty, Z
from analysis.inference.mle import Likelihood, Optimum, Range, complex_step, maximise

SCREENED = 200  # guesses, of which the best become starts
SIGNED = ("foi_slope", "foi_quadratic", "foi_alpha")  # the coefficients that may be negative
RIVAL = 2.0  # in -2 log L


def _positive(problem: Problem, log_likelihood: Callable[[Array], Array]) -> Likelihood:
    lower, upper = np.zeros(problem.size), np.full(problem.size, np.inf)
    return Likelihood(log_likelihood, lower, upper, complex_step(log_likelihood))


def _optima(problem: Problem, log_likelihood: Callable[[Array], Array]) -> list[Optimum]:
    size, spread = np.array([(t.size, t.spread) for t in problem.model.typical().values()]).T
    guesses = size * np.exp(spread * np.random.default_rng(0).normal(size=(SCREENED, len(size))))
    with np.errstate(all="ignore"):
        best = np.argsort(-log_likelihood(guesses), kind="stable")[: min(problem.size, 3)]
    return maximise(_positive(problem, log_likelihood), np.vstack([size, guesses[best]]))


def best_values(problem: Problem) -> Array:
    """The maximum of the likelihood, (parameters,)."""
    return _optima(problem, problem.log_likelihood)[0].values


def _by_likelihood(problem: Problem) -> tuple[Uncertainty, dict[str, float], float, list[str]]:
    best, *others = _optima(problem, problem.log_likelihood)
    measures = problem.criteria(best.minus2_loglik)
    warnings = [
        f"The {problem.name} model has a second peak that fits almost as well (-2 log L is "
        f"{gap:.2f} higher), which its intervals may leave out."
        for other in others[:1]
        if (gap := other.minus2_loglik - best.minus2_loglik) < RIVAL
    ]
    around = Uncertainty(_positive(problem, problem.log_likelihood), best)
    return around, measures, measures["aic"], warnings


def _by_least_squares(problem: Problem) -> tuple[Uncertainty, dict[str, float], float, list[str]]:
    """Intervals allow for each row's own binomial variance, by the sandwich estimate."""
    tested = problem.survey.tested / problem.settings.observation.design_effect

    def as_normal(variance: float) -> Callable[[Array], Array]:
        return lambda values: -problem.sum_of_squares(values) / (2 * variance)

    best = _optima(problem, as_normal(float(np.mean(0.25 / tested))))[0]
    squares, fitted = problem.sum_of_squares(best.values), problem.positive_share(best.values)
    steps = 1e-6 * np.maximum(best.values, 1e-3)
    jacobian = (problem.positive_share(best.values + np.diag(steps)) - fitted).T / steps
    variances = np.maximum(fitted * (1 - fitted), 1e-9) / tested
    leverage = (np.linalg.qr(jacobian)[0] ** 2).sum(axis=1)
    # Profiles need one variance for all rows: the largest that bears on any one parameter.
    influence = np.linalg.pinv(jacobian) ** 2 + 1e-300
    variance = np.max(influence @ variances / influence.sum(axis=1))
    around = Uncertainty(
        _positive(problem, as_normal(variance)),
        replace(best, minus2_loglik=squares / variance),
        score_covariance=jacobian.T * variances @ jacobian / variance**2,
    )
    cp = squares + 2 * leverage @ variances
    measures = {"l2_error": np.sqrt(squares), "mallows_cp": cp}
    return around, measures, len(tested) * np.log(cp), []  # on the scale of AIC


def _following(foi: Interval, function: Callable[[Array], Array]) -> Interval:
    """The interval of a quantity that only rises, or only falls, with a constant foi."""
    with np.errstate(divide="ignore"):
        values = function(np.array([[foi.estimate], [foi.lower], [foi.upper], [1e3], [1e-3]]))
    estimate, *ends = np.where(np.isfinite(values), values, np.nan)[:3].tolist()
    lower, upper = ends if values[3] > values[4] else ends[::-1]
    return Interval(estimate, lower, upper, foi.note)


def _intervals(
    problem: Problem, around: Uncertainty, derived: Derived, spread: Array
) -> dict[str, Interval]:
    model = problem.model
    free = dict(zip(model.typical(), around.parameters(), strict=True))
    rise = -2 * around.likelihood.log_likelihood(spread) - around.optimum.minus2_loglik
    inside = spread[rise < Z**2]

    def quantity(name: str) -> Interval:
        if name in free:
            return free[name]
        if problem.name == "constant":
            return _following(free["foi"], derived.functions[name])
        function = derived.functions.get(name, lambda values: model.coefficients(values)[name])
        bounds = Range() if name in SIGNED else Range(0)
        ranked = inside[np.argsort(function(inside))]
        return around.derived(function, bounds, [*ranked[:1], *ranked[-1:]])

    names = [*model.coefficients(around.optimum.values), *derived.functions]
    return {name: quantity(name) for name in names}


def solve(problem: Problem) -> Solution:
    """Random numbers are fixed here, so that no estimate or interval depends on a seed."""
    method = _by_least_squares if problem.settings.method == "lsq" else _by_likelihood
    around, measures, score, warnings = method(problem)
    around = replace(around, restart=np.array([t.size for t in problem.model.typical().values()]))
    name, best = problem.name, around.optimum
    derived = derive(problem, best.values)
    spread = spread_values(around, np.random.default_rng(0))
    intervals = _intervals(problem, around, derived, spread)
    rows = [
        {"model": name, "parameter": key, **asdict(found)}
        | {"note": f"{derived.notes.get(key, '')} {found.note}".strip()}
        for key, found in intervals.items()
    ]
    if unset := [key for key, found in intervals.items() if np.isnan(found.estimate)]:
        simpler = "" if name == "constant" else ", or a simpler model,"
        warnings.append(
            f"In the {name} model the data do not set {', '.join(unset)}. More people at ages "
            f"where many are still negative{simpler} may help."
        )
    if not best.converged:
        warnings.append(f"The search for the best {name} model did not settle. Do not rely on it.")
    return Solution(
        problem,
        rows + derived.withheld(name),
        measures | {"converged": best.converged},
        score,
        values=spread,
        best=best.values,
        as_good=around.as_good(),
        warnings=tuple(warnings),
    )
