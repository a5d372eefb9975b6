"""What Figures 3 and 4 need of the draws: traces, autocorrelations, modes and densities."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.age_time.cycle import RIVAL_SHARE, cycle_modes
from analysis.fits.age_time.settings import Settings
from analysis.fits.age_time.targets import TURN, AsPublished
from analysis.inference.target import evenly_spaced
from analysis.studies.poland.quantiles import histogram

TRACES, TRACE_POINTS, LAGS = 4, 50, 21
BINS = 60
RESAMPLES = 60
PRIOR_DRAWS = 400_000
CYCLE_RANGE = (0.5, 500)  # years; its density is that of the logarithm


def traces(draws: Mapping[str, Array]) -> pd.DataFrame:
    """A few chains, spread over the groups. They describe one run, as the columns' names say."""
    count, length = next(iter(draws.values())).shape
    chains, steps = (
        evenly_spaced(count, TRACES),
        np.linspace(0, length - 1, TRACE_POINTS).astype(int),
    )
    places = {"chain": np.arange(len(chains)).repeat(len(steps))}
    places["sampler_draw"] = np.tile(steps, len(chains))
    values = {f"sampler_{name}": x[np.ix_(chains, steps)].ravel() for name, x in draws.items()}
    return pd.DataFrame(places | values).round(4)


def autocorrelations(draws: Mapping[str, Array]) -> pd.DataFrame:
    """Of ranks, by the lag in kept draws.

    Chains are centred on the mean of them all, so that one stuck in a mode shows as correlation.
    """
    columns = {}
    for name, values in draws.items():
        ranks = pd.Series(values.ravel()).rank().to_numpy().reshape(values.shape)
        ranks = (ranks - ranks.mean()) / ranks.std()
        length = ranks.shape[1]
        columns[f"autocorrelation_{name}"] = [
            np.mean(ranks[:, lag:] * ranks[:, : length - lag]) for lag in range(LAGS)
        ]
    return pd.DataFrame(columns).round(4).reset_index(names="lag")


def modes(cycle_years: Array) -> pd.DataFrame:
    """The main peaks of the cycle's length, with errors from resampling the chains.

    The top of a broad peak moves far from run to run.
    """
    found, rng = cycle_modes(cycle_years), np.random.default_rng(0)
    found = found[found["share"] >= RIVAL_SHARE]
    twins = []
    for _ in range(RESAMPLES):
        again = cycle_modes(rng.choice(cycle_years, len(cycle_years))).to_numpy()
        apart = np.subtract.outer(np.log(found["cycle_years"].to_numpy()), np.log(again[:, 0]))
        twins.append(again[np.abs(apart).argmin(axis=1)])
    length, share = np.std(twins, axis=0).T
    return found.assign(cycle_years_error=length, share_error=share)


def prior_draws(settings: Settings) -> dict[str, Array]:
    coordinates = AsPublished(settings)
    points = coordinates.draw(np.random.default_rng(0), PRIOR_DRAWS)
    return coordinates.quantities(coordinates.to_natural(points)) | {"phase": points[:, -1]}


def _edges(name: str, prior: Array) -> Array:
    """Set by the prior alone, so that every run has the same bins."""
    if name == "cycle_years":
        return np.geomspace(*CYCLE_RANGE, BINS + 1)
    if name == "phase":
        return np.linspace(0, TURN, BINS // 2 + 1)
    # Narrower near 0, where a weak force has all its mass.
    return float(f"{np.quantile(prior, 0.99):.1g}") * np.linspace(0, 1, BINS + 1) ** 1.5


def density(curve: str, name: str, draws: Array, ess: float, prior: Array) -> pd.DataFrame:
    edges = _edges(name, prior)
    shares = np.histogram(draws, edges)[0] / draws.size
    bars = histogram(shares, np.log(edges) if name == "cycle_years" else edges, ess)
    places = {"curve": curve, "parameter": name, "low": edges[:-1], "high": edges[1:]}
    return pd.DataFrame(places | {key: values.round(4) for key, values in bars.items()})
