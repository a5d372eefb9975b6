"""The thesis's data and fits, under each reading of its errors."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.antigens import ANTIGENS, STATES
from analysis.fits.coverage.estimates import ModelFit, wald
from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.likelihood import Probability
from analysis.fits.coverage.search import TYPICAL, start_at
from analysis.fits.coverage.settings import WITHOUT_WANING, Settings
from analysis.fits.rows import take
from analysis.inference.mle import criteria
from analysis.inputs.surveys import ALL, Trivariate
from analysis.inputs.together import join_surveys, read_surveys
from analysis.studies.parallel import on_all_cores

RAW = Path("data/raw/belgium")
YEARS = (2002, 2006)
TABLE3 = tuple(f"{model}_{year}" for year in YEARS for model in WITHOUT_WANING)
PAIRED = "saturated_2006_paired"  # the second survey, for the cohorts of the first
WANING = ("waning_free", "waning_fixed")
CONTROL = "waning_none"  # ours: the waning model with every rate at 0
FITS = (*TABLE3, PAIRED, *WANING)


def printed(name: str) -> pd.DataFrame:
    """One of the thesis's tables, as transcribed."""
    return pd.read_csv(RAW / f"{name}.csv")


def appendix1(name: str) -> dict[Probability, float]:
    """The estimates that Appendix 1 prints for one fit."""
    found = {}
    for row in printed("appendix1").query("fit == @name").to_dict("records"):
        cohort = row["birth_cohort"]
        found[Probability("coverage", cohort=cohort)] = row["coverage"]
        kind, year = ("annual_exposure", YEARS[0]) if name in WANING else ("exposure", None)
        found |= {Probability(kind, antigen, cohort, year): row[antigen] for antigen in ANTIGENS}
    for row in printed("appendix1_rates").query("fit == @name").to_dict("records"):
        found |= {Probability(row["parameter"], antigen): row[antigen] for antigen in ANTIGENS}
    return found


def exchanged(survey: Trivariate, pair: tuple[str, str]) -> Trivariate:
    """The survey with the counts of two states exchanged."""
    counts, columns = survey.counts.copy(), [STATES.index(state) for state in pair]
    counts[:, columns] = counts[:, columns[::-1]]
    return replace(survey, counts=counts)


