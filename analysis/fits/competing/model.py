"""The competing-rates model, for any subset of its three tables, declared for the engine."""

from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Array
from analysis.fits.competing.grid import GriddedRows
from analysis.fits.competing.integrals import CaseWeights, SusceptibleShare, age_rule
from analysis.fits.competing.priors import resolve_priors
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.shear import hazard_shear
from analysis.fits.competing.starts import informed_starts
from analysis.fits.competing.streams import VACCINATION, Streams, parameter_names
from analysis.fits.engine.model import Curve, Model
from analysis.fits.immunity import OVERALL
from analysis.fits.observed import Binomial, Multinomial, Observed
from analysis.fits.quantities import Quantity
from analysis.fits.result import FOI_BY_AGE, Chart
from analysis.inference.priors import JointPrior
from analysis.inference.target import Shear, Target
from analysis.models import competing
from analysis.models.competing import Parameters

GAMMA = "vaccine_effectiveness"
NOT_IDENTIFIED = "Without vaccination records it is not identifiable, and rests on the priors."
WITH_VACCINE = "Without vaccination records, this includes any immunity from the vaccine."
GRID_STEPS = (0.07, 0.044, 0.027, 0.017)  # of the approximations, in the coordinate of `grid`
BLOCK = 12_000  # draws x ages evaluated at once: few enough to stay in the processor's cache
# Years: close together where vaccination and the peak of infection fall.
CURVE_AGES = np.concatenate([np.arange(1, 24) / 12, np.arange(2, 6, 0.25), np.arange(6, 121.0)])
Expected = Callable[[Parameters], dict[str, Array]]
_PROTECTION = partial(Chart, "Protection by age", "Share of people", share=True)


