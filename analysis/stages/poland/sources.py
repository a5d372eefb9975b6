"""The two sets of Polish sera."""

from dataclasses import astuple

import numpy as np

from analysis.inputs.options import ReadOptions
from analysis.inputs.surveys import ALL, Prevalence
from analysis.inputs.tables import read_serology
from analysis.stages.files import RESOLVED

_B19 = ReadOptions(ages="completed", column={"status": "parvores"}, where={"country": ["pl"]})
FILES = {
    "b19": ("B19-countries.dat", _B19),
    "varicella": ("serology.csv", ReadOptions(ages="completed")),
}


def sera(name: str, first_year: int, last_year: int) -> Prevalence:
    """The set's rows of those years, at every age."""
    file, options = FILES[name]
    survey = read_serology(RESOLVED / name / file, options, by_year=True).groups[ALL]
    within = np.isin(np.asarray(survey.survey_year), range(first_year, last_year + 1))
    return Prevalence(*(column[within] for column in astuple(survey)))
