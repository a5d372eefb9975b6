"""The report's tables of plans, and of each survey's sera beside the model."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from analysis.fits.immunity import TABLE
from analysis.fits.result import PLAN_RANKING, PLANS, SURVEY_BANDS, YIELD
from analysis.report.blocks import Cell, Table
from analysis.report.immunity import DISAGREES, is_assured, ranked
from analysis.report.run import Run
from analysis.words import NOTHING, ages, chance, counted, month, people, percent

_PER_100 = "Newly protected for 100 doses"


def _ranged(row: Any, name: str, show: Callable[[float], str]) -> Cell:
    if pd.isna(row[name]):
        return Cell(NOTHING)
    lower, upper = (row[f"{name}_{x}"] for x in ("lower", "upper"))
    return Cell(show(row[name]), f"{show(lower)} to {show(upper)}")


def _counts(row: Any, has_doses: bool) -> list[Cell]:
    """The cells that every table of plans starts with."""
    cells = [Cell(row["plan"], tone="label"), _ranged(row, YIELD, "{:.1f}".format)]
    return cells + [Cell(people(row["doses"])), _ranged(row, "newly_protected", people)] * has_doses


def plans_compared(run: Run) -> Iterator[Table]:
    if (totals := run.overview.tables.get(PLAN_RANKING)) is None:
        return
    has_doses = bool(totals["doses"].notna().any())
    header = [
        "Plan",
        _PER_100,
        *["Doses", "Newly protected"] * has_doses,
        "Chance of being the best",
    ]
    rows = (
        [*_counts(x, has_doses), Cell(chance(x["probability_best"]))] for _, x in totals.iterrows()
    )
    note = (
        f"In {month(totals['date'].iloc[0])}. The best plan protects the most per dose. "
        "Most doses go to people who are immune already. Small figures are 95% intervals."
    )
    title = "Plans compared" + ", over all groups" * run.grouped
    yield Table.of(title, header, rows, note, "plan_ranking.csv")


def plans_by_group(run: Run) -> Iterator[Table]:
    fits = {x: run.fits.groups[x] for x in ranked(run) if PLANS in run.fits.groups[x].tables}
    if not fits:
        return
    has_doses = any(fit.tables[PLANS]["doses"].notna().any() for fit in fits.values())

    def rows() -> Iterator[list[str | Cell]]:
        for name, fit in fits.items():
            assured = is_assured(fit.tables[TABLE])
            for _, row in fit.tables[PLANS].iterrows():
                yield [
                    *[run.name_of(name)] * run.grouped,
                    *_counts(row, has_doses),
                    *(_ranged(row, f"immunity_{x}", percent) for x in ("before", "after")),
                    *[_ranged(row, "susceptible_after", people)] * has_doses,
                    chance(row["probability_meets_target"]) if assured else "not known",
                ]

    header = ["Group"] * run.grouped + ["Plan", _PER_100, *["Doses", "Newly protected"] * has_doses]
    header += ["Immune without it", "Immune with it", *["Still susceptible"] * has_doses]
    header.append(f"Chance of meeting {100 * run.settings['target']:g}%")
    title = "What each plan would do" + " in each group" * run.grouped
    yield Table.of(title, header, rows(), "Immunity is over all the age bands.", "plans.csv")


def sera_by_survey(run: Run) -> Iterator[Table]:
    """Only where the table of immunity does not show the same: at a later date, or of several."""
    if not any(len(fit.tables.get(SURVEY_BANDS, ())) for fit in run.fits.groups.values()):
        return
    found = run.fits.stack(lambda fit: fit.tables.get(SURVEY_BANDS))
    elapsed = any(rows["years_since_sera"].any() for rows in ranked(run).values())
    if not elapsed and found["survey_year"].nunique() == 1:
        return
    found = found.dropna(subset="survey_year")
    bands = sorted(set(zip(found["age_min"], found["age_max"], strict=True)))

    def cell(row: Any) -> Cell:
        model = f"model: {percent(row['estimate'])}"
        limits = _ranged(row, "observed", percent).detail
        text = percent(row["observed"]) + DISAGREES * bool(row["disagrees"])
        sera = counted(int(row["n_sera"]), "serum", "sera")
        return Cell(text, f"{limits}\n{sera}\n{model}")

    def rows() -> Iterator[list[str | Cell]]:
        for (name, year), own in found.groupby(["group", "survey_year"]):
            cells = {(x["age_min"], x["age_max"]): cell(x) for _, x in own.iterrows()}
            start = [run.name_of(str(name))] * run.grouped + [f"{year:.0f}"]
            yield [*start, *(cells.get(band, NOTHING) for band in bands)]

    header = ["Group"] * run.grouped + ["Survey", *(ages(*band) for band in bands)]
    note = "The share immune in the sera, by age when tested, and the model's for the same people."
    note += f" {DISAGREES} They disagree." * bool(found["disagrees"].any())
    yield Table.of("The sera beside the model", header, rows(), note, "survey_bands.csv")
