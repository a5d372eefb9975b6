"""Surveys from the model of ``serofit cohorts``, of one place or of several that are pooled.

Each life is followed here dose by dose, and the answers are averaged over a fine grid of births.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import expit, logit

from analysis.arrays import Array
from analysis.fits.cohorts import plans
from analysis.fits.cohorts.fit import MODEL, fit, fit_pooled
from analysis.fits.cohorts.places import gather
from analysis.fits.cohorts.settings import Settings
from analysis.fits.immunity import OVERALL
from analysis.fits.result import YIELD
from analysis.inputs.programme.kinds import Campaigns, Routine
from analysis.inputs.surveys import ALL, Dataset
from analysis.models.birth_cohorts import COHORT_CORRELATION, MATERNAL
from analysis.studies.calibration.harness import Case, Config, Named, log_likelihood, serosurvey

PLAN, SETTINGS = "plan", Settings()
Round = dict[str, float]  # date, age_min, age_max and coverage


@dataclass(frozen=True, eq=False)
class Truth:
    """One place. Routine coverage is the same in every year."""

    named: Named
    routine: tuple[float, float]  # of the two doses, as reported
    rounds: tuple[Round, ...]  # with the coverage that they really reached
    years: Array
    foi: Array  # (years,), per year
    deviation: Array  # (years,), of the logit of immunity, by birth year
    last_sample: float  # after which nobody is infected

    def _unprotected(self, birth: float, time: float) -> float:
        """The share without antibody from the vaccine."""
        takes, waning, reach, shift = (
            float(self.named[name])
            for name in ("vaccine_effectiveness", "waning", "campaign_reach", "routine_shift")
        )
        (one, two), first = SETTINGS.dose_ages, expit(logit(self.routine[0]) + shift)
        # Each dose has its date, and its reach among the never dosed and among the others.
        doses = [(birth + one, first, first), (birth + two, 0, self.routine[1] / self.routine[0])]
        doses += [
            (x["date"], reach * x["coverage"], x["coverage"])
            for x in self.rounds
            if x["age_min"] <= x["date"] - birth < x["age_max"]
        ]
        never, lapsed, immune, then = 1.0, 0.0, 0.0, birth
        for date, of_never, of_others in [*sorted(x for x in doses if x[0] <= time), (time, 0, 0)]:
            lost = -immune * np.expm1(-waning * (date - then))
            new, again = never * of_never, (lapsed + lost) * of_others
            gained = takes * (new + again)
            never, lapsed = never - new, lapsed + lost + new - gained
            immune, then = immune - lost + gained, date
        return never + lapsed

    def unprotected(self, time: Array, age: Array) -> Array:
        return np.array([self._unprotected(t - a, t) for t, a in np.broadcast(time, age)])

    def uninfected(self, time: Array, age: Array) -> Array:
        ends, total = np.append(self.years, self.years[-1] + 1), np.append(0, self.foi.cumsum())
        start, end = (
            np.interp(np.minimum(date, self.last_sample), ends, total)
            for date in (time - age + MATERNAL, time)
        )
        return np.exp(-np.maximum(end - start, 0))

    def negative(self, time: Array, age: Array) -> Array:
        share = self.uninfected(time, age) * self.unprotected(time, age)
        return expit(logit(share) - self.deviation[(time - age).astype(int) - self.years[0]])


def _ages(low: float, high: float) -> Array:
    """The middle of each week, near enough, from ``low`` to ``high`` years."""
    edges = np.linspace(low, high, round(48 * (high - low)) + 1)
    return (edges[:-1] + edges[1:]) / 2


def _reached(reported: Round, rng: np.random.Generator) -> Round:
    return reported | {"coverage": expit(logit(reported["coverage"]) + rng.normal())}


def draw_truth(config: Config, rng: np.random.Generator) -> Truth:
    priors = SETTINGS.free_priors(routine_known=True)
    named = {name: prior.quantile(np.array(rng.random())) for name, prior in priors.items()}
    first, last = min(config["years"]) + 0.5, max(config["years"]) + 0.5
    years = np.arange(int(first - config["ages"][-1]), int(last) + 1)
    walk = rng.normal(0, named["walk_sd"], len(years)).cumsum()
    deviation = rng.normal(0, named["cohort_sd"], len(years))
    for year in range(1, len(years)):
        deviation[year] *= np.sqrt(1 - COHORT_CORRELATION**2)
        deviation[year] += COHORT_CORRELATION * deviation[year - 1]
    rounds, foi = (_reached(config["campaign"], rng),), named["foi"] * np.exp(walk - walk.mean())
    return Truth(named, tuple(config["routine"]), rounds, years, foi, deviation, last)


def _band(low: float, high: float) -> str:
    return f"{OVERALL}[{low:g}-{high:g}]"


def answers(truth: Truth, config: Config, rng: np.random.Generator) -> dict[str, Array]:
    """What the command reports of a place, on the date of its last survey."""
    now, bands, plan = np.array(truth.last_sample), SETTINGS.age_bands, config["plan"]
    found = {OVERALL: truth.negative(now, _ages(bands[0], bands[-1])).mean()}
    for low, high in pairwise(bands):
        found[_band(low, high)] = truth.negative(now, _ages(low, high)).mean()
    groups = [(y + 0.5, _ages(*x)) for y in config["years"] for x in pairwise(config["ages"])]
    found["infected_share"] = 1 - np.mean([truth.uninfected(*each).mean() for each in groups])
    # A planned round protects the same share of the susceptible as it would with no deviations.
    date, ages = plan["date"] + 1e-9, _ages(plan["age_min"], plan["age_max"])
    after = replace(truth, rounds=(*truth.rounds, _reached(plan, rng)))
    share = 1 - after.unprotected(date, ages) / truth.unprotected(date, ages)
    return found | {YIELD: 100 * (share * truth.negative(date, ages)).mean() / plan["coverage"]}


def _table(groups: dict[str, Any]) -> Dataset[Any]:
    return Dataset(groups, "synthetic", sha256="", rows_read=0)


def _rounds(each: Round, plan: str = "") -> Dataset[Any]:
    columns = {name: np.array([value], float) for name, value in each.items()}
    return _table({ALL: Campaigns(**columns, plan=np.array([plan]))})


def simulate(model: str, config: Config, rng: np.random.Generator) -> Case:
    """Of pooled places only the first is ranked, since their errors are not independent."""
    shared, count = draw_truth(config, rng), config["places"][model]
    effects = rng.normal(0, shared.named["group_sd"], count) * (count > 1)
    truths = [replace(shared, deviation=shared.deviation + effect) for effect in effects]
    design = np.array(config["ages"]), np.array(config["years"]), config["people"] // count
    sera = {str(i): serosurvey(rng, *design, each.negative) for i, each in enumerate(truths)}
    routine = Routine(shared.years[:1], *np.array(shared.routine)[:, None])
    tables = {"serology": _table(sera), "routine": _table({ALL: routine})}
    tables |= {"campaigns": _rounds(config["campaign"]), "plan": _rounds(config["plan"], PLAN)}
    places = gather(tables, SETTINGS)

    def score(values: Named) -> float:
        """From the reported share of each age band. A pooled place has only its overall share."""
        bands = SETTINGS.age_bands
        shares = np.array([values[_band(*x) if count == 1 else OVERALL] for x in pairwise(bands)])
        return log_likelihood(sera["0"], lambda _, age: shares[np.digitize(age, bands[1:-1])])

    return Case(
        {**shared.named, "group_effect": effects[0], **answers(truths[0], config, rng)},
        partial(fit, places["0"], SETTINGS)
        if count == 1
        else lambda seed: fit_pooled(places, seed).groups["0"],
        MODEL,
        lambda draws: {YIELD: draws[plans.key(PLAN)]},
        score,
    )
