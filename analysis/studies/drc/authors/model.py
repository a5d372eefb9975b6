"""The draft's seven-parameter model, `weibull-only`, as its authors evaluate it.

It is the draft's equation 4: a Weibull force of infection with no constant term. Each row of a
survey is evaluated at one age, with no averaging, and infants' sera are kept.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import gammaln

from analysis.arrays import Array
from analysis.inference.priors import Beta, Gamma, JointPrior, Prior
from analysis.inference.target import Target
from analysis.models import competing
from analysis.studies.drc.authors.files import GAMMA, Chain, Survey, in_years

MODEL = "weibull-only"
YEARS = np.arange(1.0, 61)
AGES = {"vaccination": YEARS / 12, "serology": YEARS / 12, "cases": YEARS}
STREAMS = {"all": tuple(AGES), "vaccination_cases": ("vaccination", "cases")}
BLOCK = 500  # draws evaluated at once, so that the arrays stay in the processor's cache

# The draft's Table I, in months. `prior_gap` shows which priors each chain was run with.
TABLE_I: dict[str, Prior] = {
    "vaccination_shape": Gamma(2, 5),
    "vaccination_scale": Gamma(2, 500),
    "vaccination_height": Gamma(2, 15),
    "foi_shape": Gamma(2, 5),
    "foi_scale": Gamma(2, 500),
    "foi_height": Gamma(2, 15),
    GAMMA: Beta(16, 5),
}
PROVINCE_FOI_SCALE = Gamma(1.6, 200)
# The chains' bound. Without it, the smallest survey has a higher mode that puts doses in adults.
VACCINATION_SCALE = Gamma(2, 500, upper=100)
PRIORS = TABLE_I | {"vaccination_scale": VACCINATION_SCALE}
# A start for the mode search: doses at one year, and infection spread over childhood.
START = dict(zip(TABLE_I, (8, 12, 1, 1.5, 200, 4, 0.7), strict=True))


def expected(stream: str, values: Mapping[str, Array], form: str) -> Array:
    """The share vaccinated, seropositive, or of all cases: (draws, 60), from values in years.

    A row's weight of cases is (1 - exp(-f)) S at its age, where f is the monthly rate.
    """
    ages = AGES[stream]
    if stream == "vaccination":
        return competing.vaccinated(values, ages)
    susceptible = competing.susceptible(values, ages, form)
    if stream == "serology":
        return 1 - susceptible
    weights = -np.expm1(-competing.foi(values, ages) / 12) * susceptible
    return weights / weights.sum(axis=-1, keepdims=True)


def outcomes(stream: str, survey: Survey) -> Array:
    """The counts as multinomial trials, (trials, outcomes): (60, 2), or (1, 60) for the cases."""
    if stream == "cases":
        return survey.cases[None]
    yes, asked = survey[:2] if stream == "vaccination" else survey[2:4]
    return np.column_stack([yes, asked - yes])


def chances(stream: str, values: Mapping[str, Array], form: str) -> Array:
    """The probability of each of ``outcomes``, (draws, trials, outcomes)."""
    share = expected(stream, values, form)
    return share[:, None] if stream == "cases" else np.stack([share, 1 - share], axis=-1)


def log_likelihood(values: Mapping[str, Array], survey: Survey, subset: str, form: str) -> Array:
    """The draft's equation 7, with binomial and multinomial coefficients: (draws,)."""
    total = np.zeros(len(values[GAMMA]))
    for stream in STREAMS[subset]:
        counts = outcomes(stream, survey)
        total += gammaln(counts.sum(axis=1) + 1).sum() - gammaln(counts + 1).sum()
        for start in range(0, len(total), BLOCK):
            rows = slice(start, start + BLOCK)
            block = chances(stream, {name: x[rows] for name, x in values.items()}, form)
            total[rows] += (
                np.log(np.maximum(block, 1e-300)).reshape(len(block), -1) @ counts.ravel()
            )
    return total


def posterior(survey: Survey, subset: str, form: str) -> tuple[Target, Array]:
    """The posterior under PRIORS, and a start (1, 7). Its quantities are in months."""
    joint = JointPrior(PRIORS)

    def of_points(points: Array) -> Array:
        return log_likelihood(in_years(joint.to_natural(points)), survey, subset, form)

    target = Target(of_points, joint.log_density, joint.draw, joint.to_natural)
    return target, joint.to_unbounded(START)


def likelihood_gap(chain: Chain, survey: Survey, subset: str) -> float:
    """The largest gap between our log-likelihood and the stored one, over every row of a chain."""
    ours = log_likelihood(chain.draws(0), survey, subset, "hazard")
    return float(np.abs(ours - chain.columns["log_likelihood"]).max())


def prior_gap(chain: Chain, priors: Mapping[str, Prior]) -> float:
    """The same for the log density of ``priors``. A parameter that they lack counts as flat."""
    ours = sum(prior.log_pdf(chain.columns[name]) for name, prior in priors.items())
    stored = chain.columns["log_posterior"] - chain.columns["log_likelihood"]
    return float(np.abs(ours - stored).max())
