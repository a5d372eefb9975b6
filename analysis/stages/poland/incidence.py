"""The cycles of Figure 2's yearly incidence, when someone who holds that series supplies it."""

import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.stages.evidence import Evidence, write_evidence
from analysis.stages.files import RESULTS, origin_of, params, write_folder, write_json
from analysis.stages.poland.sources import INCIDENCE, yearly_incidence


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


def summarise(folder: Path, config: Any) -> None:
    series = yearly_incidence()
    long = best_cycle(series, config["long"])
    cycles = {"long_cycle": long, "short_cycle": best_cycle(series, config["short"], [long])}
    years = {"first": series.index.min(), "last": series.index.max()}
    write_json({"headline": cycles, **years}, folder / "numbers.json")
    write_evidence({f"poland.incidence.{name}": Evidence(x) for name, x in cycles.items()}, folder)


def main() -> None:
    part, config = RESULTS / "poland_incidence", params("poland")["incidence"]
    shutil.rmtree(part, ignore_errors=True)  # results of a withdrawn file must not linger
    write_folder(part, origin_of(INCIDENCE), lambda folder: summarise(folder, config))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
