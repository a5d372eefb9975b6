"""Coordinates in which the competing-rates posterior is nearly straight.

Data fix a cumulative hazard at the ages observed far better than the parameters that add up to it,
which then lie on a thin, curved ridge. Here that hazard is a coordinate of its own.
"""

import numpy as np

from analysis.arrays import Array
from analysis.fits.competing.streams import Streams
from analysis.inference.priors import JointPrior
from analysis.inference.target import Shear
from analysis.inputs.surveys import Cases
from analysis.models.competing import rise

LEVELS = (np.arange(8) + 0.5) / 8
UNSEEN = 0.02  # a rise smaller than this says nothing of the height


def _typical_ages(streams: Streams, *names: str) -> Array:
    """Quantiles of age in the first of these streams that is present."""
    rows = next(filter(None, (getattr(streams, name) for name in names)))
    people = rows.cases if isinstance(rows, Cases) else rows.tested
    middles = (rows.age_min + rows.age_max) / 2
    return np.quantile(middles, LEVELS, weights=people, method="inverted_cdf") + 1e-3


def hazard_shear(streams: Streams, joint: JointPrior) -> Shear:
    """Replace (ln c, ln height) by (ln mean Hf, ln height / c), and ln height by ln mean Hv.

    Each step shifts one coordinate by a function of the others, so volume is kept under any prior.
    """
    at = {name: index for index, name in enumerate(joint.names)}
    infected = _typical_ages(streams, "cases", "serology", "vaccination")
    vaccinated = _typical_ages(streams, "vaccination", "serology", "cases")

    def mean_rise(points: Array, term: str, ages: Array) -> Array:
        names = (f"{term}_shape", f"{term}_scale")
        values = {name: joint.priors[name].to_natural(points[:, at[name]]) for name in names}
        return rise(values, term, ages).sum(axis=1) / len(ages)

    def move(points: Array, sign: int) -> Array:
        points = points.copy()
        if "vaccination_height" in at:
            seen = mean_rise(points, "vaccination", vaccinated) + UNSEEN
            points[:, at["vaccination_height"]] += sign * np.log(seen)
        if "foi_height" in at:
            constant, height = points[:, at["foi_constant"]], points[:, at["foi_height"]]
            ratio = height - constant if sign > 0 else height
            share = np.log(mean_rise(points, "foi", infected) / infected.mean())
            constant += sign * np.logaddexp(0, ratio + share)
            height[:] = ratio if sign > 0 else ratio + constant
        return points

    return Shear(lambda points: move(points, 1), lambda points: move(points, -1))
