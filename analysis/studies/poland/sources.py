"""The two sets of Polish sera, how they are fitted, and the incidence series."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.fits.age_time.settings import PseudoMarginal, Settings
from analysis.fits.rows import take
from analysis.inputs.options import ReadOptions
from analysis.inputs.surveys import ALL, Prevalence
from analysis.inputs.tables import read_serology

VARIANTS = ("as_printed", "full", "holdout")  # the fits of each set, slowest first
LEAST_YEARS = 20  # of incidence, to look for a long cycle
_B19 = ReadOptions(ages="completed", column={"status": "parvores"}, where={"country": ["pl"]})
FILES = {
    "b19": ("B19-countries.dat", _B19),
    "varicella": ("serology.csv", ReadOptions(ages="completed")),
}


def sera(folder: Path, first_year: int, last_year: int) -> Prevalence:
    """The rows of those years, at every age, from the folder that is named after the set."""
    file, options = FILES[folder.name]
    survey = read_serology(folder / file, options, by_year=True).groups[ALL]
    within = np.isin(np.asarray(survey.survey_year), range(first_year, last_year + 1))
    return take(survey, within)


def settings_of(config: Any) -> Settings:
    """From the ``fit`` section of the parameters."""
    runs = {"quadrature": None, "paper": PseudoMarginal(**config["paper"])}
    if config["sampler"] not in runs:
        raise InputError(
            f"poland.fit.sampler is {config['sampler']!r}. Choose quadrature or paper."
        )
    run = runs[config["sampler"]]
    return Settings(
        config["breaks"], None, config["priors"], ess=config["ess"], pseudo_marginal=run
    )


def yearly_incidence(folder: Path) -> pd.Series:
    """Registered varicella cases per 100,000 people, by year."""
    place = "data/restricted/varicella_incidence/incidence.csv"
    try:
        table = pd.read_csv(folder / "incidence.csv", encoding="utf-8-sig", dtype=str)
        table = table.rename(columns=lambda name: name.strip().lower())[["year", "incidence"]]
    except (ValueError, KeyError):
        raise InputError(
            f"{place} must be UTF-8 text with commas, and the columns year and incidence."
        ) from None
    years, values = (pd.to_numeric(table[name], errors="coerce") for name in table)
    if (
        wrong := ~((years % 1 == 0) & np.isfinite(values) & (values >= 0)) | years.duplicated()
    ).any():
        raise InputError(
            f"{place}, row {wrong.argmax() + 2}: needs a new year and an incidence of 0 or more."
        )
    if len(table) < LEAST_YEARS:
        raise InputError(f"{place} has {len(table)} years. Cycles need at least {LEAST_YEARS}.")
    return pd.Series(values.to_numpy(float), years.to_numpy(int)).sort_index()
