"""A force of infection that changes with calendar time, in steps and pulses. Times are in years.

From the end of maternal protection, at time s, a person's chance of being seronegative follows

    dS/dt = -foi(t) S + seroreversion (1 - S),    S(s) = 1

and a pulse of hazard h multiplies it by exp(-h). The equation is linear, so one solution G, which
starts from 0 before anyone was born, serves every birth cohort:

    S(t | s) = G(t) + (1 - G(s)) exp(K(s) - K(t)),    K = the integral of foi + seroreversion

The mean over a row's ages is as exact. It needs M(t), the integral over s < t of the second term.
The cost therefore grows with steps plus rows, and not with their product.

Parameters may have leading batch axes, and may be NumPy's arrays or JAX's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, namespace
from analysis.models.observation import age_quadrature, at_risk_until

NARROW = 1e-5  # years: a narrower row is one exact age
LARGEST_EXPONENT = 600.0  # exp() overflows a little past 700


class Lives(NamedTuple):
    """When each row's people were sampled, and the range of times when they became at risk."""

    times: Array  # (times,) distinct calendar times, which the other fields index, each (rows,)
    sampled: Array
    earliest: Array  # the oldest people of the row
    latest: Array


def lives(sampled: Array, age_min: Array, age_max: Array, maternal: float = 0.0) -> Lives:
    """Rows of ages ``[age_min, age_max)``. None may have ages on both sides of ``maternal``."""
    at_risk = (sampled - (at_risk_until(age, maternal) - maternal) for age in (age_max, age_min))
    times, index = np.unique(np.concatenate([sampled, *at_risk]), return_inverse=True)
    return Lives(times, *index.reshape(3, -1))


class _State(NamedTuple):
    """K, G and M of the equations above."""

    k: Array
    g: Array
    m: Array


def _prepend_zero(values: Array) -> Array:
    xp = namespace(values)
    return xp.concatenate([xp.zeros((*values.shape[:-1], 1)), values], axis=-1)


def _accumulate(decay: Array, gain: Array) -> Array:
    """x[0] = 0 and x[j + 1] = exp(-decay[j]) x[j] + gain[j], along the last axis."""
    xp = namespace(decay, gain)
    # Next to nothing survives a step that reaches this cap, which keeps the sums finite.
    total = xp.cumsum(xp.minimum(decay, 2 * LARGEST_EXPONENT / max(decay.shape[-1], 1)), axis=-1)
    centred = total - total[..., -1:] / 2
    # Dividing by exp(centred) would put its square in the gradient, which overflows.
    return _prepend_zero(xp.cumsum(gain * xp.exp(centred), axis=-1) * xp.exp(-centred))


