"""The models with few parameters: a constant rate, one change, and outbreaks."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.fits.engine.model import Coordinates, Model, Values
from analysis.fits.history.rows import Rows
from analysis.fits.history.settings import Settings, outbreak_names
from analysis.fits.quantities import Quantity, by_median
from analysis.inference.priors import JointPrior
from analysis.models.history import History
from analysis.words import counted

SCREENED = 4000  # prior draws, among which the best of each period becomes a start
PERIODS = 8
LOOSE = 5.0  # years: a date with a wider interval gets a caveat
LOOSELY_KNOWN = "The year is only loosely known."
MOST_IN_FIELDWORK = 0.25  # of a date's posterior, beyond which it gets the caveat below
IN_FIELDWORK = (
    "This may fall within the fieldwork, and so rest on later sera differing from earlier ones. If "
    "places were visited in turn, they may simply differ, with no change over time: fit them apart "
    "with --by."
)


def rate(name: str, label: str) -> Quantity:
    return Quantity(name, label, "per year", summary=by_median)


def _date(name: str, label: str, values: Values, rows: Rows) -> Quantity:
    loose = np.ptp(np.quantile(values[name], [0.025, 0.975])) > LOOSE
    date = Quantity(name, label, date=True, caveat=LOOSELY_KNOWN * int(loose), summary=by_median)
    if rows.in_fieldwork(values[name]) <= MOST_IN_FIELDWORK:
        return date
    months = counted(rows.pooled_months, "month")
    pooled = f" The date may be out by the {months} over which sample dates were pooled."
    return date.with_caveat(IN_FIELDWORK + pooled * bool(rows.pooled_months))


def waning(values: Values) -> Array | None:
    """The rate of seroreversion, as a History takes it."""
    return values["seroreversion"][..., None] if "seroreversion" in values else None


class HistoryModel(Model):
    """A model of the force of infection by calendar time. It declares its ``history``."""

    kind: ClassVar[str]  # the model's name

    def __init__(self, rows: Rows, settings: Settings) -> None:
        self.rows, self.settings = rows, settings
        names = [*self.parameters(), *["seroreversion"] * settings.seroreversion]
        priors = {name: settings.prior(name, rows.first, rows.last) for name in names}
        super().__init__(self.kind, {"serology": rows.sera}, priors)

    @abstractmethod
    def parameters(self) -> Sequence[str]: ...

    @abstractmethod
    def history(self, values: Values) -> History:
        """It starts with the first of ``rows.years``."""

    @abstractmethod
    def results(self, values: Values) -> Iterator[Quantity]: ...

    @property
    def dates(self) -> list[str]:
        return [name for name in self.priors if name in self.settings.dates]

    def expected(self, values: Values) -> Mapping[str, Array]:
        return {"serology": self.history(values).susceptible(self.rows.lives)}

    def describe(self, values: Values) -> Sequence[Quantity]:
        lost = [rate("seroreversion", "Rate of seroreversion")] * self.settings.seroreversion
        return [*self.results(values), *lost]

    def yearly(self, values: Values) -> Array:
        """The hazard of each calendar year, (points, years), with any pulse in it."""
        years = self.rows.years
        return np.diff(self.history(values).cumulative(np.append(years, years[-1] + 1)))

    def typical(self, yearly: Array) -> Array:
        """The estimate of each year's hazard, from its draws."""
        return np.median(yearly, axis=0)

    def starts(self) -> Array:
        """A date's posterior has several modes, so each period gets a start of its own."""
        points = self.coordinates.draw(np.random.default_rng(0), SCREENED)
        points = points[np.argsort(-self.target().log_posterior(points), kind="stable")]
        values, best = self.coordinates.to_natural(points), {0}
        for name in self.dates:
            # Periods are shortest in the recent past, which the most people lived through.
            past = (self.rows.last - values[name]) / (self.rows.last - self.rows.first)
            best |= set(np.unique(np.floor(PERIODS * np.sqrt(past)), return_index=True)[1])
        return points[sorted(best)]

    def _edges(self, dates: Array) -> Array:
        return np.column_stack([np.full(len(dates), self.rows.years[0]), dates])


