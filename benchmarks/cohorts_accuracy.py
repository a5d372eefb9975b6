"""How near the cohort model comes to simulated truth, and to real sera from Kenya."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import fit_cohorts
from benchmarks.measure import Measure
from tests.fits.cohorts.country import CAMPAIGNS, NATION, SURVEY, districts

SIZES = [3, 5, 6, 8, 9, 15, 20, 25, 30, 40, 50, 60, 70, 80, 100, 120, 150, 180, 200, 250]
KENYAN_CAMPAIGNS = pd.DataFrame(
    {
        "date": ["2002-06", "2006-07", "2009-09", "2012-11", "2016-05"],
        "ages": ["9 M-14 Y", "9-59 M", "9-59 M", "9-59 M", "9 M-14 Y"],
        "coverage": [94, 90, 82, 90, 95],
    }
)
# Survey years and ages, with the share positive that a separate program fitted to those sera.
KENYAN_CHECKS = {
    (2009, 2013, 10, 13): 0.870,
    (2019, 2021, 2, 4): 0.912,
    (2019, 2021, 10, 13): 0.955,
}


def pooling() -> Iterator[Measure]:
    """The error in each district's overall immunity, in one simulated survey of 20 districts."""
    sera, truths = districts(np.random.default_rng(0), SIZES)
    truth = np.array([each.immune_between(SURVEY, 1, 15) for each in truths.values()])
    small, errors = np.array(SIZES) < 10, {}
    for way, apart in (("Pooled", False), ("Separate", True)):
        result = fit_cohorts(
            sera, NATION.routine(), CAMPAIGNS, by="district", no_pooling=apart, jobs=1, quiet=True
        )
        rows = result.tables["immunity"].query("overall").set_index("group").loc[list(truths)]
        squares = (100 * (rows["immunity"].to_numpy() - truth)) ** 2
        errors[way] = np.sqrt(squares.mean())
        yield Measure(f"{way}: root mean square error", errors[way], "points")
        yield Measure(f"{way}: the same under 10 sera", np.sqrt(squares[small].mean()), "points")
        held = (rows["lower"] <= truth) & (truth <= rows["upper"])
        yield Measure(f"{way}: 95% intervals that hold the truth", held.sum(), "of 20")
        yield Measure(f"{way}: fits that converged", result.models["converged"].sum(), "of 20")
    yield Measure(
        "Pooled error over separate", errors["Pooled"] / errors["Separate"], "times", at_most=1
    )


def kenya(folder: Path) -> Iterator[Measure]:
    import rdata

    read = rdata.read_rda(folder / "kenya_sera.RData")["obs_sero"]
    code = read["Agegroup"].astype(int)  # 1 to 24 are months from 0, and 25 to 36 years from 2
    ages = [f"{each - 1} months" if each <= 24 else f"{each - 23} years" for each in code]
    sera = pd.DataFrame(
        {"year": read["Year"], "age": ages, "pos": read["Pos"], "tot": read["Total"]}
    )
    sheets = pd.read_excel(folder / "kenya_coverage.xlsx", sheet_name=None)
    routine = sheets["MCV1"].merge(sheets["MCV2"])[["year", "MCV1", "MCV2"]]
    cases = sheets["Cases"][["year", "Cases"]]
    result = fit_cohorts(sera, routine, KENYAN_CAMPAIGNS, cases, quiet=True)
    fitted = result.fitted
    for (first, last, low, high), check in KENYAN_CHECKS.items():
        rows = fitted[
            fitted["survey_year"].between(first, last) & fitted["age_min"].between(low, high)
        ]
        share = np.average(rows["fitted"], weights=rows["n"])
        what = f"Kenya, {first}-{last}, ages {low}-{high}"
        yield Measure(what, share, "positive", at_least=check - 0.01, at_most=check + 0.01)
    waning = result.estimates.set_index("parameter")["estimate"]["waning"]
    yield Measure("Kenya, waning", waning, "per year")


def run() -> Iterator[Measure]:
    folder = Path(os.environ.get("SEROFIT_MIRROR", ""), "validation")
    if (folder / "kenya_sera.RData").exists():
        yield from kenya(folder)
    else:
        print("  Kenya is left out, since SEROFIT_MIRROR has no validation/kenya_sera.RData.")
    yield from pooling()
