"""The thesis's tables and the series behind its figures, as published and as corrected."""

from dataclasses import asdict
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from analysis.antigens import ANTIGENS, STATES
from analysis.fits.coverage.goodness import REPLICATES, goodness_of_fit
from analysis.models.trivariate import POSITIVE
from analysis.seeds import derive_seed
from analysis.studies.belgium.study import FITS, PAIRED, WANING, YEARS, Reading, Study, printed
from analysis.studies.belgium.study import appendix1 as printed_estimates
from analysis.studies.monte_carlo import share_error
from analysis.studies.parallel import on_all_cores

APPENDIX1 = (f"saturated_{YEARS[0]}", PAIRED, *WANING)


def table4_fits(reading: Reading) -> list[str]:
    by_year = [(f"saturated_{year}", reading.spline(year)) for year in YEARS]
    return [*by_year[0], *by_year[1], "waning_free"]


def counts(study: Study, year: int) -> pd.DataFrame:
    """Table 1 or 2 as corrected, and how many of each row's cells differ from the print."""
    survey = study.corrected.survey
    rows = pd.DataFrame(survey.counts, columns=STATES).assign(total=survey.counts.sum(axis=1))
    rows.insert(0, "birth_cohort", survey.birth_cohort)
    rows["cells_mended"] = (survey.counts != study.as_printed.survey.counts).sum(axis=1)
    return rows[survey.survey_year == year]


def models(study: Study, seed: int) -> pd.DataFrame:
    """Table 3, extended to every fit. ``seed`` is for the simulated check of fit."""
    rows = []
    for label, reading in study.side_by_side.items():
        for name in FITS:
            fit = reading.fit(name)
            rng = np.random.default_rng(derive_seed(seed, name))
            sizes = {"n_sample": fit.people, "n_parameters": fit.likelihood.n_parameters}
            check = {**goodness_of_fit(fit, rng), "converged": fit.best.converged}
            check["predictive_p_error"] = share_error(check["predictive_p"], REPLICATES)
            rows.append({"reading": label, "fit": name, **sizes, **reading.criteria(name), **check})
    return pd.DataFrame(rows)


def estimates(study: Study) -> pd.DataFrame:
    """Every estimate that a table or figure shows, with its interval."""
    tasks = {}
    for label, reading in study.side_by_side.items():
        for name in dict.fromkeys([*table4_fits(reading), *APPENDIX1]):
            fit = reading.fit(name)
            for k, quantity in enumerate(fit.likelihood.quantities):
                # The two fits that are only compared with others need no profile of exposure.
                if name not in (PAIRED, "waning_fixed") or "exposure" not in quantity.kind:
                    tasks[label, name, quantity] = partial(fit.wald_or_profile, k)
    rows = [
        {"reading": label, "fit": name, **asdict(quantity), **asdict(found)}
        for (label, name, quantity), found in on_all_cores(tasks).items()
    ]
    return pd.DataFrame(rows).astype({"cohort": "Int64", "year": "Int64"})


def table4(study: Study, shown: pd.DataFrame) -> pd.DataFrame:
    rates = shown["kind"].isin(["seroconversion", "waning"])
    kept = rates & shown["fit"].isin(table4_fits(study.corrected))
    return shown[kept].drop(columns=["cohort", "year"])


def appendix1(study: Study) -> pd.DataFrame:
    """Each printed estimate beside ours. Ours is empty where the likelihood does not hold it."""
    rows = []
    for name in APPENDIX1:
        for quantity, value in printed_estimates(name).items():
            row = {"fit": name, **asdict(quantity), "printed": value}
            for label, reading in (study.side_by_side | {"as_stuck": study.as_stuck}).items():
                fit = reading.fit(name)
                k = fit.likelihood.quantities.index(quantity)
                row[label] = np.nan if k in fit.likelihood.absent else fit.values[k]
            rows.append(row)
    return pd.DataFrame(rows).drop(columns="year").astype({"cohort": "Int64"})


def appendix2(reading: Reading) -> pd.DataFrame:
    """The seropositive share of each cohort, with Wilson's 95% interval."""
    survey, rows = reading.survey, []
    columns = survey.survey_year, survey.birth_cohort, survey.counts
    for year, cohort, cells in zip(*columns, strict=True):
        for antigen, positive in zip(ANTIGENS, cells @ POSITIVE, strict=True):
            test = stats.binomtest(int(positive), int(cells.sum()))
            lower, upper = test.proportion_ci(method="wilson")
            found = {"n": test.n, "estimate": test.statistic, "lower": lower, "upper": upper}
            rows.append({"year": year, "cohort": cohort, "antigen": antigen, **found})
    return pd.DataFrame(rows)


def appendix3(reading: Reading) -> pd.DataFrame:
    """Who was sampled. Cohort sizes come from Tables 1 and 2, and the rest as printed."""
    rows = printed("appendix3").astype({"level": str})
    paired, columns = reading.data("waning_free"), [f"n_{year}" for year in YEARS]
    for year, column in zip(YEARS, columns, strict=True):
        sizes = paired.counts[paired.survey_year == year].sum(axis=1)
        rows.loc[rows["characteristic"] == "birth_cohort", column] = sizes
        totals = rows.groupby("characteristic")[column].transform("sum")
        rows[f"percent_{year}"] = 100 * rows[column] / totals
    for _, block in rows.groupby("characteristic"):
        test = stats.chi2_contingency(block[columns])  # with Yates's correction if 2 by 2
        rows.loc[block.index, ["chi_square", "p"]] = test.statistic, test.pvalue
    return rows
