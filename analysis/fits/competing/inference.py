"""Sample the competing-rates models, weigh their evidence, select one and average over both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from analysis.arrays import Array
from analysis.fits.competing.posterior import build_target, informed_starts
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams, models, usable
from analysis.inference.diagnostics import Limits
from analysis.inference.evidence import Estimate, bridge
from analysis.inference.modes import climb
from analysis.inference.priors import JointPrior, Prior
from analysis.inference.sampling import sample
from analysis.inference.savage_dickey import Nesting, tilted_savage_dickey
from analysis.inference.target import Posterior, Target
from analysis.seeds import derive_seed

HEADLINE_ESS = {"vaccine_effectiveness": 1000, "risk": 1000}
AVERAGED_DRAWS = 10_000
SMALL_HEIGHT = 0.03  # of a Weibull term that a survey of usual size can hardly tell from none
REACH = -5.0  # the log Bayes factor under which the posterior is taken not to reach zero height


@dataclass(frozen=True, eq=False)
class Inference:
    """Mappings are by model. Both log Bayes factors are of ``constant`` over ``weibull``."""

    posteriors: Mapping[str, Posterior]
    priors: Mapping[str, Mapping[str, Prior]]  # of the free parameters
    minus2_loglik: Mapping[str, float]  # the least found
    log_evidence: Mapping[str, Estimate]  # by bridge sampling
    bridge: Estimate | None  # None with one model
    savage_dickey: Estimate | None  # also None where the posterior does not reach zero height
    selected: str
    weights: Mapping[str, float]  # posterior probabilities, from equal prior ones
    averaged: Mapping[str, Array]  # by quantity that both models have, (1, draws)

    @property
    def log_bf_constant(self) -> float | None:
        """The estimate that decides: the bridge's, which needs no support at zero."""
        return None if self.bridge is None else self.bridge.value


def limits(settings: Settings) -> Limits:
    return Limits(settings.ess, HEADLINE_ESS)


def _minus2_loglik(target: Target, posterior: Posterior) -> float:
    """Climb the likelihood from the best draw, within the priors' bounds."""
    flat = replace(target, log_prior=lambda points: np.zeros(len(points)))
    points = posterior.pick_points(1000)
    return -2 * climb(flat, points[flat.log_posterior(points).argmax()])[1]


def _savage_dickey(
    streams: Streams, target: Target, joint: JointPrior, log_bf: float, seed: int
) -> Estimate | None:
    height = joint.priors["foi_height"]
    if log_bf < REACH or height.bounds[0] > 0:  # under such a prior the models do not nest
        return None
    nesting = Nesting(joint.names.index("foi_height"), height.log_density)
    small = float(height.to_unbounded(np.minimum(SMALL_HEIGHT, height.quantile(np.array(0.1)))))
    starts = informed_starts(streams, target, joint)
    return tilted_savage_dickey(target, starts, nesting, small, log_bf, seed)


def _average(posteriors: Mapping[str, Posterior], weight: float) -> dict[str, Array]:
    """Pool draws, a share ``weight`` of them from the constant model."""
    total = min(AVERAGED_DRAWS, *(run.draws["risk"].size for run in posteriors.values()))
    count = round(weight * total)
    constant = posteriors["constant"].pick(count)
    weibull = posteriors["weibull"].pick(total - count)
    return {name: np.concatenate([constant[name], weibull[name]])[None] for name in constant}


def infer(
    streams: Streams, settings: Settings, seed: int, *, cross_check: bool = True
) -> Inference:
    """Fit the models that ``settings.foi`` asks for. A model's draws do not depend on the other.

    ``cross_check`` adds the Savage-Dickey ratio, which takes a third run and decides nothing.
    """
    streams = usable(streams)
    targets, joints, posteriors, evidence = {}, {}, {}, {}
    for model in models(streams, settings.foi):
        target, joint = targets[model], joints[model] = build_target(streams, settings, model)
        starts = informed_starts(streams, target, joint)
        posteriors[model] = sample(target, starts, derive_seed(seed, model), limits(settings))
        evidence[model] = bridge(target, posteriors[model], derive_seed(seed, model, "bridge"))
    first = next(iter(posteriors))
    alone = Inference(
        posteriors=posteriors,
        priors={model: joint.priors for model, joint in joints.items()},
        minus2_loglik={name: _minus2_loglik(targets[name], posteriors[name]) for name in targets},
        log_evidence=evidence,
        bridge=None,
        savage_dickey=None,
        selected=first,
        weights={first: 1.0},
        averaged={},
    )
    if len(posteriors) == 1:
        return alone
    constant, weibull = evidence["constant"], evidence["weibull"]
    log_bf = constant.value - weibull.value
    weight, ratio = float(expit(log_bf)), None
    if cross_check:
        own_seed = derive_seed(seed, "zero")
        ratio = _savage_dickey(streams, targets["weibull"], joints["weibull"], log_bf, own_seed)
    return replace(
        alone,
        bridge=Estimate(log_bf, math.hypot(constant.error, weibull.error)),
        savage_dickey=ratio,
        selected="weibull" if -log_bf > math.log(settings.bayes_factor) else "constant",
        weights={"constant": weight, "weibull": 1 - weight},
        averaged=_average(posteriors, weight),
    )
