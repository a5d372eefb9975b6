"""The frozen result that every fit returns, and the columns of its tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from analysis.arrays import Array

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


def table(rows: Iterable[Mapping[str, Any]] | pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """A table that starts with ``columns``, empty where not given. Further columns follow."""
    frame = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows))
    return frame.reindex(columns=list(dict.fromkeys([*columns, *frame.columns])))


@dataclass(frozen=True, eq=False)
class Fit:
    """Every model fitted to one group's data."""

    estimates: pd.DataFrame
    models: pd.DataFrame
    fitted: pd.DataFrame
    curves: pd.DataFrame = field(default_factory=lambda: table([], CURVES))
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # the model's own tables
    draws: Mapping[str, Array] = field(default_factory=dict)  # "model/parameter": (chain, draw)
    notes: tuple[str, ...] = ()  # what was assumed or left out, in plain words
    warnings: tuple[str, ...] = ()  # reasons to doubt this answer, in plain words

    def answers(self) -> list["Fit"]:
        """This fit once for each model that gives an answer, with that one alone selected.

        Coverage selects a model for each survey year. Its waning model uses other sera, so it is
        compared with none of them and is always an answer.
        """
        names = self.models["model"]
        shown = names[self.models["selected"].astype(bool) | (names == "waning")]
        return [replace(self, models=self.models.assign(selected=names == name)) for name in shown]

    @property
    def selected(self) -> str:
        """The model that the comparison chose: the first, if there are several ``answers``."""
        return str(self.models.loc[self.models["selected"].astype(bool), "model"].iloc[0])

    @property
    def reported(self) -> str:
        """The model to quote: the average over models, where there is one."""
        return "averaged" if (self.estimates["model"] == "averaged").any() else self.selected
