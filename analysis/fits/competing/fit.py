"""One group's competing-rates fit: both models, their average, and immunity by age band."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.fits.competing import remarks
from analysis.fits.competing.immunity import with_immunity
from analysis.fits.competing.model import GAMMA, CompetingModel
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams, models, usable, without_infants
from analysis.fits.engine.comparison import Comparison, compare_models
from analysis.fits.engine.evidence import BayesFactor, log_bayes_factor
from analysis.fits.engine.fit import tabulate
from analysis.fits.engine.sampled import Sampled, Sampling, with_error
from analysis.fits.result import Fit
from analysis.inference.diagnostics import Limits
from analysis.inference.evidence import Estimate
from analysis.inference.modes import highest_mode
from analysis.inference.savage_dickey import Nesting, tilted_savage_dickey
from analysis.inference.target import Straightened
from analysis.seeds import derive_seed

HEADLINE_ESS = {GAMMA: 1000, "risk": 1000}
SMALL_HEIGHT = 0.03  # of a Weibull term that a survey of usual size can hardly tell from none
REACH = -5.0  # the log Bayes factor under which the posterior is taken not to reach zero height


def limits(settings: Settings) -> Limits:
    return Limits(settings.ess, HEADLINE_ESS)


def compare(streams: Streams, settings: Settings, seed: int) -> Comparison[Sampled]:
    """Sample the models that ``settings.foi`` asks for, and weigh them by their evidence."""
    streams = usable(streams)
    declared = [CompetingModel(name, streams, settings) for name in models(streams, settings.foi)]
    select = BayesFactor("constant", settings.bayes_factor, average=True)
    return compare_models(declared, Sampling(limits(settings), by_evidence=True), seed, select)


def savage_dickey(comparison: Comparison[Sampled], seed: int) -> Estimate | None:
    """A second estimate of the log Bayes factor, which takes a third run and decides nothing.

    There is none with one model, or where the posterior does not reach a Weibull height of zero.
    """
    log_bf = log_bayes_factor(comparison.solutions, "constant")
    if log_bf is None or log_bf.value < REACH:
        return None
    model = comparison.solutions["weibull"].model
    height = model.priors["foi_height"]
    if height.bounds[0] > 0:  # under such a prior the models do not nest
        return None
    nesting = Nesting(list(model.priors).index("foi_height"), height.log_density)
    small = float(height.to_unbounded(np.minimum(SMALL_HEIGHT, height.quantile(np.array(0.1)))))
    own_seed = derive_seed(seed, "zero")
    return tilted_savage_dickey(
        model.target(), model.starting_points, nesting, small, log_bf.value, own_seed
    )


def _with_checks(
    rows: pd.DataFrame, comparison: Comparison[Sampled], check: Estimate | None
) -> pd.DataFrame:
    """The models table, with the Savage-Dickey ratio beside the bridge's, and each run's cost."""
    runs = [each.posterior for each in comparison.solutions.values()]
    rows = rows.assign(
        sampler=[run.sampler for run in runs],
        sampler_steps=[run.points[..., 0].size * run.thin for run in runs],  # of all chains
    )
    for name, value in with_error("log_bf_savage_dickey", check).items():
        rows.insert(rows.columns.get_loc("probability"), name, value)
    return rows


def fit(data: Streams, settings: Settings, seed: int) -> Fit:
    """Fit any subset of serology, vaccination and cases."""
    comparison = compare(data, settings, seed)
    model, check = comparison.selected.model, savage_dickey(comparison, seed)
    assert isinstance(model, CompetingModel)
    result = tabulate(comparison, seed)
    if "foi_constant" in model.priors:
        result = with_immunity(result, comparison, model, derive_seed(seed, "bands"))
    notes = [*result.notes, *remarks.notes(comparison, model.streams, settings, result)]
    if infants := without_infants(data)[1]:
        notes.append(
            f"{infants:,} sera are left out, from age groups that start under 6 months, where a "
            "positive result may be the mother's antibody."
        )
    return replace(
        result,
        models=_with_checks(result.models, comparison, check),
        answer=tuple(remarks.answer(result)),
        notes=tuple(notes),
        warnings=(*remarks.warnings(comparison, check, model.streams, result), *result.warnings),
    )


def maximum_posterior(
    streams: Streams, settings: Settings, name: str, seed: int
) -> dict[str, float]:
    """The highest mode of one model on the unbounded scale, as its reported quantities."""
    model = CompetingModel(name, usable(streams), settings)
    straight = Straightened(model.target())
    best = highest_mode(straight, model.shear().straighten(model.starting_points), seed)
    return {key: float(value[0]) for key, value in straight.quantities(best[None]).items()}
