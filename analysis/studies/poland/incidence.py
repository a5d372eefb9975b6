"""The cycles of Figure 2's yearly incidence, when someone who holds that series supplies it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analysis.studies.evidence import Evidence
from analysis.studies.outputs import Outputs


def best_cycle(series: pd.Series, lengths: Sequence[float], others: Sequence[float] = ()) -> float:
    """The length, within ``lengths``, of the sine that fits best by least squares.

    A constant and sines of the ``others`` are fitted with it.
    """
    years, candidates = series.index.to_numpy(), np.geomspace(lengths[0], lengths[1], 1000)

    def misfit(length: float) -> float:
        angles = 2 * np.pi * np.divide.outer(years - years.mean(), [length, *others])
        terms = np.column_stack([np.ones(len(years)), np.sin(angles), np.cos(angles)])
        return float(np.sum((series - terms @ np.linalg.lstsq(terms, series)[0]) ** 2))

    return float(min(candidates, key=misfit))


def summarise(series: pd.Series, config: Any) -> Outputs:
    long = best_cycle(series, config["long"])
    cycles = {"long_cycle": long, "short_cycle": best_cycle(series, config["short"], [long])}
    years = {"first": series.index.min(), "last": series.index.max()}
    evidence = {f"poland.incidence.{name}": Evidence(x) for name, x in cycles.items()}
    return {"numbers.json": {"headline": cycles, **years}, "evidence.json": evidence}
