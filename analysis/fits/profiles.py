"""Age profiles that a change over time explains more readily than an effect of age does.

The checks use direct estimates, so they hold whichever model was fitted.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.fits.observed import Binomial

TRY_HISTORY = "`serofit history` dates outbreaks and changes, given a column of survey years."
SATURATED = 0.8  # above this share infected, every profile flattens
STEEP = 4  # how many times the young's yearly rate that of the old must be


class _Part(NamedTuple):
    """The people of some ages. Their hazard is cumulative: -ln(the share never infected)."""

    positive: float
    years: float  # at risk, on average
    hazard: float
    lower: float
    upper: float


def _part(sera: Binomial, rows: Array, years: Array) -> _Part:
    share = sera.direct(rows)
    infected = sera.test.immune_share(np.array([share.estimate, *share.interval()]))
    hazards = -np.log1p(-np.clip(infected, 0, 1 - 1e-9))
    return _Part(share.estimate, float(sera.pooled_share(years, rows)), *hazards)


def unusual_profile(sera: Binomial, start: float = 0.0) -> Iterator[str]:
    """Warn of a profile that is flat, or that spares the young. Risk begins at age ``start``."""
    survey = sera.survey
    years = np.maximum((survey.age_min + survey.age_max) / 2 - start, 1e-3)
    quarter, half, late = np.quantile(
        years, [0.25, 0.5, 0.76], weights=survey.tested, method="inverted_cdf"
    )
    if half == late:
        half = quarter
    if quarter == late:
        return
    old, *younger = (
        _part(sera, rows, years) for rows in (years >= late, years <= quarter, years <= half)
    )
    for young in younger:
        ratio = old.years / young.years  # of their hazards too, if the rate is constant
        shares = f"{young.positive:.0%} of the young and {old.positive:.0%} of the oldest"
        flat = old.upper < ratio * young.lower and old.hazard < ratio**0.25 * young.hazard
        # A profile that falls with age points to antibody that is lost or was the mother's.
        if flat and old.upper > young.lower and old.hazard < -np.log1p(-SATURATED):
            yield (
                f"The age profile is flat: {shares} are positive. That suggests one recent "
                "outbreak that reached all ages, unless people were vaccinated or antibody is "
                f"lost. Rates by age would then mean nothing. {TRY_HISTORY}"
            )
            return
        if old.lower > ratio * young.upper and old.hazard > STEEP * ratio * young.hazard:
            yield (
                f"The young are far less often positive than their ages explain: {shares} are. "
                "That suggests that transmission has fallen, or a past outbreak, unless the risk "
                f"really rises with age. {TRY_HISTORY}"
            )
            return
