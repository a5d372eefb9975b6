"""An age-structured epidemic with maternal immunity and routine vaccination (MSIRV).

People are Maternally immune, Susceptible, Infectious, Recovered or immune by Vaccine. An age class
is as wide as a time step, so a cohort moves up one class a step and ages without smearing. The
force of infection in contact group i is ``q sum_j contacts[i, j] I_j / N_j``. Units are years.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from analysis.arrays import Array

STEPS = 48  # a year: four to a month
OLDEST = 100
EDGES = np.arange(OLDEST * STEPS + 1) / STEPS  # of the age classes
M, S, I, R, V = range(5)  # noqa: E741


def _by_class(first_ages: Array) -> Array:
    """The group of each age class, (classes,), from the age at which each group starts."""
    return np.searchsorted(first_ages, EDGES[:-1], side="right") - 1


@dataclass(frozen=True, eq=False)
class Demography:
    """Constant vital rates, and the stable population that they lead to."""

    birth_rate: float  # for each person alive
    death_ages: Array  # (groups,), where each death rate starts to apply
    death_rates: Array

    @cached_property
    def survival(self) -> Array:
        """The share of each class that lives to enter the next. Nobody leaves the last alive."""
        rates = self.death_rates[_by_class(self.death_ages)]
        return np.append(np.exp(-rates[:-1] / STEPS), 0)

    def _per_birth(self, growth: float) -> Array:
        alive = np.cumprod(np.append(1, self.survival[:-1]))
        return alive * np.exp(-growth * EDGES[:-1])

    @cached_property
    def growth_rate(self) -> float:
        """The root r of Lotka's equation, birth_rate * integral of exp(-r a) l(a) da = 1."""

        def surplus(growth: float) -> float:
            births = self.birth_rate / STEPS * self._per_birth(growth).sum()
            return births - np.exp(growth / STEPS)

        return brentq(surplus, -1, 1)

    @property
    def stable_population(self) -> Array:
        """The share of people in each class."""
        people = self._per_birth(self.growth_rate)
        return people / people.sum()


@dataclass(frozen=True, eq=False)
class Transmission:
    contact_ages: Array  # (groups,), where each contact group starts
    contacts: Array  # (groups, groups): of one person in the row's group, with the column's
    r0: float
    generation_time: float  # the mean time spent infectious; at least one step
    maternal: float  # the mean duration of maternal immunity, which wanes at a constant rate

    @property
    def rates(self) -> Array:
        """q contacts, with q such that the next-generation matrix has spectral radius R0.

        That matrix, ``generation_time q N_i contacts[i, j] / N_j``, is similar to a multiple of
        ``contacts``, so the population drops out.
        """
        radius = np.abs(np.linalg.eigvals(self.contacts)).max()
        return self.contacts * self.r0 / (radius * self.generation_time)


@dataclass(frozen=True)
class Programme:
    """Doses that all take, given whatever the child's state, at a Weibull-distributed age."""

    coverage: float
    start: float  # the year in which coverage starts its linear rise from 0
    rise: float  # years that the rise takes
    shape: float
    scale: float

    def given_by(self, ages: Array) -> Array:
        """The share of doses that are given by each age."""
        return -np.expm1(-((ages / self.scale) ** self.shape))

    def coverage_in(self, year: float) -> float:
        return self.coverage * min(max((year - self.start) / self.rise, 0), 1)


@dataclass(frozen=True, eq=False)
class FinalYear:
    """The last year of a run by age class, in units of the first year's population."""

    people: Array  # (5, classes), the mean over the year, in the order M, S, I, R, V
    vaccinated: Array  # (classes,), people who had a dose, needed or not
    infections: Array  # (classes,), in the whole year
    foi: Array  # (classes,), the mean over the year


def total(by_class: Array, age_min: Array, age_max: Array) -> Array:
    """Sum a quantity, (classes,), over each interval of age."""
    running = np.append(0, np.cumsum(by_class))
    return np.interp(age_max, EDGES, running) - np.interp(age_min, EDGES, running)


def _near_endemic(demography: Demography, transmission: Transmission) -> Array:
    """A start that spares the burn-in a first epidemic among the wholly susceptible."""
    population = demography.stable_population
    foi = demography.birth_rate * max(transmission.r0 - 1, 0.01)
    people = np.zeros((5, len(population)))
    people[S] = population * np.exp(-foi * EDGES[:-1])
    people[I] = np.minimum(people[S] * foi * transmission.generation_time, population - people[S])
    people[R] = population - people[S] - people[I]
    return people


def simulate(
    demography: Demography, transmission: Transmission, programme: Programme, years: int
) -> FinalYear:
    """Run for ``years`` from the stable population."""
    recovery = 1 / (STEPS * transmission.generation_time)
    if recovery > 1:
        raise ValueError(f"The generation time must be at least one step, 1/{STEPS} of a year")
    waning = 1 / max(STEPS * transmission.maternal, 1)
    group, rates = _by_class(transmission.contact_ages), transmission.rates
    firsts = np.searchsorted(group, np.arange(len(rates)))
    given = programme.given_by(EDGES)
    due = np.flatnonzero(np.diff(given))[-1] + 1  # no dose is given in later classes
    before, during = given[:due], np.diff(given)[:due]

    people = _near_endemic(demography, transmission)
    vaccinated = np.zeros(len(group))
    sums = [np.zeros_like(people), *np.zeros((3, len(group)))]
    for step in range(years * STEPS):
        population = people.sum(axis=0)
        foi = rates @ (np.add.reduceat(people[I], firsts) / np.add.reduceat(population, firsts))
        infections = people[S] * -np.expm1(-foi / STEPS)[group]
        if step >= (years - 1) * STEPS:
            for running, now in zip(
                sums, (people, vaccinated, infections * STEPS, foi[group]), strict=True
            ):
                running += now / STEPS

        recovered, waned = recovery * people[I], waning * people[M]
        people[M] -= waned
        people[S] += waned - infections
        people[I] += infections - recovered
        people[R] += recovered

        coverage = programme.coverage_in(step / STEPS)
        dosed = coverage * during / (1 - coverage * before)  # of those with no dose yet
        protected = people[:I, :due] * dosed
        people[:I, :due] -= protected
        people[V, :due] += protected.sum(axis=0)
        vaccinated[:due] += (population[:due] - vaccinated[:due]) * dosed

        people[:, 1:] = people[:, :-1] * demography.survival[:-1]
        vaccinated[1:] = vaccinated[:-1] * demography.survival[:-1]
        people[:, 0], vaccinated[0] = 0, 0
        people[M if transmission.maternal else S, 0] = (
            demography.birth_rate / STEPS * population.sum()
        )
    return FinalYear(*sums)
