"""Simulation-based calibration (Talts et al. 2018), for any sampled fit.

Parameters are drawn from the prior, data from them, and the data are fitted. If the fit is right,
the truth's rank among the posterior draws is uniform, and a 90% interval holds it 90% of the time.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.result import Fit
from analysis.inference.target import evenly_spaced
from analysis.inputs.surveys import Prevalence
from analysis.seeds import derive_seed

Config = Mapping[str, Any]
Row = dict[str, Any]
Replicate = tuple[Row, list[Row]]  # of one data set: a row for the fit, and one for each quantity
Named = Mapping[str, Array]
MOST_REFUSALS = 100  # in a row, after which the design is at fault
LIKELIHOOD, SCORED = "log_likelihood", 400  # the quantity, and the draws at which it is computed


def locate(truth: float, draws: Array, ranked: int) -> Row:
    """The truth's rank among ``ranked`` draws, and the central 90% interval of them all."""
    draws = draws.ravel()
    lower, upper = np.quantile(draws, [0.05, 0.95])
    rank = int((draws[evenly_spaced(draws.size, ranked)] < truth).sum())
    return {"truth": truth, "rank": rank, "lower": lower, "upper": upper}


def rank_rows(index: int, model: str, truth: Named, draws: Named, ranked: int) -> list[Row]:
    """A row for each quantity that has both draws and a true value."""
    return [
        {"data_set": index, "model": model, "quantity": name}
        | locate(np.asarray(truth[name]).item(), values, ranked)
        for name, values in draws.items()
        if name in truth
    ]


def serosurvey(
    rng: np.random.Generator,
    edges: Array,
    years: Array,
    people: int,
    negative: Callable[[Array, Array], Array],
    mid_year: bool = True,
) -> Prevalence:
    """Test ``people`` in each age group and year, one by one, with a perfect test.

    ``negative(time, age)`` is a person's chance of having no antibody. Ages are even within a
    group. Without ``mid_year``, so are the dates within a year.
    """
    year, group = (x.ravel() for x in np.meshgrid(years, range(len(edges) - 1), indexing="ij"))
    low, high, shape = (
        edges[group].astype(float),
        edges[group + 1].astype(float),
        (people, len(year)),
    )
    time = year + (np.full(shape, 0.5) if mid_year else rng.random(shape))
    chance = negative(time.ravel(), rng.uniform(low, high, shape).ravel()).reshape(shape)
    positive = (rng.random(shape) >= chance).sum(axis=0)
    return Prevalence(low, high, positive, np.full(len(year), people), year, sample_time=year + 0.5)


def log_likelihood(survey: Prevalence, negative: Callable[[Array, Array], Array]) -> float:
    """Roughly that of a ``serosurvey``, from each group's middle age and date.

    Any function of the data and the parameters has uniform ranks, so it need not be exact.
    """
    assert survey.sample_time is not None
    chance = negative(survey.sample_time, (survey.age_min + survey.age_max) / 2)
    chance = chance.clip(1e-300, 1 - 1e-16)
    negatives = survey.tested - survey.positive
    return float(survey.positive @ np.log1p(-chance) + negatives @ np.log(chance))


@dataclass(frozen=True, eq=False)
class Case:
    """One simulated data set."""

    truth: Named  # of the quantities to rank, under the names of their draws
    fit: Callable[[int], Fit]  # from a seed, as the command fits it
    fitted_as: str  # the model's name in that fit
    # Further quantities that the models of a command share, from the fit's draws.
    derived: Callable[[Named], Named]
    # The simulator's own, of one draw. A fit that ignored some of its data would rank every
    # parameter uniformly, but not this (Modrák et al. 2023).
    log_likelihood: Callable[[Named], float]
    unranked: Named = field(default_factory=dict)  # other true values that it needs


# (model, settings of the calibration, generator). Raises CannotFitError where the command would
# refuse the data. That must depend on the data alone, which leaves every posterior as it is.
Simulate = Callable[[str, Config, np.random.Generator], Case]


def data_sets(config: Config) -> list[tuple[str, int]]:
    """Each one's model and number. Models are interleaved, so an unfinished run has them all."""
    counts = config["data_sets"]
    every = [(model, number) for model, count in counts.items() for number in range(count)]
    return sorted(every, key=lambda each: each[1] / counts[each[0]])


def _accepted(simulate: Simulate, model: str, config: Config, seed: int) -> tuple[Case, int]:
    """The first data set that the command accepts, and how many it refused before."""
    rng = np.random.default_rng(seed)
    for refused in range(MOST_REFUSALS):
        try:
            return simulate(model, config, rng), refused
        except CannotFitError:
            continue
    raise RuntimeError(f"{MOST_REFUSALS} surveys in a row from the {model} model were refused.")


def replicate(simulate: Simulate, index: int, config: Config) -> Replicate:
    """Simulate and fit one data set. A fit that is flagged is ranked like any other."""
    model, number = data_sets(config)[index]
    seeds = {use: derive_seed(config["seed"], use, model, number) for use in ("data", "fit")}
    case, refused = _accepted(simulate, model, config, seeds["data"])
    row = {"data_set": index, "model": model, "refused_before": refused}
    try:
        fit = case.fit(seeds["fit"])
    except CannotFitError as error:
        return row | {"converged": False, "failure": str(error)}, []
    prefix = f"{case.fitted_as}/"
    draws = {key.removeprefix(prefix): x for key, x in fit.draws.items() if key.startswith(prefix)}
    draws |= case.derived(draws)
    chosen = evenly_spaced(min(x.size for x in draws.values()), SCORED)
    each = ({name: x.flat[i] for name, x in draws.items()} for i in chosen)
    draws[LIKELIHOOD] = np.array([case.log_likelihood(values) for values in each])
    score = case.log_likelihood({**case.truth, **case.unranked})
    truth = {**case.truth, LIKELIHOOD: np.array(score)}
    row |= {"converged": bool(fit.models["converged"].all()), "failure": None}
    return row, rank_rows(index, model, truth, draws, config["ranked_draws"])
