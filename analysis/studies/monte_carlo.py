"""Monte Carlo standard errors of whatever is computed from draws.

A result NAME keeps its error beside it as NAME_error. `make verify` takes its tolerance from that,
and the paper prints no digit that it does not support.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from analysis.arrays import Array

BLOCKS, RESAMPLES = 20, 100
CLOSE = 5  # a margin of fewer standard errors than this can change sign in another run


def _blocks(draws: Array) -> list[Array]:
    """Whole chains where there are many, or else long stretches, so nearly independent."""
    return np.array_split(draws.reshape(-1, *draws.shape[2:]), BLOCKS)


def with_errors(statistic: Callable[..., Mapping[str, Any]], *draws: Array) -> dict[str, Any]:
    """The values that ``statistic`` returns, each followed by its error from a block bootstrap.

    Each of ``draws`` is (chain, draw, ...), and reaches ``statistic`` as (chain x draw, ...).
    Independent replicates are one chain. All are resampled together, so they may be joint draws.
    A number's error is its standard deviation over the resamples. That of a flag or a word is 1 if
    any resample changes it, and otherwise 0.
    """
    blocks = [_blocks(np.asarray(values)) for values in draws]
    picks = np.random.default_rng(0).integers(BLOCKS, size=(RESAMPLES, BLOCKS))
    found, *again = (
        statistic(*(np.concatenate([parts[i] for i in pick]) for parts in blocks))
        for pick in (range(BLOCKS), *picks)
    )
    described: dict[str, Any] = {}
    for name, value in found.items():
        twins = np.array([twin[name] for twin in again])
        if twins.dtype.kind in "iuf":
            error = twins.std(axis=0, ddof=1) * np.sqrt(BLOCKS / (BLOCKS - 1))
            # A count or a rank moves by whole steps, also where no resample has moved it.
            error = error if twins.dtype.kind == "f" else np.hypot(error, 12**-0.5)
        else:
            error = (twins != value).any(axis=0).astype(int)
        described |= {name: value, f"{name}_error": error}
    return described


def share_error(share: Any, draws: float) -> Any:
    """Of a share of independent (or effective) ``draws``. It stays above 0 at shares of 0 and 1."""
    shrunk = (share * draws + 2) / (draws + 4)
    return np.sqrt(shrunk * (1 - shrunk) / draws)


def close_call(margin: float, error: float) -> int:
    """The error of a flag or word that the sign of ``margin`` decides: 1 if a rerun may flip it."""
    return int(abs(margin) < CLOSE * error)
