"""Which places and ages lack immunity, in sentences and tables."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from analysis.report.blocks import Cell, Table
from analysis.report.run import Run
from analysis.report.words import ages, chance, people, percent, ranged, some_of

LIKELY, UNLIKELY = 0.9, 0.1  # chances of missing the target that count as clear
EXTRAPOLATED = "†"
BEYOND = f"{EXTRAPOLATED} Extrapolated beyond the ages in the data."


def _immune(row: Any) -> str:
    return ranged(row["immunity"], row["lower"], row["upper"], percent)


def _count(row: Any) -> str:
    return ranged(row["susceptible"], row["susceptible_lower"], row["susceptible_upper"], people)


def _ages(row: Any) -> str:
    return ages(row["age_min"], row["age_max"])


def _target(run: Run) -> str:
    return f"{100 * run.settings['target']:g}%"


def ranked(run: Run) -> dict[str, pd.DataFrame]:
    """Each group's immunity table, the most susceptible first. Its last row is for all ages."""
    names = [] if run.ranking is None else run.ranking["group"]
    return {name: run.fits.groups[name].tables["immunity"] for name in names}


def of_one_group(rows: pd.DataFrame) -> Iterator[str]:
    overall, bands = rows.iloc[-1], rows.iloc[:-1]
    yield f"Among people aged {_ages(overall)}, {_immune(overall)} are immune."
    if pd.notna(overall["susceptible"]):
        yield f"That leaves {_count(overall)} people susceptible."
    if len(bands) > 1:
        low = bands.iloc[bands["immunity"].argmin()]
        beyond = ", by extrapolation" if low["extrapolated"] else ""
        yield f"Immunity is lowest at {_ages(low)}{beyond}: {_immune(low)}."


def _across_groups(run: Run, tables: dict[str, pd.DataFrame]) -> Iterator[str]:
    overall = pd.DataFrame({name: rows.iloc[-1] for name, rows in tables.items()}).T
    missing = overall["probability_below_target"]
    verdicts = {
        "Very likely below it": missing >= LIKELY,
        "Too close to tell": (missing > UNLIKELY) & (missing < LIKELY),
        "Very likely above it": missing <= UNLIKELY,
    }
    said = [
        f"{text}: {some_of(missing.index[rows])}." for text, rows in verdicts.items() if rows.any()
    ]
    first, name = overall.iloc[0], overall.index[0]
    yield " ".join([f"The target is {_target(run)} immune at {_ages(first)}.", *said])
    assert run.ranking is not None
    if len(tables) == 1:
        yield f"{name}: {' '.join(of_one_group(tables[name]))}"
        return
    yield (
        f"{name} is the most susceptible, with {_immune(first)} immune. The chance that it truly "
        f"ranks first of {len(tables):,} is {chance(run.ranking['probability_highest'].iloc[0])}."
    )
    if overall["susceptible"].notna().all():
        most = overall["susceptible"].astype(float).idxmax()
        yield f"{most} has the most susceptible people: {_count(overall.loc[most])}."


def _ages_short(tables: dict[str, pd.DataFrame]) -> Iterator[str]:
    bands = pd.concat([rows.iloc[:-1] for rows in tables.values()])
    short = (bands["probability_below_target"] >= LIKELY).groupby(
        [bands["age_min"], bands["age_max"]]
    )
    said = [
        ages(*band) + (f" ({count:,} of {len(tables):,} groups)" if len(tables) > 1 else "")
        for band, count in short.sum().items()
        if count
    ]
    if said:
        yield f"Ages very likely below the target: {'; '.join(said)}."


def against_target(run: Run) -> Iterator[str]:
    tables = ranked(run)
    if run.grouped:
        yield from _across_groups(run, tables)
    else:
        missing = chance(next(iter(tables.values()))["probability_below_target"].iloc[-1])
        yield f"The chance that overall immunity is below the {_target(run)} target is {missing}."
    yield from _ages_short(tables)


def _mark(row: Any) -> str:
    return EXTRAPOLATED if row["extrapolated"] else ""


def _shaded(row: Any) -> Cell:
    missing = row["probability_below_target"]
    tone = "below" if missing >= LIKELY else "above" if missing <= UNLIKELY else "unsure"
    limits = f"{percent(row['lower'])} to {percent(row['upper'])}"
    return Cell(percent(row["immunity"]) + _mark(row), f"{limits}\nbelow: {chance(missing)}", tone)


def _counted(row: Any) -> Cell:
    limits = f"{people(row['susceptible_lower'])} to {people(row['susceptible_upper'])}"
    known = pd.notna(row["susceptible"])
    return Cell(people(row["susceptible"]) + _mark(row), limits if known else "")


def _by_age(run: Run, title: str, note: str, cell: Callable[[Any], Cell]) -> Table:
    tables = ranked(run)
    every = pd.concat(tables.values())
    bands = [_ages(row) for _, row in next(iter(tables.values())).iloc[:-1].iterrows()]
    rows = (
        [Cell(run.name_of(name)), *(cell(row) for _, row in table.iterrows())]
        for name, table in tables.items()
    )
    note += f" {BEYOND}" * bool(every["extrapolated"].any())
    return Table.of(title, ["Group", *bands, "All these ages"], rows, note, "immunity.csv")


def _ranking(run: Run) -> Table:
    assert run.ranking is not None
    tables = ranked(run)
    rows = (
        [
            Cell(run.name_of(row.group)),
            Cell(f"{row.rank}", f"{row.rank_lower} to {row.rank_upper}"),
            Cell(percent(row.estimate), f"{percent(row.lower)} to {percent(row.upper)}"),
            Cell(chance(tables[row.group]["probability_below_target"].iloc[-1])),
        ]
        for row in run.ranking.itertuples()
    )
    header = ["Group", "Rank", "Susceptible", f"Chance of missing {_target(run)} immunity"]
    note = "Rank 1 is the most susceptible. Small figures are 95% intervals."
    return Table.of("Groups ranked by susceptibility", header, rows, note, "ranking.csv")


def tables(run: Run) -> Iterator[Table]:
    if run.ranking is None:
        return
    if run.grouped:
        yield _ranking(run)
    note = (
        "Under each share stand its 95% interval and the chance that it is below the target of "
        f"{_target(run)}. Orange: very likely below ({LIKELY:.0%} or more). Blue: very likely "
        "above. Grey: too close to tell."
    )
    yield _by_age(run, "Immunity by age", note, _shaded)
    if any(rows["susceptible"].notna().any() for rows in ranked(run).values()):
        note = "With 95% intervals, which take the population as exact."
        yield _by_age(run, "Susceptible people", note, _counted)
