"""A force of infection that is a step function of age times a sine wave in time.

    foi(t, a) = level[i] (sin(frequency t + phase) + 1 + baseline),  breaks[i] < a <= breaks[i + 1]

and 0 at other ages. The susceptible share is q(t, a) = exp(-H), where H is the integral of foi
along the birth cohort, from (t - a, 0) to (t, a). Times and ages are in years.
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array

SLOWEST = 1e-100  # stands for a frequency of 0, where the closed form is 0 / 0


def _sine_and_versine(angle: Array) -> tuple[Array, Array]:
    """sin and 1 - cos from one tangent: quicker than either, and exact for small angles."""
    tangent = np.tan(angle / 2)
    sine = 2 * tangent / (1 + tangent * tangent)
    return sine, sine * tangent


def _grow(terms: Array, level: Array, years: Array, frequency: Array) -> tuple[Array, Array]:
    """The (sine, cosine) terms of H after ``years`` more at one level.

    What was gathered earlier lies further back in time, so it turns by frequency * years.
    """
    sine, versine = _sine_and_versine(frequency * years)
    by_sine, by_cosine = terms[0], terms[1] + level / frequency
    return (
        terms[0] - versine * by_sine + sine * by_cosine,
        terms[1] - versine * by_cosine - sine * by_sine,
    )


@dataclass(frozen=True, eq=False)
class Force:
    """A batch of forces of infection.

    Methods take times and ages of shape (nodes,) or (points, nodes), and give (points, nodes).
    """

    breaks: Array  # (groups + 1,)
    level: Array  # (points, groups), per year
    frequency: Array  # (points,), radians per year
    phase: Array  # (points,), radians at time 0
    baseline: Array  # (points,)

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, points: slice) -> "Force":
        batched = (self.level, self.frequency, self.phase, self.baseline)
        return type(self)(self.breaks, *(values[points] for values in batched))

    @property
    def mean_foi(self) -> Array:
        """Each age group's force of infection averaged over a cycle, (points, groups)."""
        return self.level * (1 + self.baseline[:, None])

    def rate(self, times: Array, ages: Array) -> Array:
        """foi(t, a), per year."""
        group = np.atleast_2d(np.searchsorted(self.breaks, ages))
        level = np.take_along_axis(np.pad(self.level, [(0, 0), (1, 1)]), group, axis=1)
        return level * (self.time_terms(times)[0] + 1 + self.baseline[:, None])

    def time_terms(self, times: Array) -> tuple[Array, Array]:
        """The sine and the cosine of frequency t + phase."""
        sine, versine = _sine_and_versine(self.frequency[:, None] * times + self.phase[:, None])
        return sine, 1 - versine

    def age_terms(self, ages: Array) -> tuple[Array, Array, Array]:
        """A, B and C in H(t, a) = A(a) + B(a) sin(frequency t + phase) + C(a) cos(the same).

        Age and time separate, so a grid of both needs few trigonometric functions.
        """
        frequency = np.maximum(self.frequency, SLOWEST)
        # At each break: A, B and C, then the mean force and the level until the next, or 0.
        table = np.zeros((5, len(self), len(self.breaks)))
        table[3, :, :-1], table[4, :, :-1] = self.mean_foi, self.level
        for i, width in enumerate(self.breaks[1:] - self.breaks[:-1]):
            table[0, :, i + 1] = table[0, :, i] + table[3, :, i] * width
            table[1:3, :, i + 1] = _grow(table[1:3, :, i], self.level[:, i], width, frequency)

        group = self.breaks[1:].searchsorted(ages)
        years = np.maximum(ages - self.breaks.take(group), 0)
        index = group + len(self.breaks) * np.arange(len(self))[:, None]
        own = table.reshape(5, -1).take(index, axis=1)
        return own[0] + own[3] * years, *_grow(own[1:3], own[4], years, frequency[:, None])

    def susceptible(self, times: Array, ages: Array) -> Array:
        """q(t, a), for people born susceptible."""
        steady, by_sine, by_cosine = self.age_terms(ages)
        sine, cosine = self.time_terms(times)
        return np.exp(-steady - by_sine * sine - by_cosine * cosine)


def one_force(
    breaks: Array, level: Array, frequency: float, phase: float, baseline: float
) -> Force:
    """A batch of one."""
    batched = (np.array([value], float) for value in (level, frequency, phase, baseline))
    return Force(np.asarray(breaks, float), *batched)
