"""Rank groups by a quantity, with the uncertainty of each rank."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.predictive import interval
from analysis.seeds import derive_seed

ROUNDS = 2000


def rank_groups(
    draws: Mapping[str, Array],
    stated: Mapping[str, Sequence[float]] | None = None,
    *,
    joint: bool = False,
) -> pd.DataFrame:
    """One row a group, highest posterior mean first, from draws of independent posteriors.

    Each round takes one draw of every group and ranks them. ``rank_lower`` and ``rank_upper``
    hold 95% of a group's ranks. A ``stated`` estimate and limits replace those of its draws.
    ``joint`` draws are of one posterior, and stay in their order.
    """
    rows, rounds, luck = [], [], []
    for name in sorted(draws):
        values = np.ravel(draws[name])
        # Seeded by name, so that the order of the groups changes nothing.
        rng = np.random.default_rng(derive_seed(0, name))
        rounds.append(np.resize(values if joint else rng.permutation(values), ROUNDS))
        luck.append(rng.random(ROUNDS))  # settles ties fairly
        rows.append((name, *(stated or {}).get(name, (values.mean(), *interval(values)))))
    ranks = np.lexsort((luck, -np.array(rounds)), axis=0).argsort(axis=0) + 1
    table = pd.DataFrame(rows, columns=["group", "estimate", "lower", "upper"])
    best, worst = interval(ranks.T)
    table.insert(1, "rank", table["estimate"].rank(method="min", ascending=False).astype(int))
    table.insert(2, "rank_lower", best)
    table.insert(3, "rank_upper", worst)
    table["probability_highest"] = (ranks == 1).mean(axis=1)
    table["probability_lowest"] = (ranks == len(rows)).mean(axis=1)
    return table.sort_values("rank", kind="stable", ignore_index=True)
