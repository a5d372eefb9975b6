"""Choose or pool the rows of a survey, keeping every field that it has, its design included."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from analysis.arrays import Array
from analysis.inputs.surveys import Design, Prevalence

Survey = TypeVar("Survey", bound=Any)


def take(survey: Survey, rows: Array) -> Survey:
    """Some rows of any survey, given as a mask or as distinct indices."""
    columns = {each.name: getattr(survey, each.name) for each in fields(survey)}
    return replace(
        survey,
        **{
            name: column.take(rows) if isinstance(column, Design) else column[rows]
            for name, column in columns.items()
            if isinstance(column, np.ndarray | Design)
        },
    )


def pool(survey: Prevalence, bins: Array, age_min: Array, age_max: Array) -> Prevalence:
    """Add up the rows that share a bin, (rows,), numbered from 0, and give the bins their ages.

    Any other column, such as the survey year, must be the same within a bin.
    """
    first = np.unique(bins, return_index=True)[1]
    positive, tested = (np.bincount(bins, x).astype(int) for x in (survey.positive, survey.tested))
    design = survey.design and replace(survey.design, row=bins[survey.design.row])
    return replace(
        take(survey, first),
        age_min=age_min,
        age_max=age_max,
        positive=positive,
        tested=tested,
        design=design,
    )
