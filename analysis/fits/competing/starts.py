"""Starts for the search for modes of a competing-rates posterior, informed by the data."""

from itertools import product

import numpy as np

from analysis.arrays import Array
from analysis.fits.competing.streams import Streams
from analysis.inference.priors import JointPrior
from analysis.inference.target import Target

FIRST_DOSE = 1.0  # years: where schedules put it, and so where a search should look first


def _rough_foi(streams: Streams) -> float:
    """One over the mean age of cases, or else the rate that explains the share seronegative."""
    if (cases := streams.cases) is not None:
        return 2 / float(np.average(cases.age_min + cases.age_max, weights=cases.cases))
    if (sera := streams.serology) is not None:
        negative = 1 - (sera.positive.sum() + 0.5) / (sera.tested.sum() + 1)
        return -2 * np.log(negative) / np.average(sera.age_min + sera.age_max, weights=sera.tested)
    return np.nan  # vaccination alone has no force of infection


def _rough_vaccination(streams: Streams) -> list[tuple[float, float, float]]:
    """Guesses of (height, shape, scale): an early rise to a plateau, and a slow one."""
    asked = streams.vaccination
    if asked is None:
        return [(1.5, 4, FIRST_DOSE), (1.5, 6, 3), (10, 6, 8)]
    older = asked.tested.cumsum() >= asked.tested.sum() / 2
    height = -np.log1p(-(asked.positive[older].sum() + 0.5) / (asked.tested[older].sum() + 1))
    age = np.average(asked.age_min + asked.age_max, weights=asked.tested) / 2
    return [(height, 4, FIRST_DOSE), (3 * height, 1.5, 2 * age + FIRST_DOSE)]


def informed_starts(streams: Streams, target: Target, joint: JointPrior) -> Array:
    """Starts for the mode search, (starts, dimensions).

    The infection term can settle at almost any age, so there is a start for each of several.
    """
    rate = _rough_foi(streams)
    scales = joint.priors.get("foi_scale", None)
    ages = [np.nan] if scales is None else [1.2, 2.5, 4.5, 8, 15, 28]
    guesses = _rough_vaccination(streams)
    starts = []
    for age in ages:
        rows = [
            {
                "vaccine_effectiveness": gamma,
                "foi_constant": rate * share,
                "foi_height": height,
                "foi_shape": shape,
                "foi_scale": age,
                "vaccination_height": dose[0],
                "vaccination_shape": dose[1],
                "vaccination_scale": dose[2],
            }
            for gamma, share, (height, shape), dose in product(
                (0.4, 0.8), (0.4, 0.9), ((0.1, 6), (0.8, 2.5)), guesses
            )
        ]
        points = joint.to_unbounded({name: [row[name] for row in rows] for name in joint.names})
        heights = target.log_posterior(points).reshape(-1, len(guesses))
        best = heights.argmax(axis=0) * len(guesses) + np.arange(len(guesses))
        keep = best if scales is None else best[[heights.max(axis=0).argmax()]]
        starts.append(points[keep])
    return _with_broad_terms(np.unique(np.vstack(starts), axis=0), joint)


def _with_broad_terms(starts: Array, joint: JointPrior) -> Array:
    """Add starts whose Weibull term is tall and broad, and takes over much of the constant's part.

    That mode can be the highest, and climbs from a narrow term seldom reach it.
    """
    if "foi_scale" not in joint.priors:
        return starts
    values = joint.to_natural(starts[len(starts) // 2])
    broad = {"foi_constant": 0.6 * values["foi_constant"], "foi_height": 2.5, "foi_shape": 1.5}
    return np.vstack([starts, joint.to_unbounded(values | broad | {"foi_scale": [5, 12]})])
