"""A random walk of the log force of infection, with one step a year.

    foi[y] = foi_mean exp(walk_sd w[y]) / (the mean of exp(walk_sd w) over the person-years lived)

w is a walk with unit normal steps. Scaling by the mean makes what the sera measure best a parameter
of its own, which NUTS samples far more easily than a level, and gives the constant model at 0.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, namespace
from analysis.fits.engine.gradient import Differentiable, padded_size
from analysis.fits.engine.model import Values
from analysis.fits.history.models import HistoryModel, rate, waning
from analysis.fits.quantities import Quantity, by_median
from analysis.inference.nuts import Tuning
from analysis.inference.priors import LOG_ROOT_TWO_PI, JointPrior, Prior
from analysis.models.history import History, Lives, YearlyHistory, walk_basis
from analysis.models.observation import BinomialCounts

# Every survey has this many steps, so that groups share one compiled program. Earlier years share
# the first step. Steps after the last survey touch no data, and their coordinates stay unit normal.
STEPS = 100


class Calendar(NamedTuple):
    edges: Array  # (STEPS,)
    basis: Array  # (STEPS - 1, STEPS), with zeros past the last survey
    weights: Array  # (STEPS,) shares of the person-years


@dataclass(frozen=True)
class WalkPrior:
    """A point has the coordinates of the named parameters, then those of the walk."""

    named: tuple[tuple[str, Prior], ...]  # hashable, since it identifies the compiled program

    @property
    def joint(self) -> JointPrior:
        return JointPrior(dict(self.named))

    def to_natural(self, points: Array) -> Values:
        return self.joint.to_natural(points) | {"waves": points[..., len(self.named) :]}

    def log_density(self, points: Array) -> Array:
        waves = points[..., len(self.named) :]
        return self.joint.log_density(points) - (waves**2 / 2 + LOG_ROOT_TWO_PI).sum(axis=-1)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        return np.hstack([self.joint.draw(rng, count), rng.standard_normal((count, STEPS - 1))])

    def __call__(self, point: Array, data: tuple[Calendar, Lives, BinomialCounts]) -> Array:
        """The log posterior, as NUTS takes it."""
        calendar, lives, counts = data
        susceptible = _history(self.to_natural(point), calendar).susceptible(lives)
        return self.log_density(point) + counts.log_likelihood(susceptible).sum()


def _history(values: Values, calendar: Calendar) -> History:
    walk = values["walk_sd"][..., None] * (values["waves"] @ calendar.basis)
    relative = namespace(walk).exp(walk)
    foi = relative * (values["foi_mean"] / (relative * calendar.weights).sum(axis=-1))[..., None]
    return YearlyHistory(calendar.edges, foi, None, waning(values))


class Walk(HistoryModel, Differentiable):
    kind = "walk"
    tuning = Tuning(warmup=300, attempts=4)  # wide age groups leave cliffs in the likelihood

    def parameters(self) -> Sequence[str]:
        return ["foi_mean", "walk_sd"]

    @cached_property
    def coordinates(self) -> WalkPrior:
        return WalkPrior(tuple(self.priors.items()))

    @property
    def years(self) -> Array:
        """Those that have a step of their own."""
        return self.rows.years[-STEPS:]

    @property
    def n_parameters(self) -> int:
        return len(self.priors) + len(self.years) - 1

    @cached_property
    def calendar(self) -> Calendar:
        count = len(self.years)
        edges = np.append(self.rows.years[0], self.years[0] + np.arange(1, STEPS))
        step = np.maximum(self.rows.years - self.years[0], 0).astype(int)
        lived = np.bincount(step, self.rows.person_years, STEPS)
        return Calendar(edges, np.pad(walk_basis(count).T, (0, STEPS - count)), lived / lived.sum())

    def history(self, values: Values) -> History:
        return _history(values, self.calendar)

    def quantities(self, values: Values) -> dict[str, Array]:
        foi = self.history(values).foi[:, : len(self.years)]
        yearly = {f"foi[{year:.0f}]": foi[:, step] for step, year in enumerate(self.years)}
        return {name: values[name] for name in self.priors} | yearly

    def results(self, values: Values) -> Iterator[Quantity]:
        last = f"{self.years[-1]:.0f}"
        yield rate(f"foi[{last}]", f"Force of infection in {last}")
        yield rate("foi_mean", "Mean force of infection over the lives surveyed")
        note = "The standard deviation of the yearly change in the log force of infection."
        yield Quantity("walk_sd", note=note, summary=by_median)

    def starts(self) -> Array:
        """Gentle walks about the best constant rate."""
        points = self.coordinates.draw(np.random.default_rng(0), 200)
        points[:, len(self.priors) :] /= 4
        return points[np.argsort(-self.target().log_posterior(points), kind="stable")[:20:5]]

    def traced(self) -> tuple[Any, Any]:
        lives, counts = self.rows.lives, self.rows.sera.counts
        size = padded_size(max(len(lives.times), len(lives.sampled)))
        positive, negative = (np.pad(x, (0, size - len(x))) for x in counts[:2])
        return self.coordinates, (
            self.calendar,
            Lives(*(np.pad(x, (0, size - len(x)), "edge") for x in lives)),
            BinomialCounts(positive, negative, *map(float, counts[2:])),
        )
