"""Read a file or DataFrame as one of the six kinds of table."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.antigens import STATES
from analysis.errors import InputError
from analysis.inputs.options import ReadOptions
from analysis.inputs.surveys import (
    ALL,
    Cases,
    Dataset,
    Incidence,
    Population,
    Prevalence,
    Trivariate,
)

Source = str | Path | pd.DataFrame
DEFAULTS = ReadOptions()
AGES = ["age_min", "age_max"]
SYNONYMS = {
    "pos": "n_seropositive",
    "n_vaccinated": "n_seropositive",
    "tot": "n_sample",
    "neg": "n_seronegative",
    "vaccinated": "status",
    "year": "survey_year",
}
SYNONYMS |= {state.replace("+", "p").replace("-", "n"): state for state in STATES}


def _read(source: Source, options: ReadOptions, build: Callable[[pd.DataFrame], Any]) -> Dataset:
    if isinstance(source, pd.DataFrame):
        frame, name, content = source.copy(), "DataFrame", source.to_csv().encode()
    else:
        name, content = Path(source).name, Path(source).read_bytes()
        headerless = any(header.isdigit() for header in options.column.values())
        separator = "," if b"," in content[:200] else r"\s+"
        frame = pd.read_csv(source, sep=separator, header=None if headerless else 0)
        if headerless:
            frame.columns = [str(position + 1) for position in frame.columns]
    frame.columns = frame.columns.str.lower()
    for header, values in options.where.items():
        frame = frame[frame[header].astype(str).isin(values)]
    frame = frame.rename(columns={h.lower(): role for role, h in options.column.items()})
    frame = frame.rename(columns=SYNONYMS)
    parts = frame.groupby(options.by) if options.by else [(ALL, frame)]
    try:
        groups = {str(group): build(part) for group, part in parts}
    except KeyError as error:
        raise InputError(f"{name}: the column {error} is missing.") from None
    synthetic = "data_origin" in frame and bool((frame["data_origin"] == "synthetic").any())
    return Dataset(
        groups, name, hashlib.sha256(content).hexdigest(), len(frame), synthetic=synthetic
    )


def _with_ages(frame: pd.DataFrame, options: ReadOptions) -> pd.DataFrame:
    months = "age_months" in frame or options.age_unit == "months"
    if "age_min" in frame:
        low, high = frame["age_min"], frame["age_max"]
        whole = (low % 1 == 0).all() and (high % 1 == 0).all()
        touching = set(low[high > low]) & set(high[high > low])
        high = high + (whole and not touching and options.ages != "exact")
    else:
        low = pd.to_numeric(frame["age_months" if "age_months" in frame else "age"])
        if options.ages == "exact" or (options.ages == "auto" and (low % 1 > 0).mean() > 0.5):
            high = low
        else:
            low = np.floor(low)
            high = low + 1
    unit = 12 if months else 1
    return frame.assign(age_min=low / unit, age_max=high / unit)


def _sum(frame: pd.DataFrame, keys: list[str], counts: list[str]) -> list[np.ndarray]:
    total = frame[keys + counts].apply(pd.to_numeric).groupby(keys).sum().reset_index()
    return [total[column].to_numpy() for column in keys + counts]


def _tiled(frame: pd.DataFrame, count: str) -> list[np.ndarray]:
    low, high, counts = _sum(frame if count in frame else frame.assign(cases=1), AGES, [count])
    edges = np.union1d(low, high)
    filled = np.zeros(len(edges) - 1, counts.dtype)
    filled[np.searchsorted(edges, low)] = counts
    return [edges[:-1], edges[1:], filled]


def read_serology(
    source: Source, options: ReadOptions = DEFAULTS, *, by_year: bool = False
) -> Dataset[Prevalence]:
    def build(frame: pd.DataFrame) -> Prevalence:
        frame = _with_ages(frame, options)
        if "status" in frame:
            frame = frame.dropna(subset="status").assign(n_sample=1)
            frame["n_seropositive"] = pd.to_numeric(frame["status"]).astype(int)
        elif "n_sample" not in frame:
            frame["n_sample"] = frame["n_seropositive"] + frame["n_seronegative"]
        columns = _sum(frame, ["survey_year"] * by_year + AGES, ["n_seropositive", "n_sample"])
        return Prevalence(*columns[-4:], survey_year=columns[0] if by_year else None)

    return _read(source, options, build)


def read_vaccination(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Prevalence]:
    return read_serology(source, options)


def read_cases(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Cases]:
    return _read(source, options, lambda part: Cases(*_tiled(_with_ages(part, options), "cases")))


def read_population(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Population]:
    return _read(
        source, options, lambda part: Population(*_tiled(_with_ages(part, options), "population"))
    )


def read_trivariate(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Trivariate]:
    def build(frame: pd.DataFrame) -> Trivariate:
        if "birth_cohort" not in frame:
            frame = frame.assign(birth_cohort=frame["survey_year"] - frame["age"])
        year, cohort, *counts = _sum(frame, ["survey_year", "birth_cohort"], list(STATES))
        return Trivariate(year, cohort, np.column_stack(counts))

    return _read(source, options, build)


def read_incidence(source: Source, options: ReadOptions = DEFAULTS) -> Dataset[Incidence]:
    def build(frame: pd.DataFrame) -> Incidence:
        day, cases = _sum(frame, ["day"], ["cases"])
        return Incidence(np.append(2 * day[0] - day[1], day[:-1]), day, cases)

    return _read(source, options, build)
