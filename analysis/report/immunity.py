"""Which places and ages lack immunity, in sentences and tables."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from analysis.fits.immunity import LIKELY, OVERALL, TABLE, UNLIKELY
from analysis.fits.quantities import in_sentence, with_caveats
from analysis.fits.result import Fit
from analysis.report import disagreement
from analysis.report.blocks import Cell, Table, rank_cells
from analysis.report.disagreement import doubted, overstated, sera
from analysis.report.run import Run
from analysis.words import ages, chance, counted, people, percent, ranged, some_of

EXTRAPOLATED, DISAGREES, CAUTION = "†", "‡", "§"
CONTRADICTED = f"{DISAGREES} The sera disagree with the model, and decide the colour."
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
    return run.ranked_tables(TABLE)


def _by_sera(rows: pd.DataFrame) -> pd.Series:
    """Which rows are to be judged by their sera, and not by the model."""
    return doubted(rows) & rows["observed"].notna()


def _below_by_model(rows: pd.DataFrame) -> pd.Series:
    """Sera that lie lower still do not overturn the model's verdict, however few they are."""
    return (rows["probability_below_target"] >= LIKELY) & (~_by_sera(rows) | overstated(rows))


def _below(rows: pd.DataFrame, target: float) -> pd.Series:
    """Which rows are very likely below the target."""
    return _below_by_model(rows) | (_by_sera(rows) & (rows["observed_upper"] < target))


def is_assured(rows: pd.DataFrame) -> bool:
    """Whether the model's overall figure may be used to say that the target is met."""
    return not doubted(rows).any()


def of_one_group(fit: Fit) -> Iterator[str]:
    if TABLE not in fit.tables:
        return
    rows = fit.tables[TABLE]
    overall, bands = rows.iloc[-1], rows.iloc[:-1]
    source = "" if is_assured(rows) else " by the model"
    text = f"Among people aged {_ages(overall)}, {_immune(overall)} are immune{source}."
    yield with_caveats(text, fit.estimated(OVERALL))
    if pd.notna(overall["susceptible"]):
        yield f"That leaves {_count(overall)} people susceptible."
    if len(bands) > 1:
        by_sera = _by_sera(bands)
        lowest = bands["observed"].where(by_sera, bands["immunity"]).argmin()
        low = bands.iloc[lowest]
        if by_sera.iloc[lowest]:
            yield f"Immunity is lowest at {_ages(low)}, by the sera: {sera(low)}."
        else:
            beyond = ", by extrapolation" if low["extrapolated"] else ""
            yield f"Immunity is lowest at {_ages(low)}{beyond}: {_immune(low)}."


def _across_groups(run: Run, tables: dict[str, pd.DataFrame]) -> Iterator[str]:
    overall = pd.DataFrame({name: rows.iloc[-1] for name, rows in tables.items()}).T
    missing = overall["probability_below_target"]
    assured = pd.Series({name: is_assured(rows) for name, rows in tables.items()})
    target = run.settings["target"]
    below = pd.Series({name: _below(rows, target).iloc[-1] for name, rows in tables.items()})
    below &= missing > UNLIKELY
    close = (missing > UNLIKELY) & (missing < LIKELY) & ~below
    verdicts = {
        "Very likely below it": below,
        "Too close to tell": close,
        "Not assured, since the sera disagree with the model": ~(assured | below | close),
        "Very likely above it": (missing <= UNLIKELY) & assured,
    }
    said = [
        f"{text}: {some_of(missing.index[rows])}." for text, rows in verdicts.items() if rows.any()
    ]
    first, name = overall.iloc[0], overall.index[0]
    yield " ".join([f"The target is {_target(run)} immune at {_ages(first)}.", *said])
    assert run.ranking is not None
    if len(tables) == 1:
        yield f"{name}: {' '.join(of_one_group(run.fits.groups[name]))}"
        return
    source = "" if assured.all() else " by the model"
    highest = chance(run.ranking["probability_highest"].iloc[0])
    text = (
        f"{name} is the most susceptible{source}, with {_immune(first)} immune. The chance that it "
        f"truly ranks first of {len(tables):,} is {highest}."
    )
    yield with_caveats(text, run.fits.groups[name].estimated(OVERALL))
    if overall["susceptible"].notna().all():
        most = overall["susceptible"].astype(float).idxmax()
        yield f"{most} has the most susceptible people: {_count(overall.loc[most])}."


def _ages_short(tables: dict[str, pd.DataFrame], target: float) -> Iterator[str]:
    bands = pd.concat([rows.iloc[:-1] for rows in tables.values()], ignore_index=True)
    short = _below(bands, target).groupby([bands["age_min"], bands["age_max"]])
    said = [
        ages(*band) + (f" ({count:,} of {len(tables):,} groups)" if len(tables) > 1 else "")
        for band, count in short.sum().items()
        if count
    ]
    if said:
        yield f"Ages very likely below the target: {'; '.join(said)}."


def _overall_chance(rows: pd.DataFrame) -> str:
    missing = rows["probability_below_target"].iloc[-1]
    return chance(missing) if is_assured(rows) or _below_by_model(rows).iloc[-1] else "not known"


