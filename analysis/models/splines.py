"""Restricted cubic splines in age, with Harrell's knots (Yokota 2013, equation 5)."""

import numpy as np

from analysis.arrays import Array

# The quantile of the first knot. The others are evenly spaced up to its mirror image.
_FIRST_QUANTILE = {3: 0.10, 4: 0.05, 5: 0.05}


def harrell_knots(ages: Array, count: int) -> Array:
    """Knots, (count,), at Harrell's quantiles of the distinct ages."""
    first = _FIRST_QUANTILE[count]
    return np.quantile(np.unique(ages), np.linspace(first, 1 - first, count))


def restricted_cubic(ages: Array, knots: Array) -> Array:
    """A basis, (ages, knots), of the cubic splines that are straight beyond the outer knots."""
    cubes = np.maximum(ages[:, None] - knots, 0) ** 3
    inner, (before_last, last) = knots[:-2], knots[-2:]
    tails = cubes[:, [-1]] * (before_last - inner) - cubes[:, [-2]] * (last - inner)
    curved = (cubes[:, :-2] + tails / (last - before_last)) / (last - before_last) ** 2
    return np.column_stack([np.ones(len(ages)), ages, curved])


def age_basis(ages: Array, size: int) -> Array:
    """A constant (``size`` 1), a line (2) or a spline with ``size`` knots: (ages, size).

    The columns are orthogonal with a mean square of 1, which changes no fitted curve and puts the
    coefficients on one scale. Needs at least ``size`` distinct ages.
    """
    if size > 2:
        raw = restricted_cubic(ages, harrell_knots(ages, size))
    else:
        raw = np.vander(ages, size, increasing=True)
    return np.linalg.qr(raw).Q * np.sqrt(len(ages))
