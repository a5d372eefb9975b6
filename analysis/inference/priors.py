"""Normalised priors, their unbounded scales, and the format of a priors file."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import MISSING, asdict, dataclass, field, fields
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar

import numpy as np
from scipy import special

from analysis.arrays import Array, namespace
from analysis.errors import InputError

LEAST_MASS = 1e-9  # a truncation that keeps less cannot be normalised accurately
LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def _shown(value: float) -> str:
    """Three digits, or enough for a calendar year."""
    return f"{value:.3g}" if abs(value) < 999 else f"{value:.5g}"


def _special(x: Array) -> Any:
    """SciPy's special functions, or JAX's copies of them for a JAX array."""
    return special if namespace(x) is np else import_module("jax.scipy.special")


@dataclass(frozen=True)
class Prior(ABC):
    """A distribution, truncated to ``(lower, upper)`` and normalised there.

    Its unbounded scale is the logit between two bounds, the log of the distance from one, and
    the value itself with none. ``to_natural`` and ``log_density`` also take JAX arrays.
    """

    lower: float = field(default=-math.inf, kw_only=True)
    upper: float = field(default=math.inf, kw_only=True)
    domain: ClassVar[tuple[float, float]] = (0.0, math.inf)  # before truncation
    positive: ClassVar[tuple[str, ...]] = ()  # the fields that must be above zero

    def __post_init__(self) -> None:
        for name in self.positive:
            if not 0 < getattr(self, name) < math.inf:
                raise InputError(f"`{name}` is {getattr(self, name):g}, and must be above 0")
        low, high = self.bounds
        if not low < high:
            raise InputError(f"no value lies between {low:g} and {high:g}: check its limits")
        if not self._kept[1] > LEAST_MASS:
            raise InputError(f"it has almost no weight between {low:g} and {high:g}")

    @abstractmethod
    def _log_pdf(self, x: Array) -> Array: ...

    @abstractmethod
    def _cdf(self, x: float) -> float: ...

    @abstractmethod
    def _quantile(self, q: Array) -> Array: ...

    @cached_property
    def bounds(self) -> tuple[float, float]:
        return max(self.lower, self.domain[0]), min(self.upper, self.domain[1])

    @cached_property
    def _kept(self) -> tuple[float, float]:
        """The untruncated mass below the lower bound, and between the bounds."""
        below, up_to = map(self._cdf, self.bounds)
        return below, up_to - below

    def log_pdf(self, x: Array) -> Array:
        """Log density of the value itself: -inf outside the bounds."""
        low, high = self.bounds
        inside = np.minimum(np.maximum(x, low), high)
        with np.errstate(divide="ignore", invalid="ignore"):
            density = self._log_pdf(inside) - math.log(self._kept[1])
        return np.where(inside == x, density, -np.inf)

    def quantile(self, q: Array) -> Array:
        below, mass = self._kept
        return self._quantile(below + mass * np.asarray(q))

    def to_natural(self, u: Array) -> Array:
        (low, high), xp = self.bounds, namespace(u)
        if math.isinf(low):
            return u if math.isinf(high) else high - xp.exp(u)
        return low + (xp.exp(u) if math.isinf(high) else (high - low) * _special(u).expit(u))

    def to_unbounded(self, x: Array) -> Array:
        """The inverse of ``to_natural``. A value on or past a bound is put just inside it."""
        low, high = self.bounds
        x = np.asarray(x, float)
        if math.isinf(low) and math.isinf(high):
            return x
        if math.isinf(low) or math.isinf(high):
            return np.log(np.maximum(high - x if math.isinf(low) else x - low, 1e-100))
        return special.logit(np.clip((x - low) / (high - low), 1e-12, 1 - 1e-12))

    def log_density(self, u: Array) -> Array:
        """Log density on the unbounded scale: that of the value, plus ln |dx/du|."""
        low, high = self.bounds
        density = self._log_pdf(self.to_natural(u)) - math.log(self._kept[1])
        if math.isinf(low) and math.isinf(high):
            return density
        if math.isinf(low) or math.isinf(high):
            return density + u
        return density + math.log(high - low) + u - 2 * namespace(u).logaddexp(0, u)

    def describe(self) -> str:
        """Such as ``Gamma(shape 2, scale 41.7), below 8.33``."""
        values = asdict(self)
        limits = {"above": values.pop("lower"), "below": values.pop("upper")}
        arguments = ", ".join(f"{name} {_shown(value)}" for name, value in values.items())
        cuts = [f"{word} {_shown(x)}" for word, x in limits.items() if math.isfinite(x)]
        return ", ".join([f"{type(self).__name__}({arguments})", *cuts])


@dataclass(frozen=True)
class Gamma(Prior):
    shape: float
    scale: float
    positive = ("shape", "scale")

    def _log_pdf(self, x: Array) -> Array:
        constant = math.lgamma(self.shape) + self.shape * math.log(self.scale)
        return _special(x).xlogy(self.shape - 1.0, x) - x / self.scale - constant

    def _cdf(self, x: float) -> float:
        return special.gammainc(self.shape, x / self.scale)

    def _quantile(self, q: Array) -> Array:
        return self.scale * special.gammaincinv(self.shape, q)


@dataclass(frozen=True)
class Exponential(Prior):
    mean: float
    positive = ("mean",)

    def _log_pdf(self, x: Array) -> Array:
        return -x / self.mean - math.log(self.mean)

    def _cdf(self, x: float) -> float:
        return -math.expm1(-x / self.mean)

    def _quantile(self, q: Array) -> Array:
        return -self.mean * np.log1p(-q)


@dataclass(frozen=True)
class Beta(Prior):
    a: float
    b: float
    domain = (0.0, 1.0)
    positive = ("a", "b")

    def _log_pdf(self, x: Array) -> Array:
        kernel = _special(x).xlogy(self.a - 1.0, x) + _special(x).xlog1py(self.b - 1.0, -x)
        return kernel - special.betaln(self.a, self.b)

    def _cdf(self, x: float) -> float:
        return special.betainc(self.a, self.b, x)

    def _quantile(self, q: Array) -> Array:
        return special.betaincinv(self.a, self.b, q)


@dataclass(frozen=True)
class Normal(Prior):
    mean: float
    sd: float
    domain = (-math.inf, math.inf)
    positive = ("sd",)

    def _log_pdf(self, x: Array) -> Array:
        return -(((x - self.mean) / self.sd) ** 2) / 2 - math.log(self.sd) - LOG_ROOT_TWO_PI

    def _cdf(self, x: float) -> float:
        return special.ndtr((x - self.mean) / self.sd)

    def _quantile(self, q: Array) -> Array:
        return self.mean + self.sd * special.ndtri(q)


@dataclass(frozen=True)
class LogNormal(Prior):
    median: float
    sigma: float  # the standard deviation of the log
    positive = ("median", "sigma")

    def _log_pdf(self, x: Array) -> Array:
        xp = namespace(x)
        log_x = xp.log(xp.maximum(x, 1e-300))
        z = (log_x - math.log(self.median)) / self.sigma
        return -(z**2) / 2 - log_x - math.log(self.sigma) - LOG_ROOT_TWO_PI

    def _cdf(self, x: float) -> float:
        return special.ndtr(math.log(x / self.median) / self.sigma) if x > 0 else 0.0

    def _quantile(self, q: Array) -> Array:
        return self.median * np.exp(self.sigma * special.ndtri(q))


@dataclass(frozen=True)
class Uniform(Prior):
    lower: float = field()  # with no default, and positional
    upper: float = field()
    domain = (-math.inf, math.inf)

    def _log_pdf(self, x: Array) -> Array:
        return np.full(np.shape(x), -math.log(self.upper - self.lower))

    def _cdf(self, x: float) -> float:
        return (x - self.lower) / (self.upper - self.lower)

    def _quantile(self, q: Array) -> Array:
        return self.lower + (self.upper - self.lower) * q

    def describe(self) -> str:
        return f"Uniform({_shown(self.lower)}, {_shown(self.upper)})"


@dataclass(frozen=True)
class JointPrior:
    """Independent priors. A point has one unbounded coordinate for each, in order."""

    priors: Mapping[str, Prior]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.priors)

    def to_natural(self, points: Array) -> dict[str, Array]:
        """(..., dimensions) -> {name: (...)}."""
        return {
            name: prior.to_natural(points[..., index])
            for index, (name, prior) in enumerate(self.priors.items())
        }

    def to_unbounded(self, values: Mapping[str, Any]) -> Array:
        """{name: (points,) or a number} -> (points, dimensions)."""
        columns = [prior.to_unbounded(values[name]) for name, prior in self.priors.items()]
        return np.column_stack(np.broadcast_arrays(*columns))

    def log_density(self, points: Array) -> Array:
        terms = [prior.log_density(points[..., i]) for i, prior in enumerate(self.priors.values())]
        return sum(terms[1:], terms[0])

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return self.to_unbounded(
            {name: prior.quantile(rng.random(count)) for name, prior in self.priors.items()}
        )


FAMILIES: dict[str, type[Prior]] = {
    family.__name__.lower(): family
    for family in (Gamma, Exponential, Beta, Normal, LogNormal, Uniform)
}


def _number(name: str, value: Any) -> float:
    try:
        number = float(value)  # YAML reads 1e-3 as text
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if isinstance(value, bool) or not math.isfinite(number):
        raise InputError(f"`{name}` is {value!r}, and must be a finite number")
    return number


def _parse_prior(entry: Any, default: Prior) -> Prior:
    if not isinstance(entry, Mapping):
        raise InputError("write it as {distribution: gamma, shape: 2, scale: 5}")
    values = dict(entry)
    kind = str(values.pop("distribution", "")).lower()
    if kind not in FAMILIES:
        raise InputError(f"`distribution` must be one of {', '.join(FAMILIES)}")
    needed = [item.name for item in fields(FAMILIES[kind]) if item.default is MISSING]
    if not set(needed) <= set(values) <= {*needed, "lower", "upper"}:
        given = ", ".join(map(str, values)) or "nothing"
        raise InputError(f"{kind} needs {' and '.join(needed)}, but has {given}")
    prior = FAMILIES[kind](**{name: _number(name, value) for name, value in values.items()})
    low, high = default.bounds if isinstance(default, Uniform) else default.domain
    if prior.bounds[0] < low:
        raise InputError(f"the parameter cannot be below {low:g}: set `lower` to that or more")
    if prior.bounds[1] > high:
        raise InputError(f"the parameter cannot be above {high:g}: set `upper` to that or less")
    return prior


def parse_priors(entries: Any, defaults: Mapping[str, Prior]) -> dict[str, Prior]:
    """``defaults``, with those replaced that a priors file names.

    ``entries`` is the loaded YAML: ``{parameter: {distribution: gamma, shape: 2, scale: 5}}``, with
    optional ``lower`` and ``upper``. A new prior must stay in the range of its default's family.
    """
    if not isinstance(entries, Mapping):
        raise InputError(
            "--priors: the file must list parameters, one a line, such as "
            f"`{next(iter(defaults))}: {{distribution: gamma, shape: 2, scale: 5}}`."
        )
    priors, problems = dict(defaults), []
    for name, entry in entries.items():
        if name not in defaults:
            problems.append(f"{name}: no such parameter. Choose from {', '.join(defaults)}.")
            continue
        try:
            priors[name] = _parse_prior(entry, defaults[name])
        except InputError as error:
            problems.append(f"{name}: {error}.")
    if problems:
        raise InputError("\n".join(f"--priors, {problem}" for problem in problems))
    return priors
