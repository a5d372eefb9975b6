"""Section 3.3: how fast the posterior under cohorts nears the exact one.

With one parameter each posterior is had on a grid, free of Monte Carlo error.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import softmax

from analysis.arrays import Array
from analysis.inference.priors import Uniform
from analysis.inference.target import Posterior, Target
from analysis.models.age_time import Force
from analysis.models.lexis import LexisCells, LikelihoodEstimator
from analysis.seeds import derive_seed
from analysis.studies.monte_carlo import share_error
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores
from analysis.studies.poland.boxcar import (
    Renewal,
    cohort_susceptible,
    continuous_susceptible,
    estimate_cohort_susceptible,
)
from analysis.studies.poland.metropolis import metropolis

TRUE_FREQUENCY = np.array([np.pi])
OLDEST = 120  # the force is the same at every age
REPEATS = 1000  # of equation 17's estimate


class Toy:
    def __init__(self, config: Any) -> None:
        self.config, self.step = config, config["metropolis"]["step"]
        boxes = np.arange(config["boxes"])
        self.cells = LexisCells(0 * boxes, np.full(len(boxes), config["oldest"]), boxes)
        self.width = config["highest_frequency"] / config["grid"]
        self.grid = (np.arange(config["grid"]) + 0.5) * self.width

    def force(self, frequency: Array) -> Force:
        one = np.ones(len(frequency))
        level, baseline = self.config["level"] * one[:, None], self.config["baseline"] * one
        return Force(np.array([0, OLDEST]), level, frequency, 0 * one, baseline)

    def posteriors(self, negative: Array, cohorts: int | None) -> Array:
        """The mass at each grid point, (samples, grid), from the counts (samples, boxes)."""
        force = self.force(self.grid)
        if cohorts is None:
            share = continuous_susceptible(force, self.cells)
        else:
            share = cohort_susceptible(force, self.cells, cohorts)
        positive = self.config["tested"] - negative
        return softmax(negative @ np.log(share.T) + positive @ np.log1p(-share.T), axis=1)

    def distances(self, first: Array, second: Array) -> dict[str, Array]:
        """The columns of Table 1, between two sets of masses (samples, grid)."""
        means = np.array([first @ self.grid, second @ self.grid])
        sds = np.sqrt(np.array([first @ self.grid**2, second @ self.grid**2]) - means**2)
        return {
            "wasserstein": self.width * np.abs((first - second).cumsum(axis=1)).sum(axis=1),
            "mean_difference": np.ptp(means, axis=0),
            "sd_difference": np.ptp(sds, axis=0),
        }

    def as_measured(
        self, first: Array, second: Array, rng: np.random.Generator
    ) -> dict[str, Array]:
        """The distances with the Monte Carlo error of the paper's runs: medians over its chains.

        A chain that accepts a share a of n proposals holds at most n a / (2 - a) effective draws,
        so this is the least error that those runs can have had.
        """
        paper = self.config["paper"]
        size = round(paper["iterations"] * paper["accepted"] / (2 - paper["accepted"]))
        runs = [
            self.distances(*(rng.multinomial(size, masses) / size for masses in (first, second)))
            for _ in range(paper["chains"])
        ]
        return {name: np.median([run[name] for run in runs], axis=0) for name in runs[0]}

    def accepted(self, masses: Array) -> Array:
        """The share of proposals, (samples,), that a walk with the exact likelihood accepts."""
        lags = np.arange(1, len(self.grid))
        spacing = self.width / self.step  # of the grid, in standard deviations of a proposal
        chances = spacing * np.exp(-((spacing * np.append(0, lags)) ** 2) / 2) / np.sqrt(2 * np.pi)
        both_ways = [2 * np.minimum(masses[:, lag:], masses[:, :-lag]).sum(axis=1) for lag in lags]
        return chances[0] + chances[1:] @ np.array(both_ways)

    def sample(self, negative: Array, seed: int) -> Posterior:
        """Algorithm 1 on one sample, (boxes,), with the continuous model."""
        run, prior = self.config["metropolis"], Uniform(0, self.config["highest_frequency"])
        rng = np.random.default_rng(derive_seed(seed, "estimates"))
        tested = np.full(len(negative), self.config["tested"])
        estimate = LikelihoodEstimator(
            self.cells, tested - negative, tested, run["draws"], rng, True
        )
        target = Target(
            lambda points: estimate(self.force(points[:, 0])),
            lambda points: prior.log_pdf(points[:, 0]),
            lambda random, count: prior.quantile(random.random((count, 1))),
            lambda points: {"frequency": points[:, 0]},
        )
        starts = target.draw_prior(rng, run["chains"])
        return metropolis(target, starts, seed, self.step, run["iterations"])

    def cell_errors(self) -> pd.DataFrame:
        """The largest error of a box's susceptible share at the truth, under either boundary."""
        chosen, force = self.config["renewal"], self.force(TRUE_FREQUENCY)
        renewal = Renewal(lambda ages: np.full_like(ages, chosen["weight"]), chosen["oldest"], 0)
        limits = {
            "born_susceptible": (None, continuous_susceptible(force, self.cells)),
            "renewal": (
                renewal,
                cohort_susceptible(force, self.cells, chosen["fine_cohorts"], renewal),
            ),
        }
        errors = {
            name: [
                np.abs(cohort_susceptible(force, self.cells, cohorts, boundary) - limit).max()
                for cohorts in self.config["cohorts"]
            ]
            for name, (boundary, limit) in limits.items()
        }
        return pd.DataFrame({"cohorts": self.config["cohorts"], **errors})

    def equation_17(self, rng: np.random.Generator) -> dict[str, float]:
        """How often its estimate of a share is above 1, with one cohort and the paper's M."""
        force = self.force(np.repeat(TRUE_FREQUENCY, REPEATS))
        shares = estimate_cohort_susceptible(
            force, self.cells, 1, self.config["paper"]["draws"], rng
        )
        above = (shares > 1).mean()
        return {"above_one": above, "above_one_error": share_error(above, shares.size)}


