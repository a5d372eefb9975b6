"""The frozen result that every fit returns, and the columns of its tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from analysis.arrays import Array
from analysis.fits.quantities import Finding, Quantity

# Intervals are 95%. A cell that does not apply, or has no honest value, is empty and has a note.
ESTIMATES = ("model", "parameter", "estimate", "lower", "upper", "rhat", "ess", "note")
MODELS = (
    "model",
    "n_parameters",
    "minus2_loglik",
    "aic",
    "bic",
    "log_evidence",
    "log_bf_constant",
    "selected",
    "converged",
)
# One row an observation. `series` is serology, vaccination, cases, incidence or an antigen.
# `observed` is a share of `n`, except for incidence, where it is a count. `lower` and `upper`
# bound the fitted value; `predicted_*` bound a new observation of the same size.
FITTED = (
    "model",
    "series",
    "survey_year",
    "age_min",
    "age_max",
    "n",
    "observed",
    "fitted",
    "lower",
    "upper",
    "predicted_lower",
    "predicted_upper",
)
# Smooth curves to draw, such as `foi` or `seroprevalence`, by age in years.
CURVES = ("model", "quantity", "survey_year", "age", "estimate", "lower", "upper")
# The names of two tables of a direct estimate, which the report shows wherever a fit has them.
MEASURED, TITRES = "prevalence", "titre_distribution"
# Further tables that the report presents, where a fit has them.
BIRTH_YEARS, SURVEY_BANDS, TIMELINE = "cohorts", "survey_bands", "timeline"
PLANS, PLAN_RANKING, YIELD = "plans", "plan_ranking", "protected_per_100_doses"


def table(rows: Iterable[Mapping[str, Any]] | pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """A table that starts with ``columns``, empty where not given. Further columns follow."""
    frame = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows))
    return frame.reindex(columns=list(dict.fromkeys([*columns, *frame.columns])))


@dataclass(frozen=True)
class Chart:
    """How the report draws one quantity of the curves table. Charts of one title share a panel.

    Rows with `prior_lower` and `prior_upper` get that band behind them, and those whose `informed`
    is false are greyed.
    """

    title: str
    y_label: str
    line: str = ""  # its name in a sentence, and in the legend of a panel that it shares
    share: bool = False  # the axis runs from 0 to 100%
    x: str = "age"  # the column on the horizontal axis
    split: str = ""  # a column whose values each get a line
    names: tuple[str, ...] = ()  # of those lines, in the rising order of their values
    points: bool = False  # separate points with intervals, and no band
    log: bool = False  # the vertical axis is logarithmic


FOI_BY_AGE = Chart("Force of infection by age", "Rate per year", "The force of infection")


@dataclass(frozen=True, eq=False)
class BandCheck:
    """The positive sera of one age band, and that count in surveys simulated from the fit."""

    positive: float
    replicated: Array  # (surveys,)
    tested: int
    gap: float  # the measured share immune less the predicted one, with no clipping at 0 or 1


@dataclass(frozen=True, eq=False)
class Fit:
    """Every model fitted to one group's data, with all that the report needs to present it."""

    estimates: pd.DataFrame
    models: pd.DataFrame
    fitted: pd.DataFrame
    curves: pd.DataFrame = field(default_factory=lambda: table([], CURVES))
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # the model's own tables
    draws: Mapping[str, Array] = field(default_factory=dict)  # "model/parameter": (chain, draw)
    notes: tuple[str, ...] = ()  # what was assumed or left out, for the report
    warnings: tuple[str, ...] = ()  # reasons that these data give to doubt this answer
    answer: tuple[str, ...] = ()  # the result, in a few sentences
    quantities: Mapping[str, Sequence[Quantity]] = field(default_factory=dict)  # by model
    charts: Mapping[str, Chart] = field(default_factory=dict)  # by `quantity` of the curves
    average: str = ""  # the `model` of the rows that average over models, if there are any
    uncompared: tuple[str, ...] = ()  # models of other data, which answer without being selected
    susceptible_share: Array | None = None  # the draws by which groups are ranked
    # That share and its limits, where they are not the mean and quantiles of those draws.
    susceptible_interval: tuple[float, float, float] | None = None
    pooled: bool = False  # one fit with the other groups, so that their draws belong together
    band_checks: Sequence[BandCheck | None] = ()  # one for each row of the immunity table

    def answers(self) -> list["Fit"]:
        """This fit once for each model that gives an answer, with that one alone selected."""
        names = self.models["model"]
        shown = names[self.models["selected"].astype(bool) | names.isin(self.uncompared)]
        return [replace(self, models=self.models.assign(selected=names == name)) for name in shown]

    @property
    def selected(self) -> str:
        """The model that the comparison chose: the first, if there are several ``answers``."""
        return str(self.models["model"].to_numpy()[self.models["selected"].to_numpy(bool)][0])

    @property
    def reported(self) -> str:
        """The model to quote: the average over models, where there is one."""
        return self.average or self.selected

    def findings(self) -> list[Finding]:
        """The reported model's main results: its labelled quantities, or all if none is."""
        rows = self.estimates[self.estimates["model"] == self.reported].set_index("parameter")
        described = self.quantities.get(self.reported) or [Quantity(name) for name in rows.index]
        cells = rows[["estimate", "lower", "upper"]].assign(note=rows["note"].fillna(""))
        main = [each for each in described if each.label] or described
        return [Finding(each, *cells.loc[each.name]) for each in main]

    @property
    def predictive_p(self) -> float:
        """That of the selected model, or the least of them where each survey has its own."""
        return float(self.models.loc[self.models["selected"], "predictive_p"].min())

    def estimated(self, *stems: str) -> list[Finding]:
        """The main results that have a number, and whose stem is one of ``stems``."""
        return [each for each in self.findings() if each.stem in stems and pd.notna(each.estimate)]


@dataclass(frozen=True, eq=False)
class Overview:
    """What a command says of all its groups together."""

    opening: tuple[str, ...] = ()  # sentences before those on immunity, such as its date
    closing: tuple[str, ...] = ()  # and after them
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
