"""The immunity table: the modelled share in each age band, with the measured one beside it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.fits.observed import Binomial
from analysis.fits.quantities import summarise
from analysis.fits.result import BandCheck, Fit
from analysis.inputs.limits import MAX_AGE
from analysis.inputs.surveys import Population, Prevalence

TABLE = "immunity"
OVERALL = "susceptible_share"  # the quantity by which groups are ranked
ROUNDING = 1e-9  # years
WIDEST = 15  # years: people are far from evenly spread over a wider population row
LEVEL = 0.99  # of the predictive interval, outside which sera disagree with the model
REPLICATES = 4000
LIKELY, UNLIKELY = 0.9, 0.1  # chances of missing the target that count as clear
MOST_OUTSIDE = 0.25  # a row with more of its ages or births outside the data's is extrapolated
MOST_BANDS = 240  # two for each year of age


def require_target(target: float) -> None:
    if not 0 < target < 1:
        raise InputError(
            f"--target is {target:g}. Give a share between 0 and 1, such as 0.95 for 95%."
        )


def require_bands(edges: Sequence[float], youngest: float) -> None:
    rising = len(edges) > 1 and all(low < high for low, high in pairwise(edges))
    if not (rising and edges[0] >= youngest and edges[-1] <= MAX_AGE):
        raise InputError(
            f"--age-bands needs at least two increasing ages from {youngest} to {MAX_AGE} "
            "years, such as 1,5,15."
        )
    if len({f"{age:g}" for age in edges}) < len(edges):
        raise InputError("--age-bands has ages too close together to tell apart.")
    if len(edges) - 1 > MOST_BANDS:
        raise InputError(f"--age-bands makes {len(edges) - 1:,} bands. The most is {MOST_BANDS}.")


def wide_rows(population: Population) -> list[tuple[float, float]]:
    """The ages of the rows that are too wide to divide."""
    ends = zip(population.age_min, population.age_max, strict=True)
    return [(low, high) for low, high in ends if high - low > WIDEST + ROUNDING]


def cuts(ages: Array, low: float, high: float) -> bool:
    """Whether any of ``ages`` lies strictly between the other two."""
    return bool(((ages > low + ROUNDING) & (ages < high - ROUNDING)).any())


def people_between(population: Population | None, edges: Array) -> Array | None:
    """People between ``edges``, even within each row. None unless the table can count them all."""
    if population is None or any(cuts(edges, *row) for row in wide_rows(population)):
        return None
    ends = np.append(population.age_min, population.age_max[-1])
    if edges[0] < ends[0] - ROUNDING or edges[-1] > ends[-1] + ROUNDING:
        return None
    return np.diff(np.interp(edges, ends, np.append(0, population.population.cumsum())))


def band_weights(
    population: Population | None, low: float, high: float
) -> tuple[Array, Array, float]:
    """A band's edges, cut where the population's rows start, each part's share, and its people.

    Without a count of the people, which is then NaN, all ages weigh the same.
    """
    edges = np.union1d([low, high], population.age_min.clip(low, high) if population else [])
    people = people_between(population, edges)
    weights = people if people is not None and people.any() else np.diff(edges)
    return edges, weights / weights.sum(), np.nan if people is None else float(people.sum())


def modelled(
    susceptible: Array, people: float, target: float, extrapolated: bool
) -> dict[str, Any]:
    """A band's cells, from draws of its susceptible share. ``people`` may be NaN."""
    mean, lower, upper = summarise(susceptible).values()
    return {
        "immunity": 1 - mean,
        "lower": 1 - upper,
        "upper": 1 - lower,
        "probability_below_target": np.mean(1 - susceptible < target),
        "extrapolated": extrapolated,
        "population": people,
        "susceptible": people * mean,
        "susceptible_lower": people * lower,
        "susceptible_upper": people * upper,
    }


def within(survey: Prevalence, low: float, high: float) -> Array:
    """Which rows hold sera wholly within a band. A row that straddles its edge is not split."""
    inside = (survey.age_min > low - ROUNDING) & (survey.age_max < high + ROUNDING)
    return inside & (survey.age_min < high - ROUNDING) & (survey.tested > 0)


def straddling(survey: Prevalence, low: float, high: float) -> Array:
    """Which rows lie partly within a band."""
    touching = (survey.age_max > low + ROUNDING) & (survey.age_min < high - ROUNDING)
    return touching & ~within(survey, low, high)


def _disagrees(check: BandCheck) -> bool:
    """By the mid-p value, since counts of negative sera are often small."""
    gaps = check.replicated - check.positive
    below = np.mean(gaps < -1e-3) + np.mean(np.abs(gaps) <= 1e-3) / 2
    return bool(min(below, 1 - below) < (1 - LEVEL) / 2)


def measured(
    sera: Binomial | None, rows: Array, expected: Array, rng: np.random.Generator
) -> tuple[dict[str, Any], BandCheck | None]:
    """A band's cells from the sera in ``rows``, a mask, and their check against the model.

    ``expected`` holds draws of every row's susceptible share, (draws, rows). The observed share is
    corrected for test error, so that it can stand beside the modelled immunity. ``predicted`` is
    the model's immunity at the ages of those sera, which may be spread unevenly over the band.
    """
    names = ("observed", "observed_lower", "observed_upper", "predicted")
    if sera is None or not rows.any():
        return {"n_sera": 0, **dict.fromkeys(names, np.nan), "disagrees": False}, None
    direct, tested = sera.direct(rows), int(sera.survey.tested[rows].sum())
    size = max(round(direct.effective_size), 1)
    chance = np.resize(sera.pooled_share(sera.share(expected), rows).clip(0, 1), REPLICATES)
    replicated = (rng.binomial(size, chance) * (tested / size)).astype(np.float32)
    test = sera.test
    gap = (direct.estimate - chance.mean()) / (test.sensitivity + test.specificity - 1)
    check = BandCheck(direct.estimate * tested, replicated, tested, float(gap))
    immune = test.immune_share(np.array([direct.estimate, *direct.interval(), chance.mean()]))
    cells = dict(zip(names, immune, strict=True))
    return {"n_sera": tested, **cells, "disagrees": _disagrees(check)}, check


def _together(checks: Sequence[BandCheck]) -> BandCheck:
    tested = sum(each.tested for each in checks)
    return BandCheck(
        sum(each.positive for each in checks),
        sum((each.replicated for each in checks), np.zeros(REPLICATES)),
        tested,
        sum(each.gap * each.tested for each in checks) / tested if tested else np.nan,
    )


def checked_across_groups(fits: Mapping[str, Fit]) -> dict[str, Fit]:
    """Add the same check on each band's sera from every group, and the gap that it finds.

    A gap that all groups share may be too small to show in any one of them.
    """
    checks: dict[int, list[BandCheck]] = defaultdict(list)
    for fit in fits.values():
        for band, check in enumerate(fit.band_checks):
            checks[band] += [check] if check else []
    pooled = {band: _together(found) for band, found in checks.items()}
    columns = {
        "disagrees_across_groups": [
            len(checks[band]) > 1 and _disagrees(check) for band, check in pooled.items()
        ],
        "gap_across_groups": [check.gap for check in pooled.values()],
    }

    def marked(fit: Fit) -> Fit:
        rows = fit.tables[TABLE].assign(**columns)
        return replace(fit, tables={**fit.tables, TABLE: rows})

    return {name: marked(fit) if fit.band_checks else fit for name, fit in fits.items()}
