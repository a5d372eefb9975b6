"""The age-time model, with and without its cycle, declared for the engine."""

import copy
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from analysis.arrays import Array
from analysis.fits.age_time import cycle
from analysis.fits.age_time.rows import Rows
from analysis.fits.age_time.settings import Settings
from analysis.fits.age_time.targets import AsPublished, Coordinates, Cycle, NoCycle
from analysis.fits.engine.model import Curve, Model
from analysis.fits.observed import Binomial
from analysis.fits.quantities import Quantity, by_median
from analysis.fits.result import FOI_BY_AGE, Chart
from analysis.inference.target import Posterior
from analysis.models.age_time import Force
from analysis.models.lexis import LexisQuadrature

LEAST_ORDER, MOST_ORDER = 4, 16  # quadrature nodes a year
QUADRATURE_ERROR = 0.05  # the largest tolerated standard deviation of the log-likelihood's error
OVER_TIME = Chart("Force of infection in time", "Rate per year", x="survey_year", split="age")


class AgeTimeModel(Model):
    """Its values are a batch of ``Force``. It is fitted to the rows that are not held out."""

    coordinates: Coordinates

    def __init__(
        self, name: str, rows: Rows, settings: Settings, coordinates: Coordinates, order: int
    ) -> None:
        self.rows, self.settings, self.coordinates = rows, settings, coordinates
        super().__init__(name, {}, coordinates.priors)
        self._use(~rows.held_out, order)

    def _use(self, chosen: Array, order: int) -> None:
        self.chosen, self.order = chosen, order
        self.sera = Binomial(self.rows.survey, self.settings.observation).take(chosen)
        self.data = {"serology": self.sera}
        self._rule = LexisQuadrature(self.rows.cells(chosen), self.coordinates.breaks, order)

    def on(self, chosen: Array, order: int | None = None) -> Self:
        """The same model on other rows, given as a mask, or with other quadrature nodes."""
        other = copy.copy(self)
        other._use(chosen, order or self.order)
        return other

    def expected(self, values: Force) -> dict[str, Array]:
        return {"serology": self._rule.susceptible(values)}

    def quantities(self, values: Force) -> dict[str, Array]:
        return self.coordinates.quantities(values)

    def free(self, values: Force) -> Mapping[str, Array]:
        return self.coordinates.free(values)

    def starts(self) -> Array:
        return self.coordinates.starts(self.log_likelihood)

    def quadrature_error(self, values: Force) -> float:
        """How unevenly twice the nodes would reweight the draws. A common error is harmless."""
        few, finer = values[::10], self.on(self.chosen, 2 * self.order)
        return float(np.std(finer.log_likelihood(few) - self.log_likelihood(few)))

    def refined(self, values: Force) -> Self | None:
        if self.order < MOST_ORDER and self.quadrature_error(values) > QUADRATURE_ERROR:
            return self.on(self.chosen, min(2 * self.order, MOST_ORDER))
        return None

    def _by_age(self, stem: str, label: str = "") -> Iterator[Quantity]:
        first = self.settings.breaks[0]
        for k, group in enumerate(self.settings.groups):
            note = f"It absorbs any infection before age {first:g}." if first and not k else ""
            heading = f"{label} at ages {group[1:-1]}" * bool(label)
            yield Quantity(stem + group, heading, "per year", note=note, follows="level" + group)

    def describe(self, values: Force) -> list[Quantity]:
        return list(self._by_age("foi", "Force of infection"))

    def prior_warning(self, name: str) -> str:
        if not name.startswith("level"):
            return ""  # the cycle has warnings of its own
        return (
            f"The data say next to nothing about {name}: the force of infection at those ages "
            "repeats its prior. Match --breaks to the ages surveyed."
        )

    def curves(self) -> Iterator[Curve]:
        """``foi`` by age, ``foi_over_time`` by age group, and ``seroprevalence`` at mid-year."""
        breaks, first, years = self.coordinates.breaks, self.rows.first_year, self.rows.years
        steps = np.repeat(breaks, 2)[1:-1]
        yield Curve("foi", steps, lambda force: np.repeat(force.mean_foi, 2, axis=1), FOI_BY_AGE)

        times = np.linspace(0, years.max() + 1 - first, 101)
        chart = replace(OVER_TIME, names=tuple(f"Ages {x[1:-1]}" for x in self.settings.groups))
        for age in (breaks[:-1] + breaks[1:]) / 2:
            ages = np.full_like(times, age)
            rate = partial(Force.rate, times=times, ages=ages)
            yield Curve("foi_over_time", ages, rate, chart, first + times)

        ages = np.union1d(np.linspace(breaks[0], breaks[-1], 58), breaks)
        for year in np.unique(years):
            immune = partial(_immune, time=year - first + 0.5, ages=ages)
            yield Curve("seroprevalence", ages, immune, survey_year=year)


def _immune(force: Force, time: Array, ages: Array) -> Array:
    return 1 - force.susceptible(time, ages)


class CycleModel(AgeTimeModel):
    @property
    def n_parameters(self) -> int:
        return len(self.priors) + 1  # the phase, whose prior is uniform

    def combined(self, posterior: Posterior) -> Posterior:
        return cycle.with_phase(posterior)

    def describe(self, values: Force) -> list[Quantity]:
        median, pace = float(np.median(cycle.TURN / values.frequency)), self.coordinates.pace_name
        trend = f"It is a trend and not a cycle: the surveys cover {self.rows.span:.0f} years."
        length = Quantity(
            "cycle_years",
            "Length of the cycle",
            "years",
            note="The posterior median.",
            caveat=trend * cycle.is_trend(median, self.rows.span),
            follows=pace,
            summary=by_median,
        )
        return [
            *self._by_age("mean_foi", "Mean force of infection"),
            length,
            *self._by_age("level"),
            Quantity("angular_frequency", follows=pace),
            Quantity("phase", note="The circular mean.", summary=cycle.circular_summary),
        ]


def constant_model(rows: Rows, settings: Settings) -> AgeTimeModel:
    return AgeTimeModel("constant", rows, settings, NoCycle(settings), LEAST_ORDER)


def cycle_model(rows: Rows, settings: Settings) -> CycleModel:
    if settings.pseudo_marginal:  # its evidence needs the likelihood itself, and no estimate
        return CycleModel("cycle", rows, settings, AsPublished(settings), MOST_ORDER)
    cells, _, tested = rows.training()
    coordinates = Cycle(settings, cells, tested)
    # Enough nodes for all but the prior's fastest waves, which fewer would alias.
    order = np.clip(2 + math.ceil(coordinates.frequency_quantile(0.99) / 4), LEAST_ORDER, 8)
    return CycleModel("cycle", rows, settings, coordinates, int(order))
