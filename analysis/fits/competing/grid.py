"""A faster form of the competing-rates model, which reads all three tables from one grid of ages.

Each curve is evaluated once, at nodes evenly spaced in u = asinh(sqrt(age)) + age / SPAN, with age
in years, and is taken as a polynomial between them. A row's mean or integral is then a fixed
combination of those values. In childhood u follows ln age, in which a Weibull term's rise has a
fixed width. Near birth it follows sqrt(age), in which even an infinite rate has a finite integrand.
"""

import math
from collections.abc import Mapping

import numpy as np

from analysis.arrays import Array
from analysis.models.competing import Parameters, weibull_power
from analysis.models.observation import TINY, AgeQuadrature

SPAN = 40.0  # years; in adults, the decay under a constant hazard needs even steps in age
STENCIL = 6  # nodes in each polynomial


def _position(ages: Array) -> Array:
    return np.arcsinh(np.sqrt(ages)) + ages / SPAN


def _age(positions: Array) -> Array:
    """The inverse, by Newton's method in asinh(sqrt(age)), in which the position is convex."""
    angle = np.minimum(positions, np.arcsinh(np.sqrt(positions * SPAN)))
    for _ in range(12):
        angle -= (angle + np.sinh(angle) ** 2 / SPAN - positions) / (1 + np.sinh(2 * angle) / SPAN)
    return np.sinh(angle) ** 2


def _lagrange(places: Array, count: int) -> Array:
    """The weights, (count, places), that interpolate from values at 0, 1, ..., count - 1."""
    first = np.clip(np.floor(places).astype(int) + 1 - STENCIL // 2, 0, count - STENCIL)
    weights = np.zeros((count, len(places)))
    for k in range(STENCIL):
        factors = [(places - first - j) / (k - j) for j in range(STENCIL) if j != k]
        weights[first + k, np.arange(len(places))] = np.prod(factors, axis=0)
    return weights


class GriddedRows:
    """What the model expects of each table, (draws, rows), from nodes at most ``step`` apart in u.

    ``rules`` average over the rows of each table. That of the cases sums a rate over their people.
    """

    def __init__(self, rules: Mapping[str, AgeQuadrature], form: str, step: float) -> None:
        every = _position(np.concatenate([rule.ages for rule in rules.values()]))
        first, width = every.min(), max(np.ptp(every), 1e-6)
        count = max(math.ceil(width / step), STENCIL)
        # Nodes are the middles of the steps, so that none is at birth.
        self.ages, self._form = _age(first + width * (np.arange(count) + 0.5) / count), form
        self.combinations: dict[str, Array] = {}  # (nodes up to the last that it needs, rows)
        for name, rule in rules.items():
            weights = _lagrange((_position(rule.ages) - first) * count / width - 0.5, count)
            if name == "cases":  # the rate is smooth in u only once it is multiplied by sqrt(age)
                weights *= np.sqrt(self.ages[:, None] / rule.ages)
            needed = np.flatnonzero(weights.any(axis=1))[-1] + 1
            self.combinations[name] = rule.mean(weights[:needed])

    def _rows(self, name: str, curve: Array, most: float) -> Array:
        # A polynomial can overshoot, and a share under 0 would make the other results likelier.
        rows = curve[: len(self.combinations[name])].T @ self.combinations[name]
        return rows.clip(0, most, out=rows)

    def __call__(self, parameters: Parameters) -> dict[str, Array]:
        curves = self._curves(parameters)
        found = {x: self._rows(x, curves[x], 1) for x in self.combinations if x != "cases"}
        if "cases" in self.combinations:
            # In two parts, so that the overshoot beside a sharp peak cannot cancel the constant's.
            cases = self._rows("cases", parameters["foi_constant"] * curves["serology"], np.inf)
            if "peak" in curves:
                cases += self._rows("cases", curves["peak"] * curves["serology"], np.inf)
            found["cases"] = cases / np.maximum(cases.sum(axis=1, keepdims=True), TINY)
        return found

    def _weibull(self, parameters: Parameters, term: str) -> tuple[Array, Array]:
        """(a / scale)^shape, and the part of the height that is still to come, (nodes, draws)."""
        scale, shape = parameters[f"{term}_scale"], parameters[f"{term}_shape"]
        power = weibull_power(self.ages[:, None], scale, shape)
        return power, parameters[f"{term}_height"] * np.exp(-power)

    def _curves(self, parameters: Parameters) -> dict[str, Array]:
        """The shares susceptible and unvaccinated, and the Weibull term's rate, (nodes, draws).

        They are those of ``models.competing``, with each exponential taken once.
        """
        curves, ages = {}, self.ages[:, None]
        gamma = parameters.get("vaccine_effectiveness")
        if "vaccination_height" in parameters:
            minus_hv = self._weibull(parameters, "vaccination")[1]
            minus_hv -= parameters["vaccination_height"]
            recorded = len(self.combinations.get("vaccination", ()))
            curves["vaccination"] = np.exp(minus_hv[: None if self._form == "take" else recorded])
        if "foi_constant" not in parameters:
            return curves
        exponent = ages * -parameters["foi_constant"]
        if "foi_height" in parameters:
            power, left = self._weibull(parameters, "foi")
            exponent += left - parameters["foi_height"]
            curves["peak"] = power * left * parameters["foi_shape"] / ages
        if gamma is not None and self._form == "hazard":
            exponent += gamma * minus_hv
        susceptible = np.exp(np.maximum(exponent, -600, out=exponent), out=exponent)
        if gamma is not None and self._form == "take":
            susceptible *= 1 - gamma + gamma * curves["vaccination"]
        return curves | {"serology": susceptible}
