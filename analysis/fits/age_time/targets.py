"""The posteriors of the models with and without a cycle, in coordinates that samplers can cross."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.fits.age_time.settings import Settings
from analysis.inference.modes import climb
from analysis.inference.priors import JointPrior
from analysis.inference.target import Target
from analysis.models.age_time import Force
from analysis.models.lexis import LexisCells

TURN = 2 * math.pi
MOST_PEAKS = 10
LogLikelihood = Callable[[Force], Array]  # -> log-likelihoods, (points,)


class Coordinates(ABC):
    """How a point, (dimensions,), stands for a force of infection, and its prior density."""

    def __init__(self, settings: Settings) -> None:
        self.breaks, self.groups = np.array(settings.breaks), settings.groups
        self.priors = settings.parameter_priors()
        *levels, (_, self.baseline), (self.pace_name, self.pace) = self.priors.items()
        self.levels = JointPrior(dict(levels))

    def frequency(self, pace: Array) -> Array:
        """From the parameter that has the prior: the frequency itself, or the cycle's length."""
        return TURN / pace if self.pace_name == "cycle_years" else pace

    def frequency_quantile(self, share: float) -> float:
        return float(self.frequency(self.pace.quantile(np.array([share, 1 - share]))).max())

    @abstractmethod
    def to_natural(self, points: Array) -> Force: ...

    @abstractmethod
    def log_density(self, points: Array) -> Array: ...

    @abstractmethod
    def draw(self, rng: np.random.Generator, count: int) -> Array: ...

    def starts(self, likelihood: LogLikelihood) -> Array:
        """Guesses for the search for modes, (starts, dimensions)."""
        return self.draw(np.random.default_rng(0), 1)

    def free(self, force: Force) -> dict[str, Array]:
        """The value of each parameter that has a prior of its own."""
        named = dict(zip(self.levels.names, force.level.T, strict=True))
        if "baseline" in self.priors:
            named |= {"baseline": force.baseline, self.pace_name: self.frequency(force.frequency)}
        return named

    def quantities(self, force: Force) -> dict[str, Array]:
        by_age = {"mean_foi": force.mean_foi, "level": force.level}
        return {
            **{
                f"{name}{group}": values[:, i]
                for name, values in by_age.items()
                for i, group in enumerate(self.groups)
            },
            "cycle_years": TURN / force.frequency,
            "angular_frequency": force.frequency,
            "baseline": force.baseline,
            # An angle has no order to rank by, so it is diagnosed through these two.
            "cos_phase": np.cos(force.phase),
            "sin_phase": np.sin(force.phase),
        }

    def target(self, likelihood: LogLikelihood) -> Target:
        """The posterior under any form of the likelihood."""
        return Target(
            lambda points: likelihood(self.to_natural(points)),
            self.log_density,
            self.draw,
            lambda points: self.quantities(self.to_natural(points)),
        )

    def _level(self, unbounded: Array) -> Array:
        return np.column_stack(list(self.levels.to_natural(unbounded).values()))


