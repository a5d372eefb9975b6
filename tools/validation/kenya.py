"""Measles immunity by birth cohort in Kenyan children, fitted and then predicted."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import fit_cohorts
from tools.validation.checks import SEPARATE, Check, converged, near

CAMPAIGNS = pd.DataFrame(
    {
        "date": ["2002-06", "2006-07", "2009-09", "2012-11", "2016-05"],
        "ages": ["9 M-14 Y", "9-59 M", "9-59 M", "9-59 M", "9 M-14 Y"],
        "coverage": [94, 90, 82, 90, 95],
    }
)
# By survey years and completed ages: the share positive in those sera, and the share fitted.
SHARES = {
    (2009, 2013, 10, 13): (0.849, 0.870),
    (2019, 2021, 2, 4): (0.917, 0.912),
    (2019, 2021, 10, 13): (0.984, 0.955),
}
# Each tolerance is about three Monte Carlo errors of the difference between two runs.
WANING = {"estimate": (0.014, 0.002), "lower": (0.004, 0.002), "upper": (0.033, 0.005)}
HELD_OUT, PREDICTED_AGES, PREDICTED, OBSERVED = (2019, 2021), (5, 9), 0.937, 0.935


def read_sera(path: Path) -> pd.DataFrame:
    """Counts by year and age. Age codes 1 to 24 are months from 0, and 25 to 36 years from 2."""
    import rdata

    read = rdata.read_rda(path)["obs_sero"]
    codes = read["Agegroup"].astype(int)
    ages = [f"{code - 1} months" if code <= 24 else f"{code - 23} years" for code in codes]
    return pd.DataFrame(
        {"year": read["Year"].astype(int), "age": ages, "pos": read["Pos"], "tot": read["Total"]}
    )


def _share(what: str, rows: pd.DataFrame, column: str, theirs: float) -> Check:
    """The mean over the sera of ``rows``. What was observed must agree to its last digit."""
    ours = float(np.average(rows[column], weights=rows["n"]))
    within = 0.001 if column == "observed" else 0.01
    return near(f"{what}: {column}", ours, theirs, peer=SEPARATE, within=within, decimals=3)


def compare(serology: Path, workbook: Path) -> Iterator[Check]:
    sera, sheets = read_sera(serology), pd.read_excel(workbook, sheet_name=None)
    routine = sheets["MCV1"].merge(sheets["MCV2"])[["year", "MCV1", "MCV2"]]
    programme = routine, CAMPAIGNS, sheets["Cases"][["year", "Cases"]]
    result = converged(fit_cohorts(sera, *programme, quiet=True))

    def of(first: int, last: int, low: int, high: int) -> tuple[str, pd.DataFrame]:
        rows = result.fitted
        chosen = rows["survey_year"].between(first, last) & rows["age_min"].between(low, high)
        return f"{first}–{last}, ages {low}–{high}", rows[chosen]

    for key, (observed, fitted) in SHARES.items():
        yield _share(*of(*key), "observed", observed)
        yield _share(*of(*key), "fitted", fitted)
    waning = result.estimates.set_index("parameter").loc["waning"]
    for column, (theirs, within) in WANING.items():
        what = f"`waning`: {column}"
        yield near(what, waning[column], theirs, peer=SEPARATE, within=within, decimals=3)

    earlier = sera[~sera["year"].isin(HELD_OUT)]
    forecast = converged(fit_cohorts(earlier, *programme, at=HELD_OUT[-1], quiet=True))
    # The curves are for the middle of each year and of each year of age.
    curves = forecast.tables["curves"].query("quantity == 'immunity'")
    predicted = curves.set_index(["survey_year", "age"])["estimate"]
    what, rows = of(*HELD_OUT, *PREDICTED_AGES)
    cells = list(zip(rows["survey_year"] + 0.5, rows["age_min"] + 0.5, strict=True))
    rows = rows.assign(predicted=predicted.loc[cells].to_numpy())
    yield _share(f"{what}, held out", rows, "observed", OBSERVED)
    yield _share(f"{what}, held out", rows, "predicted", PREDICTED)
