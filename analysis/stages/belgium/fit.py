"""Make every fit of the thesis, and write its tables, numbers and evidence."""

from pathlib import Path
from typing import Any

import pandas as pd

from analysis.stages.belgium import claims, conclusions, errors, tables
from analysis.stages.belgium.study import CONTROL, ORIGIN, PART, YEARS, Reading, Study
from analysis.stages.evidence import write_evidence
from analysis.stages.files import RESULTS, write_csv, write_folder, write_json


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
        **{label: _of_reading(each) for label, each in study.side_by_side.items()},
    }


def write(folder: Path) -> None:
    study = Study.from_params()
    estimates = tables.estimates(study)
    frames = {
        "table1": tables.counts(study, YEARS[0]),
        "table2": tables.counts(study, YEARS[1]),
        "table3": tables.models(study),
        "table4": tables.table4(study, estimates),
        "appendix1": tables.appendix1(study),
        "appendix2": tables.appendix2(study.corrected),
        "appendix3": tables.appendix3(study.corrected),
        "estimates": estimates,
        "table1_candidates": errors.table1_candidates(study.as_printed),
        "exchange_candidates": errors.exchange_candidates(study.corrected),
    }
    for name, frame in frames.items():
        write_csv(frame, folder / f"{name}.csv")
    write_json(_numbers(study, frames["table4"]), folder / "numbers.json")
    write_evidence(claims.evidence(study), folder)


if __name__ == "__main__":
    write_folder(RESULTS / PART, ORIGIN, write)
