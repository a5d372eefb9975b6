"""Draws of immunity at any date, for any ages, with or without a plan."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Array
from analysis.fits.cohorts.places import Place, Rows
from analysis.fits.cohorts.posterior import Values
from analysis.fits.immunity import band_weights
from analysis.models import birth_cohorts as model
from analysis.models.birth_cohorts import COHORT_CORRELATION, Campaign
from analysis.seeds import derive_seed

MOST_VALUES = 2_000_000  # draws times lives in one block, which bounds the memory in use


def carried_on(values: Values, places: list[Place], seed: int) -> tuple[Values, Array]:
    """The values over every year that an answer needs, and those years.

    Years and birth cohorts that no serum has met, and planned rounds, are drawn from their priors
    given the rest, so they carry their full uncertainty.
    """
    calendar, draws = places[0].calendar, len(values.walk)
    fitted = calendar.years
    years = np.arange(int(calendar.earliest), max(int(calendar.plan_date), fitted[-1]) + 1)

    def noise(name: str, count: int, scale: Array) -> Array:
        # One stream for each use, so that a later date or another plan changes no other answer.
        rng = np.random.default_rng(derive_seed(seed, name))
        return (rng.normal(size=(count, draws)) * scale).T

    def continued(name: str, series: Array, correlation: float, scale: Array) -> Array:
        before = noise(f"{name} before", fitted[0] - years[0], scale)
        return model.continued(
            series, correlation, before, noise(name, years[-1] - fitted[-1], scale)
        )

    innovation = values.named["cohort_sd"] * np.sqrt(1 - COHORT_CORRELATION**2)
    rounds = max((len(plan) for place in places for plan in place.plans.values()), default=0)
    extended = values._replace(
        campaign_shifts=np.hstack([values.campaign_shifts, noise("plans", rounds, np.ones(draws))]),
        walk=continued("walk", values.walk, 1.0, values.named["walk_sd"]),
        cohorts=continued("cohorts", values.cohorts, COHORT_CORRELATION, innovation),
    )
    return extended, years


@dataclass(frozen=True, eq=False)
class Outlook:
    """One group's posterior draws."""

    place: Place
    vaccine: model.Vaccine
    years: Array
    foi: Array  # (draws, years), before the relative cases of each year multiply it
    deviation: Array  # (draws, years), of the logit of immunity by birth year, in this group

    @classmethod
    def of(cls, place: Place, values: Values, years: Array, group: int) -> "Outlook":
        effect = values.groups[:, group, None] if values.groups.size else 0
        foi = values.named["foi"][:, None] * np.exp(values.walk)
        return cls(place, values.vaccine, years, foi, values.cohorts + effect)

    def thinned(self, most: int) -> "Outlook":
        step = max(len(self.foi) // most, 1)
        vaccine = model.Vaccine(*(x[::step] for x in self.vaccine))
        return replace(
            self, vaccine=vaccine, foi=self.foi[::step], deviation=self.deviation[::step]
        )

    def _of_lives(self, programme: model.Programme, birth: Array, time: Array) -> Array:
        """The susceptible share, (draws, lives).

        The deviations correct the arithmetic up to the last sera. A later campaign then protects
        the same share of the susceptible as it would in the arithmetic, however many they are.
        """
        last = self.place.cells[0].time.max()
        past = replace(programme, campaigns=tuple(x for x in programme.campaigns if x.date <= last))
        unprotected = model.without_vaccine_antibody(
            model.doses_offered(past, birth, time), self.vaccine
        )
        uninfected = np.exp(-self.foi @ self.place.at_risk(birth, time, self.years).T)
        odds_ratio = np.exp(-self.deviation)[:, model.year_of(birth) - self.years[0]]
        share = model.shifted(uninfected * unprotected, odds_ratio)
        if past == programme:
            return share
        left = model.without_vaccine_antibody(
            model.doses_offered(programme, birth, time), self.vaccine
        )
        return share * left / np.maximum(unprotected, 1e-300)

    def susceptible(self, rows: Rows, plan: tuple[Campaign, ...] = ()) -> Array:
        """The susceptible share of each row, (draws, rows), with the rounds of ``plan`` added."""
        programme = replace(self.place.programme, campaigns=self.place.programme.campaigns + plan)
        nodes = model.birth_nodes(programme, *rows)
        shares = np.zeros((len(self.foi), len(rows.time)))
        size = max(MOST_VALUES // len(self.foi), 1)
        for start in range(0, len(nodes.row), size):
            birth, weight, row = (x[start : start + size] for x in nodes)
            present, first = np.unique(row, return_index=True)
            values = weight * self._of_lives(programme, birth, rows.time[row])
            shares[:, present] += np.add.reduceat(values, first, axis=1)
        return shares.clip(0, 1)

    def of_sera(self) -> Array:
        """The susceptible share of each row of the sera, (draws, rows)."""
        cells, index = self.place.cells
        return self.susceptible(cells)[:, index]

    def band(self, low: float, high: float) -> tuple[Array, float]:
        """The share susceptible between two ages on the date of the answers, (draws,), and the
        people there, as ``band_weights`` counts them."""
        edges, weights, people = band_weights(self.place.population, low, high)
        return self.susceptible(Rows.between(self.place.calendar.at, edges)) @ weights, people

    def infected(self) -> Array:
        """The share of the people tested who had been infected, (draws,)."""
        cells, index = self.place.cells
        nodes = model.birth_nodes(self.place.programme, *cells)
        people = nodes.weight * np.bincount(index, self.place.sera.weighted_tested)[nodes.row]
        at_risk = self.place.at_risk(nodes.birth, cells.time[nodes.row], self.years)
        return -np.expm1(-self.foi @ at_risk.T) @ people / people.sum()