class Constant(HistoryModel):
    kind = "constant"

    def parameters(self) -> Sequence[str]:
        return ["foi"]

    def history(self, values: Values) -> History:
        foi = values["foi"][:, None]
        return History(self._edges(foi[:, :0]), foi, None, waning(values))

    def results(self, values: Values) -> Iterator[Quantity]:
        yield rate("foi", "Force of infection")


class Change(HistoryModel):
    kind = "change"

    def parameters(self) -> Sequence[str]:
        return ["foi_before", "foi_after", "change_year"]

    def history(self, values: Values) -> History:
        foi = np.column_stack([values["foi_before"], values["foi_after"]])
        return History(self._edges(values["change_year"]), foi, None, waning(values))

    def results(self, values: Values) -> Iterator[Quantity]:
        yield rate("foi_after", "Force of infection since the change")
        yield rate("foi_before", "Force of infection before the change")
        yield _date("change_year", "Year of the change", values, self.rows)


@dataclass(frozen=True)
class _LatestFirst(JointPrior):
    """Independent priors, given that the ``dates`` run from the latest to the earliest."""

    dates: Sequence[str] = ()

    def _in_order(self, points: Array) -> Array:
        values = self.to_natural(points)
        return np.diff([values[name] for name in self.dates], axis=0).max(axis=0, initial=0) <= 0

    def log_density(self, points: Array) -> Array:
        # The constant is exact where the dates share a prior. Only an evidence would use it.
        density = super().log_density(points) + math.lgamma(len(self.dates) + 1)
        return np.where(self._in_order(points), density, -np.inf)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        points = super().draw(rng, 2 * math.factorial(len(self.dates)) * max(count, 1000))
        if not (kept := self._in_order(points)).any():
            raise InputError(
                "--priors: outbreaks are numbered from the latest, so outbreak_year[1] must come "
                "after outbreak_year[2], and that after outbreak_year[3]."
            )
        return np.resize(points[kept], (count, points.shape[1]))


class Outbreak(HistoryModel):
    kind = "outbreak"

    @cached_property
    def attack_rates(self) -> list[str]:
        return outbreak_names("attack_rate", self.settings.outbreaks)

    def parameters(self) -> Sequence[str]:
        dates = outbreak_names("year", self.settings.outbreaks)
        return ["foi_background", *dates, *self.attack_rates]

    @cached_property
    def coordinates(self) -> Coordinates:
        return _LatestFirst(self.priors, self.dates)

    def history(self, values: Values) -> History:
        dates, attack = (
            np.column_stack([values[name] for name in names])
            for names in (self.dates, self.attack_rates)
        )
        order = np.argsort(dates, axis=1)  # a search for the greatest likelihood ignores the prior
        edges = self._edges(np.take_along_axis(dates, order, axis=1))
        pulses = -np.log1p(-np.minimum(np.take_along_axis(attack, order, axis=1), 1 - 1e-12))
        foi = np.broadcast_to(values["foi_background"][:, None], edges.shape)
        return History(edges, foi, pulses, waning(values))

    def typical(self, yearly: Array) -> Array:
        """The mean, since the median would hide an outbreak whose year is uncertain."""
        return yearly.mean(axis=0)

    def results(self, values: Values) -> Iterator[Quantity]:
        for index, (date, attack) in enumerate(zip(self.dates, self.attack_rates, strict=True)):
            which = f"outbreak {index + 1}" if len(self.dates) > 1 else "the outbreak"
            note = "The share of the susceptible people who were infected."
            yield Quantity(
                attack, f"Attack rate of {which}", share=True, note=note, summary=by_median
            )
            yield _date(date, f"Year of {which}", values, self.rows)
        yield rate("foi_background", "Force of infection between outbreaks")
