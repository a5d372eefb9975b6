"""Shares that were measured with no model, against the target, in sentences and tables."""

from collections.abc import Iterator
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

import pandas as pd

from analysis.fits.result import MEASURED
from analysis.report.blocks import MOST_ROWS, Cell, Table, rank_cells
from analysis.report.run import Run
from analysis.words import NOTHING, ages, chance, percent, some_of

VERDICTS = {  # before a list of groups, and of a table with no groups
    "below": ("Below it", "is below the target of {}"),
    "unsure": ("Too close to tell", "is not clearly above or below the target of {}"),
    "uneven": (
        "Above it overall, but not at every age",
        "is above the target of {}, but not every age is",
    ),
    "above": ("Above it", "is above the target of {}"),
}


def ranked(run: Run) -> dict[str, pd.DataFrame]:
    """Each group's table of measured shares, the least seropositive first."""
    return run.ranked_tables(MEASURED)


def _latest(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of the last survey year. The last of them is for all ages."""
    return rows.tail(len(rows) // rows["overall"].sum())


def _verdict(row: Any, target: float) -> str:
    return "below" if row.upper < target else "above" if row.lower >= target else "unsure"


def _overall_verdict(rows: pd.DataFrame, target: float) -> str:
    """An overall share can hide a band that falls short, above all one with few of the sera."""
    verdict = _verdict(rows.iloc[-1], target)
    return "uneven" if verdict == "above" and (rows["upper"] < target).any() else verdict


def _ages_short(latest: dict[str, pd.DataFrame], target: float) -> Iterator[str]:
    bands = pd.concat([rows.iloc[:-1] for rows in latest.values()], ignore_index=True)
    short = (bands["upper"] < target).groupby([bands["age_min"], bands["age_max"]]).sum()
    said = []
    for count, neighbours in groupby(short.items(), key=itemgetter(1)):
        spans = [band for band, _ in neighbours]
        groups = f" ({count:,} of {len(latest):,} groups)" * (len(latest) > 1)
        said += [ages(spans[0][0], spans[-1][1]) + groups] if count else []
    if said:
        yield f"Ages clearly below the target: {'; '.join(said)}."


def against_target(run: Run) -> Iterator[str]:
    """A share is below or above the target only if its whole interval is."""
    if not (tables := ranked(run)):
        return
    target, latest = run.settings["target"], {name: _latest(x) for name, x in tables.items()}
    verdicts = {name: _overall_verdict(rows, target) for name, rows in latest.items()}
    several_years = any(len(latest[name]) < len(tables[name]) for name in tables)
    when = " in the latest survey" * several_years
    if run.grouped:
        said = [
            f"{text}: {names}."
            for key, (text, _) in VERDICTS.items()
            if (names := some_of(name for name in verdicts if verdicts[name] == key))
        ]
        yield " ".join([f"The target is {100 * target:g}% seropositive{when}.", *said])
    else:
        (verdict,) = verdicts.values()
        yield f"The overall share{when} {VERDICTS[verdict][1].format(f'{100 * target:g}%')}."
    if run.ranking is not None and len(tables) > 1:
        first = run.ranking.iloc[0]
        tied = run.ranking.loc[run.ranking["rank"] == 1, "group"]
        yield (
            f"{some_of(tied)} tie for the lowest share."
            if len(tied) > 1
            else f"{first['group']} has the lowest share. The chance that it is truly the lowest "
            f"of {len(tables):,} is {chance(first['probability_highest'])}."
        )
    yield from _ages_short(latest, target)


def _cell(row: Any, target: float) -> Cell:
    if not row.n:
        return Cell(NOTHING, "no sera")
    lines = [f"{percent(row.lower)} to {percent(row.upper)}", f"{row.positive:,} of {row.n:,}"]
    if pd.notna(row.design_effect) and row.design_effect != 1:
        lines.append(f"design effect {row.design_effect:.1f}")
    return Cell(percent(row.estimate), "\n".join(lines), _verdict(row, target))


def _by_age(run: Run, tables: dict[str, pd.DataFrame]) -> Table:
    target, first = run.settings["target"], _latest(next(iter(tables.values())))
    rows = (
        [
            run.name_of(name) + f", {year:.0f}" * (year > 0),
            *(_cell(row, target) for row in own.itertuples()),
        ]
        for name, table in islice(tables.items(), MOST_ROWS + 1)
        for year, own in table.groupby(table["survey_year"].fillna(0))
    )
    bands = [ages(row.age_min, row.age_max) for row in first.iloc[:-1].itertuples()]
    note = (
        "Under each share stand its 95% interval and the unweighted count of positive sera. "
        f"Orange: the whole interval is below the target of {100 * target:g}%. Blue: it is above. "
        "Grey: too close to tell."
    )
    header = ["Group", *bands, "All these ages"]
    return Table.of("Seroprevalence by age", header, rows, note, f"{MEASURED}.csv")


def tables(run: Run) -> Iterator[Table]:
    if not (found := ranked(run)):
        return
    yield _by_age(run, found)
    if run.ranking is not None and len(found) > 1:
        rows = ([Cell(run.name_of(x.group)), *rank_cells(x)] for x in run.ranking.itertuples())
        title, header = "Groups ranked by the share seronegative", ["Group", "Rank", "Seronegative"]
        note = "Rank 1 has the highest share. Small figures are 95% intervals."
        yield Table.of(title, header, rows, note, "ranking.csv")
