"""The thesis's data and fits, under each reading of its errors."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.antigens import ANTIGENS, STATES
from analysis.fits.coverage.estimates import ModelFit, wald
from analysis.fits.coverage.fit import fit_model, likelihood_of
from analysis.fits.coverage.likelihood import Quantity
from analysis.fits.coverage.settings import WITHOUT_WANING, Settings
from analysis.fits.rows import take
from analysis.inference.mle import criteria
from analysis.inputs.surveys import ALL, Trivariate
from analysis.inputs.together import join_surveys, read_surveys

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
        fix = {str(Quantity(kind, d)): x for kind in rates for d, x in rates[kind].items()}
        return Settings(name.split("_")[0], fix)

    def fit(self, name: str) -> ModelFit:
        data = self.data(name)
        key = name, data.counts.tobytes(), self.single_start
        if key not in self.fits:
            seed = None if self.single_start else self.settings["seed"]
            self.fits[key] = fit_model(likelihood_of(data, self.options(name)), seed)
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

    def wald(self, name: str, quantity: Quantity) -> dict[str, float]:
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

    @classmethod
    def from_params(cls, settings: Mapping[str, Any]) -> "Study":
        shared: dict[Any, ModelFit] = {}
        switches = settings["readings"]
        return cls(**{name: Reading(settings, **switches[name], fits=shared) for name in switches})

    @property
    def side_by_side(self) -> dict[str, Reading]:
        return {"as_published": self.as_published, "corrected": self.corrected}