class CompetingModel(Model):
    """Binomial serology and vaccination, and multinomial cases.

    ``name`` is constant, weibull or vaccination. A term whose parameters the values lack is zero.
    """

    def __init__(self, name: str, streams: Streams, settings: Settings) -> None:
        self.streams, self.settings = streams, settings
        test, data = settings.observation, dict[str, Observed]()
        self.sera = None if streams.serology is None else Binomial(streams.serology, test)
        if self.sera is not None:
            data["serology"] = self.sera
        if streams.vaccination is not None:
            data["vaccination"] = Binomial.of_records(streams.vaccination, test)
        self._rules = {k: age_rule(x.survey.age_min, x.survey.age_max) for k, x in data.items()}
        sizes = [len(rule.ages) for rule in self._rules.values()]
        if streams.cases is not None:
            data["cases"] = Multinomial(streams.cases)
            self._cases = CaseWeights(streams.cases, streams.population, settings)
            sizes.append(len(self._cases.ages))
        self._nodes, self._grids = max(sizes), dict[float, GriddedRows]()
        priors = resolve_priors(settings.priors)
        free = parameter_names(streams, name, settings.always_vaccine)
        super().__init__(name, data, {key: priors[key] for key in free})

    def expected_of(self, series: str, values: Parameters) -> Array:
        if series == "cases":
            return self._cases.shares(values)
        rule = self._rules[series]
        if series == "serology":
            return rule.mean(competing.susceptible(values, rule.ages, self.settings.effectiveness))
        return rule.mean(np.exp(-competing.cumulative_vaccination(values, rule.ages)))

    def expected(self, values: Parameters) -> dict[str, Array]:
        return {series: self.expected_of(series, values) for series in self.data}

    def _in_blocks(self, expected: Expected, nodes: int, values: Parameters) -> Array:
        columns = {name: np.atleast_1d(value) for name, value in values.items()}
        size, parts = max(BLOCK // nodes, 64), []
        for start in range(0, max(map(len, columns.values())), size):
            found = expected({name: x[start : start + size] for name, x in columns.items()})
            parts.append(self.log_likelihood_given(found))
        return np.concatenate(parts)

    def log_likelihood(self, values: Parameters) -> Array:
        """(draws,), of parameters that are each (draws,) or all numbers."""
        return self._in_blocks(self.expected, self._nodes, values)

    def grid(self, step: float) -> GriddedRows:
        if step not in self._grids:
            of_cases = {"cases": self._cases.rule()} if "cases" in self.data else {}
            form = self.settings.effectiveness
            self._grids[step] = GriddedRows(self._rules | of_cases, form, step)
        return self._grids[step]

    def _on_grid(self, step: float, points: Array) -> Array:
        grid = self.grid(step)
        return self._in_blocks(grid, len(grid.ages), self.coordinates.to_natural(points))

    def target(self) -> Target:
        if "cases" in self.data and self.settings.case_weights != "integral":
            return super().target()
        approximations = tuple(partial(self._on_grid, step) for step in GRID_STEPS)
        return replace(super().target(), approximations=approximations)

    def starts(self) -> Array:
        return informed_starts(self.streams, self.target().approximated(0), JointPrior(self.priors))

    def shear(self) -> Shear:
        return hazard_shear(self.streams, JointPrior(self.priors))

    @cached_property
    def _overall(self) -> SusceptibleShare:
        bands, form = self.settings.age_bands, self.settings.effectiveness
        return SusceptibleShare(bands[0], bands[-1], self.streams.population, form)

    def quantities(self, values: dict[str, Array]) -> dict[str, Array]:
        if "foi_constant" not in values:
            return values
        return values | {"risk": competing.risk(values), OVERALL: self._overall(values)}

    def describe(self, values: Parameters) -> list[Quantity]:
        no_records, bands = self.streams.vaccination is None, self.settings.age_bands

        def described(name: str, label: str = "", share: bool = False) -> Quantity:
            if no_records and name in (GAMMA, *VACCINATION):
                return Quantity(name, label, "", share, caveat=NOT_IDENTIFIED, unidentified=True)
            caveat = WITH_VACCINE if no_records and GAMMA not in self.priors else ""
            return Quantity(name, label, "", share, caveat=caveat)

        found = [described(name) for name in self.priors if name != GAMMA]
        if GAMMA in self.priors:
            found.append(described(GAMMA, "Vaccine effectiveness", share=True))
        if "foi_constant" in self.priors:
            ages = f"Ages {bands[0]:g} to {bands[-1]:g}."
            found.append(described("risk", "Risk (the cumulative hazard to age 10)"))
            found.append(Quantity(OVERALL, "Share susceptible", share=True, note=ages))
        return found

    def prior_warning(self, name: str) -> str:
        # Shapes and scales often repeat their priors and are no result, so a note is enough.
        return super().prior_warning(name) if name == GAMMA else ""

    def curves(self) -> Iterator[Curve]:
        """Up to the oldest age in the data or in the immunity table."""
        ends = [rows.survey.age_max.max() for rows in self.data.values()]
        ages = CURVE_AGES[
            : np.searchsorted(CURVE_AGES, max(self.settings.age_bands[-1], *ends)) + 1
        ]
        charts = {"immunity": _PROTECTION("Immune"), "foi": FOI_BY_AGE}
        if "vaccination" in self.data:  # without records, coverage is only the prior's
            charts["coverage"] = _PROTECTION("Vaccinated")
        for name, curve in curve_functions(self.priors, self.settings.effectiveness).items():
            yield Curve(name, ages, partial(curve, ages=ages), charts.get(name))


def curve_functions(parameters: Container[str], form: str) -> dict[str, Callable[..., Array]]:
    """Each curve that these parameters determine, as a function of their values and ``ages``."""
    curves: dict[str, Callable[..., Array]] = {}
    if "foi_constant" in parameters:
        curves["foi"] = competing.foi
        curves["immunity"] = lambda values, ages: 1 - competing.susceptible(values, ages, form)
    if "vaccination_height" in parameters:
        curves["coverage"] = competing.vaccinated
        curves["vaccination_hazard"] = competing.vaccination_hazard
    return curves


def curve_draws(draws: Parameters, ages: Array, form: str) -> dict[str, Array]:
    """Each curve that the parameters determine, (draws, ages)."""
    return {name: curve(draws, ages) for name, curve in curve_functions(draws, form).items()}
