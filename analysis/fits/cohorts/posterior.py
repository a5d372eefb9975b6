"""The posterior of one group or of several pooled ones, as NUTS takes it.

The log force of infection is a level plus a centred random walk by year. The logit of immunity
gains an AR(1) deviation by birth year and an effect by group. All three are non-centred.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array, namespace
from analysis.fits.cohorts.places import Place
from analysis.inference.priors import Prior
from analysis.models import birth_cohorts as model
from analysis.models.observation import BinomialCounts

CHAINS = 4


class Values(NamedTuple):
    """Parameter values, with any leading batch axes."""

    named: dict[str, Array]  # those of PRIORS, each (...)
    campaign_shifts: Array  # (..., campaigns)
    walk: Array  # (..., years), added to the log of `foi`
    cohorts: Array  # (..., years), added to the logit of immunity by birth year
    groups: Array  # (..., groups), added to the logit of immunity

    @property
    def vaccine(self) -> model.Vaccine:
        named = [self.named[name] for name in model.Vaccine._fields[:4]]
        return model.Vaccine._make([*named, self.campaign_shifts])


class Data(NamedTuple):
    """A life is one birth date seen on one date, and groups with one programme share their lives.
    A node is a life in one cell of one group's sera."""

    doses: model.Doses
    at_risk: Array  # (lives, years)
    cohort: Array  # (lives,), the index of the birth year
    life: Array  # (nodes,)
    group: Array
    cell: Array
    weight: Array
    counts: BinomialCounts  # by cell
    lived: Array  # (years,), each year's share of the time at risk of the people tested


@dataclass(frozen=True)
class Coordinates:
    """A point holds the free named parameters, and then standard normals for each block.

    Calling it gives the log posterior density, up to a constant, in JAX.
    """

    priors: tuple[tuple[str, Prior], ...]
    fixed: tuple[tuple[str, float], ...]
    campaigns: int
    years: int
    groups: int  # 0 for one group, which has no effect of its own

    @property
    def _ends(self) -> list[int]:
        sizes = [len(self.priors), self.campaigns, self.years - 1, self.years, self.groups]
        return np.cumsum(sizes).tolist()

    def unpack(self, points: Array, lived: Array) -> tuple[Values, Array]:
        """The values at ``points``, (..., dimensions), and their log prior density, (...).

        On the log scale, a rate that sera bound only from above meets a wall that makes NUTS
        diverge. So positive parameters are sampled on the softplus scale, which is linear where
        they are large. For `foi` the coordinate is the mean rate that the people tested have met,
        so that the walk only moves infection between years.
        """
        xp, ends = namespace(points), self._ends
        shifts, steps, cohorts, groups = (points[..., a:b] for a, b in pairwise(ends))
        named = {name: xp.full(points.shape[:-1], value) for name, value in self.fixed}
        density = -(points[..., ends[0] :] ** 2).sum(axis=-1) / 2
        walk = steps @ model.walk_factor(self.years).T
        for index, (name, prior) in sorted(enumerate(self.priors), key=lambda x: x[1][0] == "foi"):
            unbounded, (low, high) = points[..., index], prior.bounds
            if np.isfinite(low) and np.isinf(high):
                softplus = xp.logaddexp(0, unbounded)
                density += unbounded - softplus - xp.log(softplus)
                unbounded = xp.log(softplus * float(prior.quantile(np.array(0.5)) - low))
                if name == "foi":
                    unbounded -= xp.log(xp.exp(named["walk_sd"][..., None] * walk) @ lived)
            named[name] = prior.to_natural(unbounded)
            density += prior.log_density(unbounded)
        values = Values(
            named,
            shifts,
            named["walk_sd"][..., None] * walk,
            named["cohort_sd"][..., None] * (cohorts @ model.cohort_factor(self.years).T),
            named["group_sd"][..., None] * groups,
        )
        return values, density

    def __call__(self, point: Any, data: Data) -> Any:
        from jax.ops import segment_sum

        jnp = namespace(point)
        values, density = self.unpack(point, data.lived)
        foi = values.named["foi"] * jnp.exp(values.walk)
        negative = model.seronegative(data.doses, data.at_risk, values.vaccine, foi)
        odds_ratio = jnp.exp(-values.cohorts)[data.cohort]
        negative = model.shifted(negative, odds_ratio)[data.life]
        if self.groups:
            negative = model.shifted(negative, jnp.exp(-values.groups)[data.group])
        cells = len(data.counts.positive)
        share: Any = segment_sum(negative * data.weight, data.cell, cells, indices_are_sorted=True)
        return density + data.counts.log_likelihood(share).sum()

    def starts(self, rng: np.random.Generator) -> Array:
        """Scattered points, (chains, dimensions), about the middle of the priors."""
        points = rng.normal(0, 0.5, (CHAINS, self._ends[-1]))
        for index, (_, prior) in enumerate(self.priors):
            if np.isfinite(prior.bounds[0]) == np.isfinite(prior.bounds[1]):
                points[:, index] = prior.to_unbounded(prior.quantile(rng.uniform(0.2, 0.8, CHAINS)))
        return points