def against_target(run: Run) -> Iterator[str]:
    tables, target = ranked(run), run.settings["target"]
    yield from disagreement.sentences(tables, target, grouped=run.grouped)
    if run.grouped:
        yield from _across_groups(run, tables)
    else:
        missing = _overall_chance(*tables.values())
        yield f"The chance that overall immunity is below the {_target(run)} target is {missing}."
    yield from _ages_short(tables, target)


def _mark(row: Any) -> str:
    return EXTRAPOLATED * bool(row["extrapolated"]) + DISAGREES * bool(row["doubted"])


def _shaded(row: Any) -> Cell:
    missing = row["probability_below_target"]
    safe = missing <= UNLIKELY and row["assured"]
    lines = [f"{percent(row['lower'])} to {percent(row['upper'])}"]
    lines += [f"chance below: {chance(missing)}"] * bool(row["assured"])
    if row["n_sera"]:
        if elapsed := row.get("years_since_sera", 0):
            when = "younger" if elapsed > 0 else "older"
            lines.append(f"when {counted(abs(elapsed), 'year')} {when},")
        lines.append(f"{counted(row['n_sera'], 'serum', 'sera')}: {percent(row['observed'])}")
        lines.append(f"{percent(row['observed_lower'])} to {percent(row['observed_upper'])}")
    tone = "below" if row["below"] else "above" if safe else "unsure"
    return Cell(percent(row["immunity"]) + _mark(row), "\n".join(lines), tone)


def _judged(rows: pd.DataFrame, target: float) -> pd.DataFrame:
    """The table, with what its cells show. A doubted band casts doubt on the overall row too."""
    assured = ~doubted(rows) & (~rows["overall"] | is_assured(rows))
    return rows.assign(doubted=doubted(rows), assured=assured, below=_below(rows, target))


def _counted(row: Any) -> Cell:
    limits = f"{people(row['susceptible_lower'])} to {people(row['susceptible_upper'])}"
    known = pd.notna(row["susceptible"])
    return Cell(people(row["susceptible"]) + _mark(row), limits if known else "")


def _cautioned(run: Run) -> tuple[dict[str, str], str]:
    """Each group's name, marked where its overall share has a caveat, and the note on those."""
    names, caveats = {}, defaultdict(list)
    for group in ranked(run):
        fit, names[group] = run.fits.groups[group], run.name_of(group)
        for each in fit.quantities.get(fit.reported, ()):
            if each.name == OVERALL and each.caveat:
                caveats[each.caveat].append(names[group])
                names[group] += f" {CAUTION}"
    notes = (
        f" {CAUTION} Caution on overall immunity{f' in {some_of(groups)}' * run.grouped}: "
        f"{in_sentence(caveat)}"
        for caveat, groups in caveats.items()
    )
    return names, "".join(notes)


def _by_age(run: Run, title: str, note: str, cell: Callable[[Any], Cell]) -> Table:
    tables = {name: _judged(rows, run.settings["target"]) for name, rows in ranked(run).items()}
    every, (names, caution) = pd.concat(tables.values()), _cautioned(run)
    bands = [_ages(row) for _, row in next(iter(tables.values())).iloc[:-1].iterrows()]
    rows = (
        [Cell(names[name]), *(cell(row) for _, row in table.iterrows())]
        for name, table in tables.items()
    )
    note += f" {BEYOND}" * bool(every["extrapolated"].any())
    note += f" {CONTRADICTED}" * bool(every["doubted"].any())
    return Table.of(
        title, ["Group", *bands, "All these ages"], rows, note + caution, "immunity.csv"
    )


def _ranking(run: Run) -> Table:
    assert run.ranking is not None
    tables, (names, caution) = ranked(run), _cautioned(run)
    rows = (
        [Cell(names[row.group]), *rank_cells(row), Cell(_overall_chance(tables[row.group]))]
        for row in run.ranking.itertuples()
    )
    header = ["Group", "Rank", "Susceptible", f"Chance of missing {_target(run)} immunity"]
    note = "Rank 1 is the most susceptible. Small figures are 95% intervals."
    return Table.of("Groups ranked by susceptibility", header, rows, note + caution, "ranking.csv")


def tables(run: Run) -> Iterator[Table]:
    if not ranked(run):
        return
    if run.grouped:
        yield _ranking(run)
    note = (
        "Under each modelled share stand its 95% interval, the chance that it is below the target "
        f"of {_target(run)}, and the share measured in the sera of those ages, with its own "
        f"interval. Orange: very likely below ({LIKELY:.0%} or more). Blue: very likely "
        "above. Grey: too close to tell."
    )
    if any(rows.filter(["years_since_sera"]).any(axis=None) for rows in ranked(run).values()):
        note += " The sera are of the same birth cohorts, at the ages that they had in the survey."
    yield _by_age(run, "Immunity by age", note, _shaded)
    if any(rows["susceptible"].notna().any() for rows in ranked(run).values()):
        note = "With 95% intervals, which take the population as exact."
        yield _by_age(run, "Susceptible people", note, _counted)
