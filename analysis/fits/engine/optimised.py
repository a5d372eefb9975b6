"""A model at its optimum, by maximum likelihood or by least squares.

Random numbers are fixed here, so that no estimate or interval depends on a seed.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

import autograd.numpy as anp
import numpy as np
from scipy.special import ndtr

from analysis.arrays import Array
from analysis.fits.engine.model import Function, Model, Values, described
from analysis.fits.engine.solution import PREDICTIVE_DRAWS, Solution
from analysis.fits.observed import Binomial
from analysis.fits.predictive import interval
from analysis.fits.quantities import Quantity, joined
from analysis.inference.intervals import Interval, Uncertainty, Z
from analysis.inference.mle import (
    EDGE,
    FAR,
    Likelihood,
    Optimum,
    Range,
    complex_step,
    criteria,
    maximise,
)
from analysis.inference.region import extreme_points

SCREENED = 200  # guesses, of which the best become starts
RIVAL = 2.0  # in -2 log L

Objective = Callable[[Array], Array]  # parameter vectors (..., parameters) -> (...)


def named(model: Model, vectors: Array) -> Values:
    """Parameter vectors, (..., parameters), in the form that the model takes."""
    return {name: vectors[..., k] for k, name in enumerate(model.priors)}


def _quantiles(model: Model, levels: Array) -> Array:
    columns = zip(model.priors.values(), np.moveaxis(levels, -1, 0), strict=True)
    return np.stack([prior.quantile(level) for prior, level in columns], axis=-1)


def _typical(model: Model) -> Array:
    return _quantiles(model, np.full(len(model.priors), 0.5))


def _bounded(model: Model, objective: Objective) -> Likelihood:
    lower, upper = np.array([prior.bounds for prior in model.priors.values()]).T
    return Likelihood(objective, lower, upper, complex_step(objective))


def _optima(model: Model, objective: Objective) -> list[Optimum]:
    size = len(model.priors)
    guesses = _quantiles(model, ndtr(np.random.default_rng(0).normal(size=(SCREENED, size))))
    with np.errstate(all="ignore"):
        best = np.argsort(-objective(guesses), kind="stable")[: min(size, 3)]
    return maximise(_bounded(model, objective), np.vstack([_typical(model), guesses[best]]))


def likelihood_optima(model: Model) -> list[Optimum]:
    """The distinct maxima of the likelihood, best first."""
    return _optima(model, lambda vectors: model.log_likelihood(named(model, vectors)))


def _slopes(model: Model, series: str, at: Array) -> tuple[Array, Array]:
    """A series' expected values, (rows,), and their derivatives, (rows, parameters)."""
    found = model.expected(named(model, at + 1e-30j * np.eye(len(at))))[series]
    return found[0].real, found.imag.T * 1e30


def _inflation(information: Array, scores: Array) -> float:
    """The largest ratio of a parameter's sandwich variance to its plain one.

    The expected ``information`` is used, since the observed one means little for a parameter on a
    boundary or along a ridge. ``scores`` is the covariance of the gradient.
    """
    size = np.sqrt(np.maximum(np.diag(information), 1e-100))
    scale = np.outer(size, size)
    inverse = np.linalg.pinv(information / scale, 1e-10, hermitian=True)
    robust = np.diag(inverse @ (scores / scale) @ inverse)
    return float(np.max(robust / np.maximum(np.diag(inverse), 1e-100))) or 1.0


def _inflated(
    model: Model, objective: Objective, best: Optimum, inflation: float, scores: Array | None
) -> Uncertainty:
    """Uncertainty where ``objective`` is no true log-likelihood.

    Wald intervals use the sandwich estimate, from the covariance of its gradient, ``scores``.
    Profiles need one scale for the whole objective, and take ``inflation``.
    """
    return Uncertainty(
        _bounded(model, lambda vectors: objective(vectors) / inflation),
        replace(best, minus2_loglik=best.minus2_loglik / inflation),
        score_covariance=None if scores is None else scores / inflation**2,
    )


