"""How near the cohort model comes to simulated truth."""

from collections.abc import Iterator

import numpy as np

from analysis import fit_cohorts
from benchmarks.measure import Measure
from tests.fits.cohorts.country import CAMPAIGNS, NATION, SURVEY, districts

SIZES = [3, 5, 6, 8, 9, 15, 20, 25, 30, 40, 50, 60, 70, 80, 100, 120, 150, 180, 200, 250]


def run() -> Iterator[Measure]:
    """The error in each district's overall immunity, in one simulated survey of 20 districts."""
    sera, truths = districts(np.random.default_rng(0), SIZES)
    truth = np.array([each.immune_between(SURVEY, 1, 15) for each in truths.values()])
    small, errors = np.array(SIZES) < 10, {}
    for way, apart in (("Pooled", False), ("Separate", True)):
        result = fit_cohorts(
            sera, NATION.routine(), CAMPAIGNS, by="district", no_pooling=apart, jobs=1, quiet=True
        )
        rows = result.tables["immunity"].query("overall").set_index("group").loc[list(truths)]
        squares = (100 * (rows["immunity"].to_numpy() - truth)) ** 2
        errors[way] = np.sqrt(squares.mean())
        yield Measure(f"{way}: root mean square error", errors[way], "points")
        yield Measure(f"{way}: the same under 10 sera", np.sqrt(squares[small].mean()), "points")
        held = (rows["lower"] <= truth) & (truth <= rows["upper"])
        yield Measure(f"{way}: 95% intervals that hold the truth", held.sum(), "of 20")
        yield Measure(f"{way}: fits that converged", result.models["converged"].sum(), "of 20")
    yield Measure(
        "Pooled error over separate", errors["Pooled"] / errors["Separate"], "times", at_most=1
    )
