"""Arrays that carry their first and second derivatives in a few variables.

For a row with a handful of parameters, this gives an exact Hessian at the cost of a few array
products, where reverse-mode differentiation needs one pass for each parameter of the whole model.
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array


@dataclass(frozen=True, eq=False, slots=True)
class Jet:
    value: Array  # (...)
    first: Array  # (..., variables)
    second: Array  # (..., variables, variables)

    def __add__(self, other: "Jet") -> "Jet":
        return Jet(self.value + other.value, self.first + other.first, self.second + other.second)

    def __mul__(self, other: "Jet") -> "Jet":
        mine, theirs = self.value[..., None], other.value[..., None]
        cross = self.first[..., :, None] * other.first[..., None, :]
        second = self.second * theirs[..., None] + other.second * mine[..., None]
        first = self.first * theirs + other.first * mine
        return Jet(self.value * other.value, first, second + cross + cross.swapaxes(-1, -2))

    def affine(self, slope: Array | float, intercept: float = 0.0) -> "Jet":
        """slope x + intercept, for constants."""
        scale = np.asarray(slope)[..., None]
        second = self.second * scale[..., None]
        return Jet(self.value * slope + intercept, self.first * scale, second)

    def complement(self) -> "Jet":
        """1 - x."""
        return Jet(1 - self.value, -self.first, -self.second)

    def through(self, value: Array, slope: Array, curvature: Array) -> "Jet":
        """f(x), given f, f' and f'' at x."""
        square = self.first[..., :, None] * self.first[..., None, :]
        second = self.second * slope[..., None, None] + square * curvature[..., None, None]
        return Jet(value, self.first * slope[..., None], second)


def variables(values: Array) -> list[Jet]:
    """One jet for each entry of the last axis of ``values``, (..., variables)."""
    size = values.shape[-1]
    unit, flat = np.eye(size), np.zeros((size, size))
    return [Jet(values[..., i], unit[i], flat) for i in range(size)]