class NoCycle(Coordinates):
    """The model without its sine: foi = level (1 + baseline), under the same priors.

    Its force of infection thus has the prior of ``mean_foi``, and a Bayes factor weighs the cycle
    alone. A point is ln foi for each age group, then the baseline's unbounded value.
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.priors = dict(self.levels.priors)  # the baseline only shapes their prior

    def _split(self, points: Array) -> tuple[Array, Array]:
        baseline = self.baseline.to_natural(points[:, -1])
        return points[:, :-1] - np.log1p(baseline)[:, None], baseline

    def to_natural(self, points: Array) -> Force:
        (levels, baseline), zero = self._split(points), np.zeros(len(points))
        return Force(self.breaks, self._level(levels), zero, zero, baseline)

    def log_density(self, points: Array) -> Array:
        levels, _ = self._split(points)
        return self.levels.log_density(levels) + self.baseline.log_density(points[:, -1])

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        baseline = self.baseline.quantile(rng.random(count))
        foi = self.levels.draw(rng, count) + np.log1p(baseline)[:, None]
        return np.column_stack([foi, self.baseline.to_unbounded(baseline)])

    def quantities(self, force: Force) -> dict[str, Array]:
        return {f"foi{group}": force.mean_foi[:, i] for i, group in enumerate(self.groups)}

    def starts(self, likelihood: LogLikelihood) -> Array:
        """The mode, (1, dimensions), reached from the best force that is the same at all ages."""
        grid = np.empty((30, len(self.groups) + 1))
        grid[:, :-1] = np.linspace(-8, 2, len(grid))[:, None]
        grid[:, -1] = self.baseline.to_unbounded(self.baseline.quantile(np.array(0.5)))
        target = self.target(likelihood)
        return climb(target, grid[target.log_posterior(grid).argmax()])[0][None]


@dataclass(frozen=True)
class _Wave:
    frequency: Array
    phase: Array
    baseline: Array
    log_factor: Array  # (points, 1): ln of the wave's mean while the people surveyed were at risk


class Cycle(Coordinates):
    """A point is ln(the force that each age group felt), then x, y and the unbounded frequency.

    The data fix the force felt, level (1 + baseline + the sine's mean over the time at risk), far
    better than the level, which trades off against the baseline and a slow wave. This change is a
    shear, with Jacobian 1.

    (x, y) is a standard normal pair. Its angle is the phase at the middle of the time at risk, so
    there is no seam at 2 pi. Its radius r gives the baseline's prior quantile, exp(-r^2 / 2), so a
    faint wave, whose phase is unknown, lies near the origin.
    """

    def __init__(self, settings: Settings, cells: LexisCells, tested: Array) -> None:
        super().__init__(settings)
        self.no_cycle = NoCycle(settings)
        at_risk = (cells.age_min + cells.age_max) / 2 - self.breaks[0]
        middle = cells.start + 0.5 - at_risk / 2
        weights = tested * at_risk
        self.centre = np.average(middle, weights=weights)
        self.variance = np.average((middle - self.centre) ** 2 + at_risk**2 / 12, weights=weights)

    def _wave(self, points: Array) -> _Wave:
        x, y, pace = points[:, -3:].T
        frequency = self.frequency(self.pace.to_natural(pace))
        # The clip keeps the origin itself, where the quantile may be infinite, in range.
        baseline = self.baseline.quantile(np.minimum(np.exp(-(x * x + y * y) / 2), 1 - 1e-15))
        angle = np.arctan2(y, x)
        mean_sine = np.sin(angle) * np.exp(-(frequency**2) * self.variance / 2)
        log_factor = np.log(np.maximum(1 + baseline + mean_sine, 1e-12))[:, None]
        return _Wave(frequency, (angle - frequency * self.centre) % TURN, baseline, log_factor)

    def to_natural(self, points: Array) -> Force:
        wave = self._wave(points)
        level = self._level(points[:, :-3] - wave.log_factor)
        return Force(self.breaks, level, wave.frequency, wave.phase, wave.baseline)

    def log_density(self, points: Array) -> Array:
        levels = self.levels.log_density(points[:, :-3] - self._wave(points).log_factor)
        pair = -(points[:, -3:-1] ** 2).sum(axis=1) / 2 - math.log(TURN)
        return levels + pair + self.pace.log_density(points[:, -1])

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        pace = self.pace.to_unbounded(self.pace.quantile(rng.random(count)))
        wave = np.column_stack([rng.standard_normal((count, 2)), pace])
        return np.column_stack([self.levels.draw(rng, count) + self._wave(wave).log_factor, wave])

    def starts(self, likelihood: LogLikelihood) -> Array:
        """The best peaks of a scan over frequency, as in a periodogram, from the fit with no cycle.

        With many sera the peaks are too narrow for prior draws to find.
        """
        log_foi, target = self.no_cycle.starts(likelihood)[0, :-1], self.target(likelihood)
        fastest = self.frequency_quantile(0.9999)
        count = int(np.clip(5 * fastest * math.sqrt(self.variance), 50, 600))
        frequencies = np.linspace(0, fastest, count + 1)[1:]
        pace = self.pace.to_unbounded(self.frequency(frequencies))  # that map is its own inverse
        pairs = np.outer([0.8, 2.0], np.exp(1j * TURN * np.arange(12) / 12)).ravel()
        grid = np.empty((count, len(pairs), len(log_foi) + 3))
        grid[..., :-3], grid[..., -1] = log_foi, pace[:, None]
        grid[..., -3], grid[..., -2] = pairs.real, pairs.imag
        heights = target.log_posterior(grid.reshape(-1, grid.shape[-1])).reshape(count, -1)
        best, profile = grid[np.arange(count), heights.argmax(axis=1)], heights.max(axis=1)
        padded = np.pad(profile, 1, constant_values=-np.inf)
        peaks = np.flatnonzero((profile >= padded[:-2]) & (profile >= padded[2:]))
        return best[peaks[np.argsort(-profile[peaks], kind="stable")[:MOST_PEAKS]]]


class AsPublished(Coordinates):
    """The paper's coordinates: the levels, the baseline, the frequency and the phase themselves."""

    def to_natural(self, points: Array) -> Force:
        baseline, pace, phase = points[:, -3:].T
        return Force(self.breaks, points[:, :-3], self.frequency(pace), phase, baseline)

    def log_density(self, points: Array) -> Array:
        terms = [prior.log_pdf(points[:, i]) for i, prior in enumerate(self.priors.values())]
        on_circle = (points[:, -1] >= 0) & (points[:, -1] < TURN)
        return np.where(on_circle, np.sum(terms, axis=0) - math.log(TURN), -np.inf)

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        values = [prior.quantile(rng.random(count)) for prior in self.priors.values()]
        return np.column_stack([*values, rng.uniform(0, TURN, count)])
