"""The force of infection by calendar year, in two surveys that serofoi distributes."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import pandas as pd

from analysis import Result, fit_history
from analysis.fits.history.fit import LEAST_GAIN
from tools.validation.checks import SEPARATE, Check, converged, inside, near
from tools.validation.pulse import least_deviances

# The least -2 log L. That program tried dates every half year, and ours are continuous.
DEVIANCES = {
    "chagas2012": {"constant": 301.22, "change": 252.34, "outbreak": 258.23},
    "chik2015": {"constant": 657.82, "change": 613.75, "outbreak": 613.75},
}
# Medians of serofoi's random walk, in blocks of 10 years. Their dates were not recorded: we count
# from the birth of the oldest person, and give the last block the years that remain.
WALK = (0.018, 0.016, 0.014, 0.016, 0.012, 0.0027, 0.0006)
BLOCKS = (*range(1935, 2005, 10), 2012)
WALK_GAIN = 20  # in elpd, over its constant model


def _deviance(result: Result, model: str, theirs: float, peer: str = SEPARATE) -> Check:
    ours = result.models.set_index("model").loc[model, "minus2_loglik"]
    within = 0.1 if peer == SEPARATE and model != "constant" else 0.01
    return near(f"`{model}`: least −2 log L", ours, theirs, peer=peer, within=within, decimals=2)


def _at_maximum(result: Result, model: str, name: str, theirs: float, decimals: int) -> Check:
    """Our posterior against the separate program's maximum-likelihood estimate."""
    ours = result.estimates.set_index(["model", "parameter"]).loc[model, name]
    return inside(f"`{model}`: `{name}`", ours, theirs, peer=SEPARATE, decimals=decimals)


def _walk(result: Result) -> Iterator[Check]:
    yearly: pd.DataFrame = result.tables["foi_by_year"].query("model == 'walk'").set_index("year")
    for (first, end), theirs in zip(pairwise(BLOCKS), WALK, strict=True):
        middle = (first + end) // 2
        what = f"`walk`: rate in {middle}"
        yield inside(what, yearly.loc[middle], theirs, peer="serofoi", decimals=4)
    elpd = result.models.set_index("model")["elpd_loo"]
    gain, what = (
        elpd["walk"] - elpd["constant"],
        "`walk`: gain in leave-one-out score over `constant`",
    )
    yield near(what, gain, WALK_GAIN, peer="serofoi", within=LEAST_GAIN, decimals=0)


def chagas(survey: Path) -> Iterator[Check]:
    import rdata

    result, theirs = converged(fit_history(survey, quiet=True)), DEVIANCES["chagas2012"]
    yield from (_deviance(result, model, theirs[model]) for model in ("constant", "change"))
    on_grid, between = least_deviances(rdata.read_rda(survey)["chagas2012"])
    yield _deviance(result, "outbreak", between, "Closed form")
    what = "The closed form, at half-year dates"
    yield near(what, on_grid, theirs["outbreak"], peer=SEPARATE, within=0.01, decimals=2)
    yield _at_maximum(result, "constant", "foi", 0.00375, 5)
    yield _at_maximum(result, "change", "foi_before", 0.0140, 4)
    yield _at_maximum(result, "change", "foi_after", 0.0004, 4)
    yield _at_maximum(result, "change", "change_year", 2012.5 - 25, 1)
    yield from _walk(result)


def chikungunya(survey: Path) -> Iterator[Check]:
    result = converged(fit_history(survey, quiet=True))
    yield from (_deviance(result, *each) for each in DEVIANCES["chik2015"].items())
    yield _at_maximum(result, "constant", "foi", 0.01294, 5)
    yield _at_maximum(result, "outbreak", "outbreak_attack_rate[1]", 0.47, 2)
    # That program's likelihood is flat over the 10 years before the survey.
    date = result.estimates.set_index("parameter").loc["outbreak_year[1]", "estimate"]
    what = "`outbreak`: `outbreak_year[1]`"
    yield near(what, date, 2015.5 - 5, peer=SEPARATE, within=5, decimals=1)
