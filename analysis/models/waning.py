"""Seropositivity under exposure and waning (Yokota 2013, equations 6 to 8).

Each year a seronegative person is exposed with probability eps, and then a seropositive one wanes
with probability omega. Given vaccination status, each antigen is a two-state chain:

    x -> a x + b,  a = (1 - omega) (1 - eps),  b = (1 - omega) eps

so that n years take x to a^n x + b (1 + a + ... + a^(n - 1)).
"""

import numpy as np

from analysis.arrays import Array
from analysis.models.jets import Jet, variables
from analysis.models.trivariate import VACCINATED


class Chain:
    """The model for rows that have spent ``years``, (rows, periods), in each period of exposure."""

    def __init__(self, years: Array) -> None:
        self._polynomials = [self._coefficients(period) for period in years.T]

    @staticmethod
    def _coefficients(years: Array) -> Array:
        """a^n, the geometric sum and two derivatives of each, as polynomials: (rows, 1, degree, 6).

        The sum's quotient form is 0 / 0 with no exposure and no waning, where many fits end.
        """
        degree = np.arange(years.max() + 1)
        derivative = np.diag(degree[1:], -1)
        orders = [np.linalg.matrix_power(derivative, order) for order in range(3)]
        terms = [degree == years[:, None], degree < years[:, None]]
        return np.stack([term @ order for term in terms for order in orders], -1)[:, None] * 1.0

    def __call__(self, parameters: Array) -> Jet:
        """Seropositivity (rows, 2, 3) at the end of the last period.

        ``parameters`` is (rows, 3, 2 + periods): each antigen's seroconversion, its annual waning,
        and its annual exposure in each period.
        """
        seroconversion, waning, *exposures = variables(parameters[:, None])
        positive, kept = seroconversion.affine(VACCINATED), waning.complement()
        for exposure, polynomials in zip(exposures, self._polynomials, strict=True):
            a = kept * exposure.complement()
            powers = a.value[..., None] ** np.arange(polynomials.shape[-2])
            sums = np.moveaxis(powers @ polynomials, -1, 0)
            positive = a.through(*sums[:3]) * positive + kept * exposure * a.through(*sums[3:])
        return positive
