"""A made-up country: a campaign in 2013, poor routine coverage in 2015-2017, a survey in 2020."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.fits.cohorts.simulate import Truth
from analysis.models.birth_cohorts import Campaign, Programme, shifted

SURVEY = 2020.5
MCV1 = np.array([0.55 if 2015 <= year <= 2017 else 0.88 for year in range(2005, 2021)])
CAMPAIGNS = pd.DataFrame({"date": ["2013-10"], "ages": ["9 M-14 Y"], "coverage": [90]})
NATION = Truth(
    Programme(2005, tuple(MCV1), tuple(MCV1 * 0.6), campaigns=(Campaign(2013.79, 0.75, 15, 0.9),)),
    last_infection=SURVEY,
)


def line_list(truth, rng, people):
    sera = truth.sera(rng, SURVEY, people)
    columns = {"age": sera["age"].astype(int), "status": sera["positive"].astype(int)}
    return pd.DataFrame({"survey_year": int(SURVEY), **columns})


def districts(rng, sizes):
    """Sera and truth by district. Districts differ in routine coverage and in infection, of which
    the national tables say nothing, and which are not the form of the model's group effect."""
    truths = {}
    for index in range(len(sizes)):
        mcv1 = shifted(MCV1, np.exp(rng.normal(0, 0.7)))
        programme = replace(NATION.programme, mcv1=tuple(mcv1), mcv2=tuple(mcv1 * 0.6))
        foi = NATION.foi * np.exp(rng.normal(0, 0.7))
        truths[f"District {index + 1}"] = replace(NATION, programme=programme, foi=foi)
    lists = [
        line_list(truth, rng, people).assign(district=name)
        for (name, truth), people in zip(truths.items(), sizes, strict=True)
    ]
    return pd.concat(lists, ignore_index=True), truths