def _run_metropolis(toy: Toy, negative: Array, exact: Array, seed: int) -> tuple[Array, Any]:
    """Algorithm 1's masses on the grid for one sample, and how near they come to ``exact``."""
    posterior = toy.sample(negative, seed)
    chains, ess = posterior.draws["frequency"], posterior.ess["frequency"]
    masses = np.histogram(chains, toy.width * np.arange(len(toy.grid) + 1))[0] / chains.size
    below = exact.cumsum()
    return masses, {
        "rhat": posterior.rhat["frequency"],
        "ess": ess,
        "converged": posterior.converged,
        "wasserstein": toy.distances(masses[None], exact[None])["wasserstein"][0],
        # The distance to be expected of as many independent draws from the exact posterior.
        "wasserstein_error": toy.width
        * np.sqrt(2 / np.pi * np.abs(below * (1 - below)) / ess).sum(),
    }


def _on_the_grid(toy: Toy, negative: Array, exact: Array, rng: np.random.Generator) -> Outputs:
    """All that needs no chain: each number of cohorts against ``exact``, and equation 17."""
    densities, distances = {"frequency": toy.grid, "exact": exact[0] / toy.width}, []
    for cohorts in toy.config["cohorts"]:
        approximate = toy.posteriors(negative, cohorts)
        densities[f"cohorts_{cohorts}"] = approximate[0] / toy.width
        for method, columns in {
            "exact": toy.distances(approximate, exact),
            "as_measured": toy.as_measured(approximate, exact, rng),
        }.items():
            rows = pd.DataFrame({"method": method, "cohorts": cohorts, **columns})
            distances.append(rows.reset_index(names="sample"))
    mean = exact @ toy.grid
    posteriors = {"mean": mean, "sd": np.sqrt(exact @ toy.grid**2 - mean**2)}
    return {
        "distances.csv": pd.concat(distances),
        "densities.csv": pd.DataFrame(densities),
        "posteriors.csv": pd.DataFrame(posteriors | {"accepted": toy.accepted(exact)}),
        "cell_errors.csv": toy.cell_errors(),
        "facts.json": {"equation_17": toy.equation_17(rng)},
    }


def run(config: Any, data_seed: int, seed: int) -> Outputs:
    """``data_seed`` simulates the samples, and ``seed`` drives whatever is sampled from them."""
    toy, rng = Toy(config), np.random.default_rng(derive_seed(seed, "noise"))
    truth = continuous_susceptible(toy.force(TRUE_FREQUENCY), toy.cells)[0]
    shape = config["samples"], len(truth)
    negative = np.random.default_rng(data_seed).binomial(config["tested"], truth, shape)
    exact = toy.posteriors(negative, None)
    tasks: dict[str, Any] = {
        "walk": lambda: _run_metropolis(
            toy, negative[0], exact[0], derive_seed(seed, "metropolis")
        ),
        "grid": lambda: _on_the_grid(toy, negative, exact, rng),
    }
    (masses, walk), outputs = on_all_cores(tasks).values()
    outputs["densities.csv"]["metropolis"] = masses / toy.width
    facts = {"settings": config, "shares": truth, **outputs["facts.json"], "metropolis": walk}
    return outputs | {"facts.json": facts}
