"""Forces of infection by age, each given by its cumulative hazard H.

A hazard's free parameters are positive, and are chosen so that they reach every curve of its family
that is never negative, and no other. The usual coefficients, which may be negative, follow from
them. ``free`` holds one array a parameter, and each broadcasts against ``ages``, in years.
H is differentiated by complex step, so it must accept complex numbers: no abs, no casts to float.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array

Free = Sequence[Array]


@dataclass(frozen=True)
class Typical:
    """The rough size of a free parameter, which centres its start values and its prior."""

    size: float
    log_sd: float = 2.0  # the standard deviation of its logarithm


RATE = Typical(0.05)  # per year


HAZARDS: dict[str, type["Hazard"]] = {}  # by the name that --model takes


@dataclass(frozen=True)
class Hazard(ABC):
    """Defining a subclass offers it as ``--model``, under its name in lower case."""

    oldest: float  # the curve is not negative from birth to this age
    breaks: tuple[float, ...] = ()  # ages at which it jumps
    takes_breaks: ClassVar[bool] = False
    signed: ClassVar[tuple[str, ...]] = ()  # the coefficients that may be negative

    def __init_subclass__(cls) -> None:
        HAZARDS[cls.__name__.lower()] = cls

    @abstractmethod
    def typical(self) -> dict[str, Typical]:
        """The free parameters, in order, named in words where they are not reported."""

    @abstractmethod
    def cumulative(self, free: Free, ages: Array) -> Array:
        """H, the integral of the force of infection from birth."""

    def coefficients(self, free: Free) -> dict[str, Array]:
        """The parameters as they are reported: by default, the free ones."""
        return dict(zip(self.typical(), free, strict=True))

    def foi(self, free: Free, ages: Array) -> Array:
        """The force of infection per year, just after each age."""
        step = 1e-30  # an imaginary step gives the derivative with no difference to round
        return np.maximum(self.cumulative(free, ages + step * 1j).imag / step, 0)


class Constant(Hazard):
    """foi is the same at every age (Muench)."""

    def typical(self) -> dict[str, Typical]:
        return {"foi": RATE}

    def cumulative(self, free: Free, ages: Array) -> Array:
        return free[0] * ages


class Piecewise(Hazard):
    """foi is constant between breaks."""

    takes_breaks = True

    def _pieces(self) -> list[tuple[float, float]]:
        return list(pairwise([0, *self.breaks, np.inf]))

    def typical(self) -> dict[str, Typical]:
        return {f"foi[{low:g}-{high:g}]".replace("-inf", "+"): RATE for low, high in self._pieces()}

    def cumulative(self, free: Free, ages: Array) -> Array:
        years = [np.clip(ages, low, high) - low for low, high in self._pieces()]
        return anp.sum(anp.stack([rate * t for rate, t in zip(free, years, strict=True)]), axis=0)


class Linear(Hazard):
    """foi = intercept + slope a (Griffiths). The free parameters are its values at both ends."""

    signed = ("foi_slope",)

    def typical(self) -> dict[str, Typical]:
        return {"foi_intercept": RATE, "foi at the oldest age": RATE}

    def cumulative(self, free: Free, ages: Array) -> Array:
        intercept, slope = self.coefficients(free).values()
        return ages * (intercept + ages * slope / 2)

    def coefficients(self, free: Free) -> dict[str, Array]:
        first, last = free
        return {"foi_intercept": first, "foi_slope": (last - first) / self.oldest}


class Quadratic(Hazard):
    """foi = intercept + slope a + quadratic a^2 (Grenfell and Anderson).

    With t = a / oldest, a quadratic is never negative on [0, 1] exactly when it can be written
    (sqrt(first) (1 - t) - sqrt(last) t)^2 + 4 arch t (1 - t), by the theorem of Markov and Lukács.
    """

    signed = ("foi_slope", "foi_quadratic")

    def typical(self) -> dict[str, Typical]:
        return {"foi_intercept": RATE, "foi at middle ages": RATE, "foi at the oldest age": RATE}

    def cumulative(self, free: Free, ages: Array) -> Array:
        intercept, slope, quadratic = self.coefficients(free).values()
        return ages * (intercept + ages * (slope / 2 + ages * quadratic / 3))

    def coefficients(self, free: Free) -> dict[str, Array]:
        first, arch, last = free
        middle = 4 * arch - 2 * anp.sqrt(first * last)
        return {
            "foi_intercept": first,
            "foi_slope": (middle - 2 * first) / self.oldest,
            "foi_quadratic": (first - middle + last) / self.oldest**2,
        }


def _decay_integrals(x: Array) -> tuple[Array, Array]:
    """The integrals of t exp(-t) and of 1 - exp(-t) from 0 to x, over x^2. Both are 1/2 at 0."""
    small = x < 1e-3
    safe = anp.where(small, 1.0, x)
    risen = -anp.expm1(-safe)
    peak = 1 / 2 - x * (1 / 3 - x * (1 / 8 - x / 30)), (risen - safe * anp.exp(-safe)) / safe**2
    floor = 1 / 2 - x * (1 / 6 - x * (1 / 24 - x / 120)), (safe - risen) / safe**2
    return anp.where(small, *peak), anp.where(small, *floor)


class Farrington(Hazard):
    """foi = (alpha a - gamma) exp(-beta a) + gamma: from 0 at birth, over a peak, to gamma.

    It is never negative exactly when gamma and its slope at birth, alpha + beta gamma, are not.
    """

    signed = ("foi_alpha",)

    def typical(self) -> dict[str, Typical]:
        return {"the slope at birth": Typical(0.02), "foi_beta": Typical(0.2, 1), "foi_gamma": RATE}

    def cumulative(self, free: Free, ages: Array) -> Array:
        alpha, beta, gamma = self.coefficients(free).values()
        peak, floor = _decay_integrals(beta * ages)
        return ages**2 * (alpha * peak + beta * gamma * floor)

    def coefficients(self, free: Free) -> dict[str, Array]:
        slope, beta, gamma = free
        return {"foi_alpha": slope - beta * gamma, "foi_beta": beta, "foi_gamma": gamma}


class Weibull(Hazard):
    """H = (a / scale)^shape.

    The mean foi before age 10 is free in place of the scale, which trades off against the shape.
    """

    def typical(self) -> dict[str, Typical]:
        return {"the mean foi before age 10": RATE, "foi_shape": Typical(1, 0.7)}

    def cumulative(self, free: Free, ages: Array) -> Array:
        rate, shape = free
        return 10 * rate * (ages / 10) ** shape

    def coefficients(self, free: Free) -> dict[str, Array]:
        rate, shape = free
        log_scale = anp.clip(-anp.log(10 * rate) / shape, -200, 200)  # a shape near 0 overflows
        return {"foi_shape": shape, "foi_scale": 10 * anp.exp(log_scale)}