@dataclass(frozen=True, eq=False)
class History:
    """Step j starts at ``edges[j]`` and lasts until the next. Nobody is at risk before the first.

    The last step has no end. Arrays are (..., steps) unless stated.
    """

    edges: Array  # calendar times, in rising order
    foi: Array  # per year
    pulses: Array | None = None  # (..., steps - 1): the hazard of a pulse at each later edge
    seroreversion: Array | None = None  # (..., 1), per year

    def _at(self, times: Array, *tables: Array) -> list[Array]:
        """Each table's entry for the step that holds each time, (..., times)."""
        xp = namespace(self.foi)
        step = (self.edges[..., None, 1:] <= times[:, None]).sum(axis=-1)
        return [xp.take_along_axis(table, step, axis=-1) for table in tables]

    def _after(self, start: _State, foi: Array, years: Array) -> _State:
        """The state after some years at one force of infection."""
        xp = namespace(foi)
        rate = foi + (1e-30 if self.seroreversion is None else self.seroreversion + 1e-30)
        change = xp.expm1(-rate * years)
        kept, span = 1 + change, -change / rate
        if self.seroreversion is None:
            return _State(start.k + rate * years, start.g, start.m * kept + span)
        balance = self.seroreversion / rate  # the share that G tends to
        return _State(
            start.k + rate * years,
            start.g * kept + self.seroreversion * span,
            start.m * kept + (1 - balance) * span + (balance - start.g) * years * kept,
        )

    def _at_edges(self) -> _State:
        """The state at the start of each step, just after its pulse."""
        xp = namespace(self.foi)
        foi, years = self.foi[..., :-1], xp.diff(self.edges, axis=-1)
        pulses = xp.zeros_like(foi) if self.pulses is None else self.pulses
        zero, spared = xp.zeros_like(foi), xp.exp(-pulses)
        own = self._after(_State(zero, zero, zero), foi, years)
        decay = own.k + pulses
        g = _prepend_zero(zero)
        if self.seroreversion is not None:
            g = _accumulate(decay, own.g * spared)
            own = self._after(_State(zero, g[..., :-1], zero), foi, years)
        k = _prepend_zero(xp.cumsum(decay, axis=-1))
        return _State(k, g, _accumulate(decay, own.m * spared))

    def _state(self, times: Array) -> _State:
        edge, foi, *start = self._at(times, self.edges, self.foi, *self._at_edges())
        return self._after(_State(*start), foi, times - edge)

    def cumulative(self, times: Array) -> Array:
        """The integral of foi from the first edge to each time, with the pulses, (..., times)."""
        return replace(self, seroreversion=None)._state(times).k

    def susceptible(self, rows: Lives) -> Array:
        """The mean of S over each row's ages, (..., rows)."""
        xp = namespace(self.foi)
        k, g, m = self._state(rows.times)
        _, end, first, last = rows
        width = rows.times[last] - rows.times[first]
        area = m[..., last] - m[..., first] * xp.exp(k[..., first] - k[..., last])
        mean = xp.where(width > NARROW, area / xp.maximum(width, NARROW), 1 - g[..., last])
        return xp.clip(g[..., end] + mean * xp.exp(k[..., last] - k[..., end]), 0, 1)

    def scaled(self, factor: Array) -> "History":
        """The same history with every hazard multiplied by ``factor``, (..., 1)."""
        pulses = None if self.pulses is None else self.pulses * factor
        return replace(self, foi=self.foi * factor, pulses=pulses)

    def carry(self, share: Array, start: Array, end: Array) -> Array:
        """S at the times ``end``, (..., people), of people who had S = ``share`` at ``start``."""
        times, index = np.unique(np.concatenate([start, end]), return_inverse=True)
        (k, g, _), (then, now) = self._state(times), index.reshape(2, -1)
        return g[..., now] + (share - g[..., then]) * np.exp(k[..., then] - k[..., now])


class YearlyHistory(History):
    """Edges, (steps,), that are one year apart after the first step, and need no search."""

    def _at(self, times: Array, *tables: Array) -> list[Array]:
        xp = namespace(self.foi)
        step = xp.clip(xp.floor(times - self.edges[1]) + 1, 0, len(self.edges) - 1).astype(int)
        # One look-up for all the tables, since in JAX each has a fixed cost.
        found = xp.stack(xp.broadcast_arrays(*tables), axis=-1)[..., step, :]
        return [found[..., index] for index in range(len(tables))]


def walk_basis(years: int) -> Array:
    """B, (years, years - 1), such that B z is a random walk less its mean, for unit normal z.

    The columns are cosines, slowest first. Sera inform only the slow ones, so the posterior of z
    is far less correlated than that of the walk's own steps would be.
    """
    waves = np.pi * np.arange(1, years) / years
    cosines = np.cos(np.outer(np.arange(years) + 0.5, waves))
    return cosines * np.sqrt(2 / years) / (2 * np.sin(waves / 2))


class AgeByYear:
    """foi(t, a) = foi(t) x factor[i], in the i-th of the age groups that ``breaks`` divide.

    Each birth cohort now has its own solution, so rows are averaged by quadrature. NumPy only.
    """

    def __init__(
        self,
        sampled: Array,
        age_min: Array,
        age_max: Array,
        breaks: Sequence[float],
        maternal: float = 0.0,
    ) -> None:
        self._rule = age_quadrature(age_min, age_max, breaks, order=2, max_width=1.0)
        now, ages = sampled[self._rule.row], at_risk_until(self._rule.ages, maternal)
        self._stages = []  # who reached each age group, and when they entered and left it
        for low, high in pairwise([maternal, *breaks, np.inf]):
            who = np.flatnonzero(ages > low)
            entered, left = (now[who] - np.maximum(ages[who] - age, 0) for age in (low, high))
            self._stages.append((who, entered, left))

    def susceptible(self, history: History, factors: Array) -> Array:
        """The mean of S over each row, (..., rows), for ``factors`` of shape (..., age groups)."""
        share = np.ones((*factors.shape[:-1], len(self._rule.ages)))
        for group, (who, entered, left) in enumerate(self._stages):
            scaled = history.scaled(factors[..., group, None])
            share[..., who] = scaled.carry(share[..., who], entered, left)
        return np.clip(self._rule.mean(share), 0, 1)