@dataclass(frozen=True, eq=False)
class Reading:
    """Every fit of the thesis, with its errors repeated or mended as the switches say."""

    settings: Mapping[str, Any]  # the `belgium` section of params.yaml
    mend_table1: bool
    bic_counts_columns: bool
    exchange_waning_columns: bool
    single_start: bool
    stuck_on_boundary: bool = False
    fits: dict[Any, ModelFit] = field(default_factory=dict)  # may be shared between readings

    @cached_property
    def survey(self) -> Trivariate:
        survey = join_surveys(read_surveys([RAW / "table1.csv", RAW / "table2.csv"]))[ALL]
        if self.mend_table1:
            mend = self.settings["table1_correction"]
            year, cohort = mend["survey_year"], mend["birth_cohort"]
            row = (survey.survey_year == year) & (survey.birth_cohort == cohort)
            for state, count in mend["counts"].items():
                survey.counts[row, STATES.index(state)] = count
        return survey

    def data(self, name: str) -> Trivariate:
        survey, (youngest, oldest) = self.survey, self.settings["ages"]
        year = YEARS[0] if name in (PAIRED, CONTROL, *WANING) else int(name[-4:])
        age = year - survey.birth_cohort
        kept = (youngest <= age) & (age <= oldest)
        if name not in (CONTROL, *WANING):
            return take(survey, kept & (survey.survey_year == int(name.split("_")[1])))
        both = take(survey, kept)
        pair = self.settings["exchanged_columns"]
        return exchanged(both, pair) if self.exchange_waning_columns else both

    def options(self, name: str) -> Settings:
        rates = self.settings["fixed_rates"] if name == "waning_fixed" else {}
        if name == CONTROL:
            rates = {"waning": dict.fromkeys(ANTIGENS, 0.0)}
        fix = {str(Probability(kind, d)): x for kind in rates for d, x in rates[kind].items()}
        return Settings(name.split("_")[0], fix | self.held(name))

    def held(self, name: str) -> dict[str, float]:
        """The estimates that this reading holds at their printed value of 0 or 1.

        The thesis optimises logits. Once one runs far out, its slope vanishes and it cannot return.
        """
        stuck = self.settings["stuck"].get(name, ()) if self.stuck_on_boundary else ()
        values = {str(quantity): x for quantity, x in appendix1(name).items()} if stuck else {}
        return {quantity: values[quantity] for quantity in stuck}

    def _fit(self, name: str) -> ModelFit:
        likelihood = likelihood_of(self.data(name), self.options(name))
        if not self.held(name):
            return fit_model(likelihood, None if self.single_start else self.settings["seed"])
        published, start = appendix1(name), start_at(likelihood, TYPICAL)
        for k, quantity in enumerate(likelihood.quantities):
            start[k] = published.get(quantity, start[k])
        return ModelFit(likelihood, [likelihood.problem.minimise(start)])

    def _key(self, name: str) -> tuple[Any, ...]:
        """What decides a fit, so that readings which agree on it share the result."""
        return name, self.data(name).counts.tobytes(), self.single_start, tuple(self.held(name))

    def fit(self, name: str) -> ModelFit:
        if (key := self._key(name)) not in self.fits:
            self.fits[key] = self._fit(name)
        return self.fits[key]

    def criteria(self, name: str) -> dict[str, float]:
        fit = self.fit(name)
        if self.bic_counts_columns:
            return criteria(2 * fit.best.value, fit.likelihood.n_parameters, len(STATES))
        return fit.criteria()

    def selected(self, criterion: str, year: int) -> str:
        return min(WITHOUT_WANING, key=lambda model: self.criteria(f"{model}_{year}")[criterion])

    def spline(self, year: int) -> str:
        return f"{self.settings['splines'][year]}_{year}"

    def wald(self, name: str, quantity: Probability) -> dict[str, float]:
        """An estimate and its Wald interval, which is the only kind that the thesis gives."""
        fit = self.fit(name)
        k = fit.likelihood.quantities.index(quantity)
        lower, upper = wald(fit.values[k], fit.errors[k]).tolist()
        return {"estimate": float(fit.values[k]), "lower": lower, "upper": upper}

    def by_cohort(self, name: str, kind: str, antigen: str | None = None) -> pd.Series:
        fit = self.fit(name)
        pairs = zip(fit.likelihood.quantities, fit.values, strict=True)
        return pd.Series({q.cohort: x for q, x in pairs if (q.kind, q.antigen) == (kind, antigen)})


@dataclass(frozen=True)
class Study:
    as_printed: Reading
    as_published: Reading
    corrected: Reading

    @cached_property
    def as_stuck(self) -> Reading:
        """As published, with two fits also stuck on a boundary: the nearest that we come."""
        return replace(self.as_published, stuck_on_boundary=True)

    @classmethod
    def from_params(cls, settings: Mapping[str, Any]) -> "Study":
        shared: dict[Any, ModelFit] = {}
        switches = settings["readings"]
        return cls(**{name: Reading(settings, **switches[name], fits=shared) for name in switches})

    def fit_all(self) -> None:
        """Make the fits now, on every core. Otherwise each is made when it is first used."""
        wanted = [(reading, CONTROL) for reading in self.side_by_side.values()]
        readings = self.corrected, self.as_printed, self.as_published
        wanted += [(reading, name) for reading in readings for name in reversed(FITS)]
        tasks = {reading._key(name): partial(reading._fit, name) for reading, name in wanted}
        self.corrected.fits.update(on_all_cores(tasks))

    @property
    def side_by_side(self) -> dict[str, Reading]:
        return {"as_published": self.as_published, "corrected": self.corrected}
