"""Every table, number and piece of evidence of the Belgian study."""

from typing import Any

import pandas as pd

from analysis.fits.coverage.search import TYPICAL
from analysis.studies.belgium import claims, conclusions, errors, tables
from analysis.studies.belgium.study import CONTROL, YEARS, Reading, Study
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores


def _of_reading(reading: Reading) -> dict[str, Any]:
    _, younger = conclusions.waning_shift(reading)
    appendix1 = {
        name: {
            "coverage_gap": errors.largest_gap(reading.fit(name), name),
            "exposure_gap": errors.largest_gap(reading.fit(name), name, "exposure"),
            "loglik_shortfall": errors.shortfall(reading.fit(name), name),
            "loglik_shortfall_exposures_free": errors.shortfall(reading.fit(name), name, False),
        }
        for name in tables.APPENDIX1
    }
    return {
        "selected": {
            c: {year: reading.selected(c, year) for year in YEARS} for c in ("aic", "bic")
        },
        "older": conclusions.older_cohorts(reading, "waning_free"),
        "older_without_waning": conclusions.older_cohorts(reading, CONTROL),
        "younger": {"cohorts": len(younger), "lowered": int((younger == -1).sum())},
        "appendix1": appendix1,
    }


def _numbers(study: Study, rates: pd.DataFrame) -> dict[str, Any]:
    reading = study.corrected
    ours = rates.query("reading == 'corrected' and fit == 'waning_free'")
    headline = {f"{row.kind}_{row.antigen}": row.estimate for row in ours.itertuples()}
    headline |= {f"selected_{year}": reading.selected("aic", year) for year in YEARS}
    return {
        "headline": headline,
        "settings": reading.settings,
        "years": YEARS,
        "typical_start": TYPICAL,
        **{label: _of_reading(each) for label, each in study.side_by_side.items()},
        "as_stuck": {name: errors.stuck_fit(study, name) for name in reading.settings["stuck"]},
    }


def summarise(study: Study, seed: int) -> Outputs:
    study.fit_all()
    estimates = tables.estimates(study)
    table4 = tables.table4(study, estimates)
    slow: Outputs = {
        "evidence.json": lambda: claims.evidence(study),
        "table1_candidates.csv": lambda: errors.table1_candidates(study.as_printed),
        "exchange_candidates.csv": lambda: errors.exchange_candidates(study.corrected),
        "numbers.json": lambda: _numbers(study, table4),
        "table3.csv": lambda: tables.models(study, seed),
        "appendix1.csv": lambda: tables.appendix1(study),
    }
    return on_all_cores(slow) | {
        "table1.csv": tables.counts(study, YEARS[0]),
        "table2.csv": tables.counts(study, YEARS[1]),
        "table4.csv": table4,
        "appendix2.csv": tables.appendix2(study.corrected),
        "appendix3.csv": tables.appendix3(study.corrected),
        "estimates.csv": estimates,
    }
