"""The competing-rates model's immunity by age band, beside the sera of each band."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing.integrals import SusceptibleShare
from analysis.fits.competing.model import CompetingModel
from analysis.fits.competing.streams import Streams
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.evidence import reported_draws
from analysis.fits.engine.model import Function
from analysis.fits.engine.sampled import CURVE_DRAWS, Sampled
from analysis.fits.immunity import MOST_OUTSIDE, OVERALL, TABLE, measured, modelled, within
from analysis.fits.result import BandCheck, Fit

# Draws of a function of the parameters: at most the number given or, with None, all there are.
DrawsOf = Callable[[Function, int | None], Array]


def informed_ages(streams: Streams) -> list[tuple[float, float]]:
    """The range of ages in each stream that bears on infection."""
    ranges = []
    if (sera := streams.serology) is not None:
        ranges.append((sera.age_min[sera.tested > 0].min(), sera.age_max[sera.tested > 0].max()))
    if (cases := streams.cases) is not None:
        # Past the oldest case, empty rows cannot tell immunity from a lack of exposure.
        ranges.append((cases.age_min[0], cases.age_max[cases.cases > 0].max()))
    return ranges


def _extrapolated(low: float, high: float, ranges: Sequence[tuple[float, float]]) -> bool:
    ages = np.linspace(low, high, 101)
    inside = np.any([(first <= ages) & (ages <= last) for first, last in ranges], axis=0)
    return bool(1 - inside.mean() > MOST_OUTSIDE)


def immunity_table(
    model: CompetingModel, draws_of: DrawsOf, overall: Array, rng: np.random.Generator
) -> tuple[pd.DataFrame, list[BandCheck | None]]:
    """A row for each age band and one for all of them, with the check of each row's sera.

    ``overall`` holds the draws of the share susceptible at all the bands' ages.
    """
    streams, settings, sera = model.streams, model.settings, model.sera
    breaks, ranges = settings.age_bands, informed_ages(streams)
    of_sera = partial(model.expected_of, "serology")
    expected = np.empty(0) if sera is None else draws_of(of_sera, CURVE_DRAWS)
    rows, checks = [], []
    for band, (low, high) in enumerate([*pairwise(breaks), (breaks[0], breaks[-1])]):
        share = SusceptibleShare(low, high, streams.population, settings.effectiveness)
        beyond = _extrapolated(low, high, ranges)
        inside = np.empty(0, bool) if sera is None else within(sera.survey, low, high)
        direct, check = measured(sera, inside, expected, rng)
        row = {"age_min": float(low), "age_max": float(high), "overall": band == len(breaks) - 1}
        draws = overall.ravel() if row["overall"] else draws_of(share, None)
        row |= modelled(draws, share.people, settings.target, beyond)
        rows.append(row | direct)
        checks.append(check)
    return pd.DataFrame(rows), checks


def with_immunity(
    fit: Fit, comparison: Comparison[Sampled], model: CompetingModel, seed: int
) -> Fit:
    """``model`` is either of those compared, since a term that values lack is taken as zero."""

    def draws_of(function: Function, count: int | None) -> Array:
        return reported_draws(comparison, lambda each, n: each.draws_of(function, n), count)

    overall = fit.draws[f"{fit.reported}/{OVERALL}"]
    rows, checks = immunity_table(model, draws_of, overall, np.random.default_rng(seed))
    rows.insert(0, "model", fit.reported)
    return replace(fit, tables={TABLE: rows}, band_checks=checks, susceptible_share=overall)
