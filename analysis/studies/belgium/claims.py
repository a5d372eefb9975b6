"""Our answer to each of the thesis's claims, under each reading of its errors."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS
from analysis.fits.coverage.likelihood import Probability
from analysis.fits.coverage.rows import SERIES
from analysis.inference.mle import SAME
from analysis.models.splines import harrell_knots
from analysis.studies.belgium import conclusions, errors, tables
from analysis.studies.belgium.study import (
    CONTROL,
    PAIRED,
    TABLE3,
    WANING,
    YEARS,
    Reading,
    Study,
    appendix1,
)
from analysis.studies.evidence import Evidence

Found = Iterator[tuple[str, Evidence]]

AT_MAXIMUM = 0.05  # in -2 log L, as for Table 3
MISPRINT = "the two misprinted cells of Table 1 mended"
EXCHANGE = "the columns +-- and -++ exchanged in the waning fits"
LOCAL = "the local optimum that a single start finds"
BIC = "BIC computed with n = 8, the number of columns"
STUCK = {
    PAIRED: "The thesis's optimiser appears to have stuck on a boundary.",
    "waning_free": "The published fit is explained only in part, so a match may be chance.",
}
QUOTED_COHORTS = (2001, 1990)
QUOTED_STATES = {2002: ("pnp", "ppp", "nnn"), 2006: ("npp", "ppp", "nnn")}


def _errata(study: Study, names: Sequence[str]) -> list[str]:
    """What separates the printed method from the published result, for these fits."""
    plain, published = study.as_printed, study.as_published
    found = []
    for name in names:
        if plain.mend_table1 != published.mend_table1 and YEARS[0] in plain.data(name).survey_year:
            found.append(MISPRINT)
        if name in WANING:
            found += [EXCHANGE] * published.exchange_waning_columns
        elif name in TABLE3:
            gap = 2 * (published.fit(name).best.value - study.corrected.fit(name).best.value)
            found += [LOCAL] * (gap > SAME)
    return list(dict.fromkeys(found))


def _errata_of_fit(study: Study, name: str) -> list[str]:
    held = [f"{quantity} held at {x:g}" for quantity, x in study.as_stuck.held(name).items()]
    return _errata(study, [name]) + [" and ".join(held) + ", from the printed values"] * bool(held)


def _leaves(prefix: str, tree: Any) -> dict[str, Any]:
    if not isinstance(tree, Mapping):
        return {prefix: None if pd.isna(tree) else tree}
    branches = (_leaves(f"{prefix}.{key}", branch) for key, branch in tree.items())
    return {key: leaf for branch in branches for key, leaf in branch.items()}


def _readings(
    study: Study,
    prefix: str,
    answer: Callable[[Reading], Any],
    errata: list[str],
    note: str = "",
    repeated: Reading | None = None,
) -> Found:
    """Evidence for each leaf of ``answer``, which is a value or a nested mapping of values.

    ``repeated`` is the reading that has the ``errata``, where that is not ``as_published``.
    """
    readings = (study.as_printed, repeated or study.as_published, study.corrected)
    plain, published, correct = (_leaves(prefix, answer(reading)) for reading in readings)
    for key, value in plain.items():
        if correct[key] is None:
            yield key, Evidence(None, "The likelihood gives no such number.")
        elif errata:
            yield key, Evidence(value, note, "; ".join(errata), published[key], correct[key])
        else:
            yield key, Evidence(value, note, correct=correct[key])


def _of_fit(
    study: Study, prefix: str, name: str, answer: Callable[[Reading], Any], note: str = ""
) -> Found:
    """Evidence on the estimates of one fit."""
    note = note or STUCK.get(name, "")
    return _readings(study, prefix, answer, _errata_of_fit(study, name), note, study.as_stuck)


def _counts(study: Study, number: int, year: int) -> Found:
    def totals(reading: Reading) -> dict[str, int]:
        cells = reading.survey.counts[reading.survey.survey_year == year].sum(axis=0).tolist()
        return dict(zip(SERIES[len(ANTIGENS) :], cells, strict=True)) | {"all": sum(cells)}

    def percent(reading: Reading) -> dict[str, float]:
        found = totals(reading)
        return {state: 100 * found[state] / found["all"] for state in QUOTED_STATES[year]}

    errata = [MISPRINT] * (year == YEARS[0])
    yield from _readings(study, f"table{number}.total", totals, errata)
    yield from _readings(study, f"percent.{year}", percent, errata)


def _table3(study: Study, name: str) -> Found:
    errata = _errata(study, [name])
    found = dict(_readings(study, f"table3.{name}", lambda r: r.criteria(name), errata))
    yield from ((key, each) for key, each in found.items() if not key.endswith("bic"))
    errata = [BIC] * study.as_published.bic_counts_columns + errata
    yield from _readings(study, f"table3.{name}.bic", lambda r: r.criteria(name)["bic"], errata)

    likelihood = study.corrected.fit(name).likelihood
    total = likelihood.n_parameters
    of_exposure = total - sum(q.kind != "exposure" for q in likelihood.quantities)
    erratum = "the column counts only the exposure parameters"
    yield f"table3.{name}.n_parameters", Evidence(total, "", erratum, of_exposure, total)


def _selected(study: Study, criterion: str, year: int) -> Found:
    errata = [BIC] * (criterion == "bic" and study.as_published.bic_counts_columns)
    key = f"selected.{criterion}.{year}"
    return _readings(study, key, lambda reading: reading.selected(criterion, year), errata)


def _models(study: Study) -> Found:
    reading = study.corrected
    for name in TABLE3:
        yield from _table3(study, name)
    for year in YEARS:
        yield from _selected(study, "aic", year)
        yield from _selected(study, "bic", year)
    first, last = reading.settings["ages"]
    for count in (3, 4, 5):
        for i, knot in enumerate(harrell_knots(np.arange(first, last + 1), count)):
            yield f"knots.rcs{count}.{i + 1}", Evidence(knot)
    for name in (TABLE3[0], *map(reading.spline, YEARS), "waning_free"):
        yield f"n_parameters.{name}", Evidence(reading.fit(name).likelihood.n_parameters)


def _estimates(study: Study, name: str) -> Found:
    """What Table 4 and the text quote of one fit."""

    def rates(reading: Reading, kind: str = "seroconversion") -> dict[str, dict[str, float]]:
        return {antigen: reading.wald(name, Probability(kind, antigen)) for antigen in ANTIGENS}

    def lowest(reading: Reading) -> str:
        return min(ANTIGENS, key=lambda antigen: rates(reading)[antigen]["estimate"])

    def peaks(reading: Reading) -> dict[str, int]:
        return {d: int(reading.by_cohort(name, "exposure", d).idxmax()) for d in ANTIGENS}

    def waning(reading: Reading) -> dict[str, dict[str, float]]:
        fit, found = reading.fit(name), rates(reading, "waning")
        for antigen in ANTIGENS:
            if np.isnan(found[antigen]["lower"]):  # a rate of 0 has no Wald interval
                profile = fit.profile(
                    fit.likelihood.quantities.index(Probability("waning", antigen))
                )
                found[antigen] |= {"lower": profile.lower, "upper": profile.upper}
        return found | {"rubella": {"estimate": found["rubella"]["estimate"]}}

    yield from _of_fit(study, f"table4.{name}", name, rates)
    if not name.startswith("saturated"):
        yield from _readings(study, f"lowest_seroconversion.{name}", lowest, _errata(study, [name]))
    if name.startswith("rcs"):
        yield from _of_fit(study, f"peak_exposure.{name}", name, peaks)
    if name in WANING:
        yield from _of_fit(study, "waning", name, waning)


def _appendix1(study: Study, name: str) -> Found:
    published = appendix1(name)

    def estimates(reading: Reading) -> dict[str, float | None]:
        fit, found = reading.fit(name), {}
        for k, q in enumerate(fit.likelihood.quantities):
            given = name == "waning_fixed" and k in fit.likelihood.fixed
            if q in published and q.kind != "waning" and not given:
                value = None if k in fit.likelihood.absent else float(fit.values[k])
                found[f"{q.cohort or q.kind}.{q.antigen or q.kind}"] = value
        return found

    def quoted(reading: Reading) -> dict[int, dict[str, float]]:
        return {c: reading.wald(name, Probability("coverage", cohort=c)) for c in QUOTED_COHORTS}

    yield from _of_fit(study, f"appendix1.{name}", name, estimates)
    if name not in WANING:
        yield from _of_fit(study, f"coverage.{name}", name, quoted)

    def excess(reading: Reading) -> float:
        return errors.shortfall(reading.fit(name), name)

    def above(reading: Reading) -> str:
        loose = errors.shortfall(reading.fit(name), name, exposures=False)
        return f"{excess(reading):.1f} ({loose:.1f})"

    note = (
        "With every printed estimate held within its rounding (in brackets: with the exposures "
        f"left free), -2 log L exceeds its minimum by {above(study.corrected)} on the correct "
        f"data, and by {above(study.as_published)} with the thesis's errors repeated."
    )
    yield from _of_fit(study, f"is_maximum.{name}", name, lambda r: excess(r) < AT_MAXIMUM, note)


def _appendix3(study: Study) -> Found:
    for row in tables.appendix3(study.as_printed).to_dict("records"):
        kind = row["characteristic"]
        prefix, counted = f"appendix3.{kind}", kind == "birth_cohort"
        note = (
            "Pearson's test of the counts" + ", with Yates's correction" * (kind == "gender") + "."
        )
        yield from ((f"{prefix}.{key}", Evidence(row[key], note)) for key in ("chi_square", "p"))
        for year in YEARS:
            level = f"{prefix}.{row['level'].lower()}"
            unknown = Evidence(None, "The records are not public, so this count is taken as given.")
            yield f"{level}.n_{year}", Evidence(row[f"n_{year}"]) if counted else unknown
            yield f"{level}.percent_{year}", Evidence(row[f"percent_{year}"], "From the counts.")


def _control(study: Study) -> str:
    free, none = (conclusions.older_cohorts(study.corrected, n) for n in ("waning_free", CONTROL))
    return (
        f"The fit also adds the second survey, so this need not come from waning: {free['raised']} "
        f"of {free['cohorts']} cohorts rise, and {none['raised']} do with every waning rate at 0."
    )


def evidence(study: Study) -> dict[str, Evidence]:
    shown = tables.table4_fits(study.corrected)
    parts = [_counts(study, i + 1, year) for i, year in enumerate(YEARS)]
    parts += [_models(study), _appendix3(study)]
    parts += [_estimates(study, name) for name in shown]
    parts += [_appendix1(study, name) for name in tables.APPENDIX1]
    for test in (*conclusions.WITHOUT_WANING, *conclusions.WITH_WANING):
        errata = _errata(study, shown[:-1] if test in conclusions.WITHOUT_WANING else shown[-1:])
        note = _control(study) if test is conclusions.waning_raises_older else ""
        parts.append(_readings(study, f"conclusion.{test.__name__}", test, errata, note))
    return {f"belgium.{key}": found for part in parts for key, found in part}