def coordinates_of(places: Sequence[Place]) -> Coordinates:
    first, pooled = places[0], len(places) > 1
    priors, fixed = first.settings.free_priors(first.routine_known), dict(first.settings.fix)
    if not pooled:
        priors.pop("group_sd", None)
        fixed["group_sd"] = 0.0
    sizes = first.calendar.campaigns, len(first.calendar.years), len(places) * pooled
    return Coordinates(tuple(priors.items()), tuple(fixed.items()), *sizes)


def data_of(places: Sequence[Place]) -> Data:
    years, test = places[0].calendar.years, places[0].settings.observation
    alike: dict[Any, list[int]] = {}
    for index, place in enumerate(places):
        alike.setdefault((place.programme, id(place.cases)), []).append(index)
    doses, at_risk, births, nodes, counts = [], [], [], [], []
    lives = cells = 0
    for members in alike.values():
        first, parts = places[members[0]], [places[index].cells for index in members]
        time, age_min, age_max = np.hstack([rows for rows, _ in parts])
        rule = model.birth_nodes(first.programme, time, age_min, age_max)
        dates = np.array([rule.birth, time[rule.row]]).round(10)
        (birth, seen), life = np.unique(dates, axis=1, return_inverse=True)
        doses.append(model.doses_offered(first.programme, birth, seen))
        at_risk.append(first.at_risk(birth, seen, years))
        births.append(birth)
        group = np.repeat(members, [len(rows.time) for rows, _ in parts])[rule.row]
        nodes.append((lives + life.ravel(), group, cells + rule.row, rule.weight))
        for index, (_, cell) in zip(members, parts, strict=True):
            counts.append([np.bincount(cell, x) for x in places[index].sera.counts[:2]])
        lives, cells = lives + len(birth), cells + len(time)
    life, group, cell, weight = map(np.concatenate, zip(*nodes, strict=True))
    positive, negative = np.hstack(counts)
    lived = np.bincount(life, weight * (positive + negative)[cell]) @ np.vstack(at_risk)
    return Data(
        model.join_doses(doses),
        np.vstack(at_risk),
        model.year_of(np.concatenate(births)) - years[0],
        life,
        group,
        cell,
        weight,
        BinomialCounts(positive, negative, test.sensitivity, test.specificity),
        lived / lived.sum(),
    )


def padded(data: Data) -> Data:
    """The same density with its sizes rounded up, so that separate fits share a program."""

    def grown(array: Array, axis: int = 0, mode: Any = "edge") -> Array:
        widths = [(0, 0)] * array.ndim
        widths[axis] = 0, max(64, 1 << (array.shape[axis] - 1).bit_length()) - array.shape[axis]
        return np.pad(array, widths, mode)

    spare_doses = (0, -len(data.doses.wait) % 3), (0, 0)
    positive, negative = (grown(x, mode="constant") for x in data.counts[:2])
    return data._replace(
        doses=model.Doses(*(grown(np.pad(x, spare_doses), 1) for x in data.doses)),
        weight=grown(data.weight, mode="constant"),
        counts=data.counts._replace(positive=positive, negative=negative),
        **{x: grown(getattr(data, x)) for x in ("at_risk", "cohort", "life", "group", "cell")},
    )
