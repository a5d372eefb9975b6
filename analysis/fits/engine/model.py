"""What a model declares, so that the engine can fit it and the report can present it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from analysis.arrays import Array
from analysis.fits.observed import Observed
from analysis.fits.quantities import Quantity
from analysis.fits.result import Chart
from analysis.inference.priors import JointPrior, Prior
from analysis.inference.target import Posterior, Shear, Target

# A batch of parameter values: {name: (points,)}, unless the model's coordinates give another form.
Values = Any
Function = Callable[[Values], Array]  # -> (points, ...)
BLOCK = 500  # points whose quantities are computed at once


class Coordinates(Protocol):
    """A prior on the unbounded points, (points, dimensions), that a sampler moves."""

    def to_natural(self, points: Array) -> Values: ...

    def log_density(self, points: Array) -> Array:
        """Normalised, with the Jacobian, so that evidences are right."""

    def draw(self, rng: np.random.Generator, count: int) -> Array: ...


@dataclass(frozen=True, eq=False)
class Curve:
    """Rows of the curves table: ``function`` gives (points, len(age)) from parameter values."""

    quantity: str
    age: Array  # years
    function: Function
    chart: Chart | None = None  # without one it is tabulated and not drawn
    survey_year: Array | float | None = None


class Model(ABC):
    """One model of one group's data. Only ``expected`` must be written.

    To be optimised, ``expected``, ``quantities`` and the curves must use ``autograd.numpy`` and
    accept complex numbers, by which they are differentiated. Sampling needs neither.
    """

    def __init__(
        self, name: str, data: Mapping[str, Observed], priors: Mapping[str, Prior]
    ) -> None:
        self.name = name
        self.data = data  # by series, such as "serology"
        self.priors = (
            priors  # of the free parameters; an optimiser takes bounds and starts from them
        )

    @abstractmethod
    def expected(self, values: Values) -> Mapping[str, Array]:
        """For each series, what its ``Observed`` type takes as expected: (points, rows)."""

    def expected_of(self, series: str, values: Values) -> Array:
        """One series of ``expected``. A model with several may spare itself the others."""
        return self.expected(values)[series]

    def quantities(self, values: Values) -> dict[str, Array]:
        """Everything that is reported, each (points,). Each must converge."""
        return dict(values)

    def describe(self, values: Values) -> Sequence[Quantity]:
        """Labels, units and caveats, given the optimum or a sample of the posterior.

        Main results are printed in this order. A quantity left out is tabulated under its name.
        """
        return ()

    def curves(self) -> Iterable[Curve]:
        return ()

    @cached_property
    def coordinates(self) -> Coordinates:
        """Independent priors by default. A block, such as a random walk, overrides this."""
        return JointPrior(self.priors)

    @property
    def n_parameters(self) -> int:
        return len(self.priors)

    @property
    def sample_size(self) -> float:
        """BIC counts people, so that it does not depend on how they were grouped."""
        return sum(rows.effective_size for rows in self.data.values())

    def free(self, values: Values) -> Mapping[str, Array]:
        """The value of each parameter in ``priors``."""
        return values

    def starts(self) -> Array:
        """Guesses from the data for the search for modes, as points: (starts, dimensions)."""
        return self.coordinates.draw(np.random.default_rng(0), 1)

    @cached_property
    def starting_points(self) -> Array:
        """The ``starts``, found once for the several searches of a fit."""
        return self.starts()

    def shear(self) -> Shear:
        """Coordinates in which the posterior is easier to sample."""
        return Shear()

    def refined(self, values: Values) -> "Model | None":
        """The same model with finer numerics, if this sample of its posterior needs them."""
        return None

    def combined(self, posterior: Posterior) -> Posterior:
        """Join quantities that were diagnosed in parts, such as an angle's sine and cosine."""
        return posterior

    def remedy(self) -> str:
        """What to advise when the data cannot identify a parameter."""
        return "More data or a simpler model may help."

    def prior_warning(self, name: str) -> str:
        """What to say when a parameter of the selected model repeats its prior, or nothing."""
        return (
            f"The estimate of {name} only repeats its prior, {self.priors[name].describe()}. "
            "Do not report it as a finding."
        )

    def log_likelihood(self, values: Values) -> Array:
        """(points,)"""
        return self.log_likelihood_given(self.expected(values))

    def log_likelihood_given(self, expected: Mapping[str, Array]) -> Array:
        """The sum over the series, (points,), from what each is ``expected`` to be."""
        first, *rest = (rows.log_likelihood(expected[name]) for name, rows in self.data.items())
        return sum(rest, first)

    def target(self) -> Target:
        """The posterior, as the samplers take it."""
        natural = self.coordinates.to_natural
        return Target(
            lambda points: self.log_likelihood(natural(points)),
            self.coordinates.log_density,
            self.coordinates.draw,
            lambda points: in_blocks(lambda block: self.quantities(natural(block)), points),
            self.shear(),
        )


def in_blocks(function: Callable[[Array], Mapping[str, Array]], points: Array) -> dict[str, Array]:
    """``function(points)``, a block at a time, so that memory does not grow with a long run."""
    parts = [function(points[start : start + BLOCK]) for start in range(0, len(points), BLOCK)]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def described(model: Model, values: Values, names: Iterable[str]) -> list[Quantity]:
    """The model's descriptions, then a bare one for each of ``names`` that has none."""
    given = {each.name: each for each in model.describe(values)}
    return [*given.values(), *(Quantity(name) for name in names if name not in given)]
