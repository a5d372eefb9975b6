"""The best R0 for a loss that may have several minima, and the range that is nearly as good."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from analysis.arrays import Array

Loss = Callable[[Array], Array]  # R0 (epidemics,) -> (epidemics,)
# Steps of 2%, since a change of that size in R0 moves the peak of a slow epidemic by weeks.
GRID = np.geomspace(0.01, 1000, 500)


@dataclass(frozen=True, eq=False)
class Search:
    loss: Loss
    on_grid: Array
    r0: float
    least: float

    @property
    def on_edge(self) -> bool:
        return self.on_grid.argmin() in (0, len(GRID) - 1)

    def within(self, rise: float) -> tuple[float, float]:
        """The least and greatest R0 whose loss is within ``rise`` of the best; 0 or inf if none."""

        def excess(r0: float) -> float:
            return self.loss(np.array([r0]))[0] - self.least - rise

        inside = np.append(GRID[self.on_grid <= self.least + rise], self.r0)
        below, above = GRID[inside.min() > GRID], GRID[inside.max() < GRID]
        return (
            brentq(excess, below[-1], inside.min(), rtol=1e-9) if below.size else 0.0,
            brentq(excess, inside.max(), above[0], rtol=1e-9) if above.size else np.inf,
        )


def search(loss: Loss) -> Search:
    on_grid = loss(GRID)
    best = int(on_grid.argmin())
    found = minimize_scalar(
        lambda r0: loss(np.array([r0]))[0],
        bounds=(GRID[max(best - 1, 0)], GRID[min(best + 1, len(GRID) - 1)]),
        method="bounded",
        options={"xatol": 1e-9},
    )
    return Search(loss, on_grid, float(found.x), float(found.fun))