def _under_design(model: Model, plain: Uncertainty) -> Uncertainty:
    """The uncertainty of a pseudo-likelihood, which the overall design effect already scales."""
    best, objective = plain.optimum, plain.likelihood.log_likelihood
    at = [(rows, _slopes(model, series, best.values)) for series, rows in model.data.items()]
    scores = np.sum([rows.score_covariance(*found) for rows, found in at], axis=0)
    information = np.sum([rows.information(*found) for rows, found in at], axis=0)
    inflation = _inflation(information, scores)
    if plain.regular.all():
        return _inflated(model, objective, best, inflation, scores)
    # Where results are all alike the residuals vanish, and a sandwich would claim to be exact.
    return _inflated(model, objective, best, max(inflation, 1), None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Optimised(Solution):
    """Bands come from normal draws where Wald intervals suit every parameter. Otherwise they are
    profile-likelihood bands: the extremes of a function over the 95% confidence region."""

    as_good: Array  # (points, parameters): the optimum, then any values that fit as well
    vectors: Array  # (points, parameters): the normal draws, or the region's extreme points
    regular: bool

    def _limits(self, best: Array, found: Array) -> Array:
        lower, upper = interval(found) if self.regular else (found.min(axis=0), found.max(axis=0))
        return np.array([best, np.fmin(lower, best), np.fmax(upper, best)])

    def fitted_band(self, function: Function, plausible: Array) -> Array:
        found = plausible if self.regular else function(named(self.model, self.vectors))
        return self._limits(function(named(self.model, self.as_good[:1]))[0], found)

    def band(self, function: Function) -> Array:
        with np.errstate(all="ignore"):
            best, found = (function(named(self.model, x)) for x in (self.as_good, self.vectors))
            band = self._limits(best[0], found)
        # The search stops just short of a bound, and at FAR where there is none.
        band[np.abs(band) < 100 * EDGE] = 0
        band[np.abs(band) > FAR / 100] = np.nan
        # Where equally good fits disagree, the function is not identifiable.
        band[:, np.ptp(best, axis=0) > 0.1 * np.abs(best[0]) + 1e-3] = np.nan
        return band

    def plausible(self, function: Function, rng: np.random.Generator) -> Array:
        found = function(named(self.model, self.vectors))
        if self.regular:
            return found
        # A split normal on each value, whose central 95% is its profile-likelihood interval.
        best = function(named(self.model, self.as_good[:1]))[0]
        steps = rng.normal(size=(PREDICTIVE_DRAWS, *best.shape)) / Z
        return best + steps * np.where(
            steps > 0, found.max(axis=0) - best, best - found.min(axis=0)
        )


def _following(parameter: Interval, function: Objective, at: Array, k: int) -> Interval:
    """The interval of a quantity that only rises, or only falls, with parameter ``k``."""
    vectors = np.tile(at, (5, 1))
    vectors[:, k] = parameter.estimate, parameter.lower, parameter.upper, 1e3, 1e-3
    with np.errstate(all="ignore"):
        values = function(vectors)
    estimate, *ends = np.where(np.isfinite(values), values, np.nan)[:3].tolist()
    lower, upper = ends if values[3] > values[4] else ends[::-1]
    return Interval(estimate, lower, upper, parameter.note)


def _intervals(
    model: Model, around: Uncertainty, quantities: list[Quantity], vectors: Array
) -> dict[str, Interval]:
    free = dict(zip(model.priors, around.parameters(), strict=True))
    rise = -2 * around.likelihood.log_likelihood(vectors) - around.optimum.minus2_loglik
    inside = vectors[rise < Z**2]

    def interval_of(quantity: Quantity) -> Interval:
        def function(vectors: Array) -> Array:
            return model.quantities(named(model, vectors))[quantity.name]

        if quantity.withheld:
            return Interval(np.nan)
        if quantity.name in free:
            return free[quantity.name]
        if quantity.follows:
            k = list(free).index(quantity.follows)
            return _following(free[quantity.follows], function, around.optimum.values, k)
        bounds = Range() if quantity.signed else Range(0, 1 if quantity.share else np.inf)
        ranked = inside[np.argsort(function(inside))] if len(inside) else inside
        return around.derived(function, bounds, [*ranked[:1], *ranked[-1:]])

    return {quantity.name: interval_of(quantity) for quantity in quantities}


def _band_vectors(model: Model, around: Uncertainty) -> Array:
    rng = np.random.default_rng(0)
    if around.regular.all():
        return around.normal_draws(rng, PREDICTIVE_DRAWS)
    curves = list(model.curves())

    def reported(vectors: Array) -> Array:
        values = named(model, vectors)
        columns = (curve.function(values) for curve in curves)
        return np.column_stack([*columns, *model.quantities(values).values()])

    return extreme_points(around, reported, rng)


def _solution(
    model: Model, around: Uncertainty, measures: dict[str, Any], score: float, *warnings: str
) -> Optimised:
    around = replace(around, restart=_typical(model))
    best = named(model, around.optimum.values[None])
    names = list(model.quantities(best))
    quantities = described(model, best, names)
    vectors = _band_vectors(model, around)
    intervals = _intervals(model, around, quantities, vectors)
    by_name = {each.name: each for each in quantities}
    rows = [
        {"model": model.name, "parameter": name, **asdict(intervals[name])}
        | {"note": joined(by_name[name].remark, intervals[name].note)}
        for name in dict.fromkeys([*names, *by_name])
    ]
    unknown = [
        q.name for q in quantities if not q.withheld and np.isnan(intervals[q.name].estimate)
    ]
    if unknown:
        warnings += (
            f"In the {model.name} model, these data cannot identify {', '.join(unknown)}. "
            + model.remedy(),
        )
    if not around.optimum.converged:
        warnings += (f"The fit of the {model.name} model did not converge. Do not rely on it.",)
    return Optimised(
        model=model,
        quantities=quantities,
        estimates=rows,
        measures=measures,
        score=score,
        converged=around.optimum.converged,
        warnings=warnings,
        as_good=around.as_good(),
        vectors=vectors,
        regular=bool(around.regular.all()),
    )


class MaximumLikelihood:
    """With a survey design, a weighted pseudo-likelihood with a cluster-robust variance."""

    criterion = "AIC"

    def solve(self, model: Model, seed: int) -> Optimised:
        def objective(vectors: Array) -> Array:
            return model.log_likelihood(named(model, vectors))

        best, *others = likelihood_optima(model)
        around = Uncertainty(_bounded(model, objective), best)
        if any(rows.weighted for rows in model.data.values()):
            around = _under_design(model, around)
        warnings = [
            f"The likelihood of the {model.name} model has a second maximum that fits almost as "
            f"well (-2 log L is {gap:.2f} higher), which its intervals may leave out."
            for other in others[:1]
            if (gap := other.minus2_loglik - best.minus2_loglik) < RIVAL
        ]
        measures = criteria(best.minus2_loglik, model.n_parameters, model.sample_size)
        return _solution(model, around, measures, measures["aic"], *warnings)


class LeastSquares:
    """On the shares positive in one survey, each row counting equally.

    Intervals allow for each row's own binomial variance, by the sandwich estimate.
    """

    criterion = "Mallows's Cp"

    def solve(self, model: Model, seed: int) -> Optimised:
        ((series, rows),) = model.data.items()
        assert isinstance(rows, Binomial), "Least squares fits shares of people"
        scale = float(np.mean(0.25 / rows.effective_tested))  # makes the loss about a -2 log L

        def objective(vectors: Array) -> Array:
            return -sum_of_squares(model, vectors) / (2 * scale)

        best = _optima(model, objective)[0]
        expected, slopes = _slopes(model, series, best.values)
        jacobian = rows.share_slopes(slopes)
        scores = rows.share_covariance(expected, jacobian) / scale**2
        squares = best.minus2_loglik * scale
        leverage = (np.linalg.qr(jacobian)[0] ** 2).sum(axis=1)
        cp = squares + 2 * leverage @ rows.share_variance(expected)
        measures = {"l2_error": np.sqrt(squares), "mallows_cp": cp}
        inflation = _inflation(jacobian.T @ jacobian / scale, scores)
        around = _inflated(model, objective, best, inflation, scores)
        return _solution(model, around, measures, len(expected) * np.log(cp))  # on the AIC's scale


def sum_of_squares(model: Model, vectors: Array) -> Array:
    """Of the model's shares positive about the observed ones, (...)."""
    ((series, rows),) = model.data.items()
    fitted = rows.share(model.expected(named(model, vectors))[series])
    return anp.sum((fitted - rows.observed_share) ** 2, axis=-1)
