"""An epidemic in a closed population that mixes at random. Time is in days.

dS/dt = -beta S I,  dE/dt = beta S I - E / latent,  dI/dt = E / latent - I / infectious.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import odeint

from analysis.arrays import Array
from analysis.errors import CannotFitError

COMPARTMENTS = ("susceptible", "exposed", "infectious", "recovered")
MOST_STEPS = 50_000  # between two days; the stiffest epidemics that we allow take about 12,000


@dataclass(frozen=True)
class Seir:
    """``r0`` is an array (epidemics,). ``days`` rise, and the epidemic starts on the first."""

    population: float
    latent_days: float
    infectious_days: float
    initial_infectious: float = 1.0  # everyone else is susceptible

    def transmission_rate(self, r0: Array) -> Array:
        """beta, per pair of people and per day, from R0 = beta population infectious_days."""
        return r0 / (self.population * self.infectious_days)

    def solve(self, r0: Array, days: Array) -> dict[str, Array]:
        """People in each compartment, (epidemics, days)."""
        beta = self.transmission_rate(r0)

        def change(state: Array, _day: float) -> Array:
            s, e, i, _ = state.reshape(-1, 4).T
            infected, ill, recovered = beta * s * i, e / self.latent_days, i / self.infectious_days
            return np.stack([-infected, infected - ill, ill - recovered, recovered], 1).ravel()

        start = [self.population - self.initial_infectious, 0, self.initial_infectious, 0]
        # Epidemics do not touch each other, so the Jacobian is banded.
        control = {"rtol": 1e-10, "atol": 1e-10, "ml": 3, "mu": 3, "mxstep": MOST_STEPS}
        states, status = odeint(change, np.tile(start, len(r0)), days, full_output=True, **control)
        # After a failure, odeint returns whatever was in memory for the days that it did not reach.
        if status["message"] != "Integration successful." or not np.isfinite(states).all():
            raise CannotFitError(
                "The SEIR equations could not be solved accurately. Check that --latent-days, "
                "--infectious-days and the table's times are all in days."
            )
        return dict(zip(COMPARTMENTS, states.reshape(len(days), -1, 4).T, strict=True))

    def incidence(self, r0: Array, day_start: Array, day: Array) -> Array:
        """People who become infectious in each ``(day_start, day]``, (epidemics, intervals)."""
        days, index = np.unique([day_start, day], return_inverse=True)
        state = self.solve(r0, days)
        before, after = index.reshape(2, -1)
        so_far = state["infectious"] + state["recovered"]
        # Once the epidemic is over the difference is rounding error, which may be negative.
        return np.maximum(so_far[:, after] - so_far[:, before], 1e-6)
