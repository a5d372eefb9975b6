"""Age bands whose sera disagree with the model. The answer names them first."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from analysis.words import ages, percent, ranged, some_of

MOST_NAMED = 4  # bands that get a sentence each
ACROSS, GAP = "disagrees_across_groups", "gap_across_groups"


def doubted(rows: pd.DataFrame) -> pd.Series:
    """Which rows of an immunity table the sera contradict, in their group or over all groups."""
    return rows["disagrees"] | rows.get(ACROSS, False)


def overstated(rows: pd.DataFrame) -> pd.Series:
    """Which rows' sera, in their group or else over all groups, lie below the model."""
    own = rows["observed"] - rows["predicted"]
    return own.where(rows["disagrees"], rows.get(GAP, own)) < 0


def sera(row: Any) -> str:
    return ranged(row["observed"], row["observed_lower"], row["observed_upper"], percent)


def _own(place: str, row: Any, target: float) -> str:
    verdict = "Go by the sera."
    if row["observed_upper"] < target:
        verdict = "Go by the sera, which put these ages below the target."
    elif row["observed"] < target:
        verdict = "Go by the sera: these ages may be below the target."
    return (
        f"{place} {ages(row['age_min'], row['age_max'])}, the sera disagree with the model: the "
        f"{row['n_sera']:,} sera show {sera(row)} immune, where the model gives "
        f"{percent(row['predicted'])} for them. {verdict}"
    )


def _across(rows: pd.DataFrame) -> str:
    """One band's rows from every group. Both shares are means over the sera."""
    rows, first = rows[rows["n_sera"] > 0], rows.iloc[0]
    modelled = rows["n_sera"] @ rows["predicted"] / rows["n_sera"].sum()
    # A mean of the groups' own shares would be biased, since each is clipped at 0 and 1.
    seen = min(max(modelled + first[GAP], 0), 1)
    return (
        f"Over all groups together, the sera at {ages(first['age_min'], first['age_max'])} "
        f"disagree with the model: the {rows['n_sera'].sum():,} sera show {percent(seen)} immune, "
        f"where the model gives {percent(modelled)} for them. Go by the sera at those ages."
    )


def sentences(tables: Mapping[str, pd.DataFrame], target: float, *, grouped: bool) -> Iterator[str]:
    """Gaps that all groups share, then single bands, those furthest below the model first."""
    every = pd.concat(tables, names=["group", "band"]).reset_index()
    every = every.drop_duplicates(["group", "age_min", "age_max"])  # one band is the overall row
    if ACROSS in every:
        for _, rows in every[every[ACROSS]].groupby("band"):
            yield _across(rows)
    own = every[every["disagrees"]]
    own = own.loc[(own["observed"] - own["predicted"]).sort_values(kind="stable").index]
    for _, row in own.head(MOST_NAMED).iterrows():
        yield _own(f"In {row['group']} at" if grouped else "At", row, target)
    if len(rest := own.iloc[MOST_NAMED:]):
        where = f", in {some_of(rest['group'].unique())}" * grouped
        yield f"The sera disagree in {len(rest):,} more band(s){where}: see immunity.csv."
