"""Infection and vaccination as competing rates by age (Sampson and Ferrari). Ages are in years.

With W(a) = height (1 - exp(-(a / scale)^shape)), the cumulative hazards are Hv = W_vaccination and
Hf = foi_constant a + W_foi. A term whose parameters are absent is zero.

Parameters are numbers or arrays of one shape (...), ages are (ages,), and results are (..., ages).
"""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Array

Parameters = Mapping[str, Array | float]
RISK_AGE = 10.0


def _column(parameters: Parameters, name: str) -> Array:
    return np.asarray(parameters[name], float)[..., None]


def weibull_power(ages: Array, scale: Array | float, shape: Array | float) -> Array:
    """(ages / scale)^shape, kept within exp(-200) and exp(5), past which nothing changes."""
    exponent = np.log(np.maximum(ages, 1e-300)) - np.log(scale)
    exponent *= shape
    # Underflow is many times slower than exp() itself.
    return np.exp(exponent.clip(-200, 5, out=exponent), out=exponent)


def _power(parameters: Parameters, term: str, ages: Array) -> Array:
    scale, shape = (_column(parameters, f"{term}_{name}") for name in ("scale", "shape"))
    return weibull_power(ages, scale, shape)


def rise(parameters: Parameters, term: str, ages: Array) -> Array:
    """W / height of the term ``foi`` or ``vaccination``, which climbs from 0 to 1."""
    return -np.expm1(-_power(parameters, term, ages))


def _weibull(parameters: Parameters, term: str, ages: Array) -> Array:
    if f"{term}_height" not in parameters:
        return np.zeros(len(ages))
    return _column(parameters, f"{term}_height") * rise(parameters, term, ages)


def _weibull_rate(parameters: Parameters, term: str, ages: Array) -> Array:
    """dW/da = height (shape / a) (a / scale)^shape exp(-(a / scale)^shape)."""
    if f"{term}_height" not in parameters:
        return np.zeros(len(ages))
    ages = np.maximum(ages, 1e-9)  # at birth the rate is infinite if shape < 1
    power = _power(parameters, term, ages)
    size = _column(parameters, f"{term}_height") * _column(parameters, f"{term}_shape")
    return size / ages * power * np.exp(-power)


def cumulative_foi(parameters: Parameters, ages: Array) -> Array:
    return _column(parameters, "foi_constant") * ages + _weibull(parameters, "foi", ages)


def foi(parameters: Parameters, ages: Array) -> Array:
    """The force of infection, per year."""
    return _column(parameters, "foi_constant") + _weibull_rate(parameters, "foi", ages)


def risk(parameters: Parameters) -> Array:
    """Hf at 10 years. It is a cumulative hazard, so it can exceed 1."""
    return cumulative_foi(parameters, np.array([RISK_AGE]))[..., 0]


def vaccination_hazard(parameters: Parameters, ages: Array) -> Array:
    """The rate of vaccination, per year."""
    return _weibull_rate(parameters, "vaccination", ages)


def cumulative_vaccination(parameters: Parameters, ages: Array) -> Array:
    return _weibull(parameters, "vaccination", ages)


def vaccinated(parameters: Parameters, ages: Array) -> Array:
    """P(vaccinated) = 1 - exp(-Hv)."""
    return -np.expm1(-cumulative_vaccination(parameters, ages))


def unprotected(parameters: Parameters, ages: Array, effectiveness: str) -> Array:
    """U, the share with no immunity from the vaccine.

    With ``take`` a dose works or fails, and U = 1 - gamma P(vaccinated). With ``hazard`` the rate
    of vaccination is scaled, and U = exp(-gamma Hv).
    """
    if "vaccine_effectiveness" not in parameters:
        return np.ones(len(ages))
    gamma = _column(parameters, "vaccine_effectiveness")
    hazard = cumulative_vaccination(parameters, ages)
    return np.exp(-gamma * hazard) if effectiveness == "hazard" else 1 + gamma * np.expm1(-hazard)


def susceptible(parameters: Parameters, ages: Array, effectiveness: str) -> Array:
    """S = exp(-Hf) U."""
    return np.exp(-cumulative_foi(parameters, ages)) * unprotected(parameters, ages, effectiveness)


def infections(parameters: Parameters, ages: Array, effectiveness: str) -> Array:
    """The integral of foi x S over each piece of a grid, (..., pieces).

    ``ages`` holds the edges and the midpoints in order. The integral is that of U against
    1 - exp(-Hf), with both taken as quadratic on a piece, so a sharp peak of foi cannot be missed.
    """
    escaped = np.exp(-cumulative_foi(parameters, ages))
    share = unprotected(parameters, ages, effectiveness)
    start, middle, end = share[..., :-2:2], share[..., 1::2], share[..., 2::2]
    early, late = escaped[..., :-2:2] - escaped[..., 1::2], escaped[..., 1::2] - escaped[..., 2::2]
    # Where U collapses within a piece, its quadratic dips below its own least value.
    late_share = np.maximum((4 * middle + 3 * end - start) / 6, end)
    return early * (3 * start + 4 * middle - end) / 6 + late * late_share
