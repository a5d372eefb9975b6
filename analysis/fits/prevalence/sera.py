"""Each group's sera, with the age bands that all groups share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.fits.immunity import people_between
from analysis.fits.prevalence.bands import Ages, band_of, placed
from analysis.inputs.surveys import Dataset, Prevalence, Titres
from analysis.words import ages

BLURRED = (
    "Ages are known only to within a year, so each person was put in the band that holds the "
    "survey year less the birth year. Some near an edge belong in the next band."
)
YEARS_DIFFER = (
    "The groups' latest surveys are of different years, so the ranks compare times as well as "
    "places."
)


@dataclass(frozen=True, eq=False)
class Sera:
    survey: Prevalence
    edges: tuple[float, ...]  # of the bands, in years
    blurred: bool  # see ``Ages``
    standard: bool  # whether the overall share is to be standardised to a population
    population: Array | None  # (bands,), where the population table can count them
    pooled: Array  # (bands,), the weighted sera of all groups and years
    cutoff: tuple[float, float] | None

    def bands(self, rows: Prevalence | Titres) -> Array:
        """The index of each row's band, or -1 outside them all."""
        return band_of(*placed(rows.age_min, rows.age_max, self.blurred), self.edges)


def weighted_by_band(survey: Prevalence, band: Array, size: int) -> Array:
    """The people tested in each of ``size`` bands, counted with their weights."""
    people = survey.tested
    if design := survey.design:
        band, people = band[design.row], design.weight * design.counts.sum(axis=1)
    return np.bincount(band + 1, people, size + 1)[1:]


def in_bands(
    inputs: Mapping[str, Dataset[Any]],
    asked: Sequence[float] | None,
    cutoff: tuple[float, float] | None,
) -> tuple[dict[str, Sera], tuple[str, ...]]:
    """The sera of each group of the table ``serology``, and the warnings about them all."""
    surveys, population = inputs["serology"].groups, inputs.get("population")
    every = Ages.of(surveys.values())
    edges = every.choose() if asked is None else tuple(asked)
    every.check(edges)
    pooled = np.zeros(len(edges) - 1)
    for survey in surveys.values():
        band = band_of(*placed(survey.age_min, survey.age_max, every.blurred), edges)
        pooled += weighted_by_band(survey, band, len(pooled))
    cautions = [BLURRED] * every.blurred
    if outside := every.people[band_of(every.low, every.high, edges) < 0].sum():
        cautions.append(
            f"--age-bands leaves out {outside:,} of the {every.people.sum():,} sera. The overall "
            f"share is for ages {ages(edges[0], edges[-1])}."
        )
    if len({x.survey_year.max() for x in surveys.values() if x.survey_year is not None}) > 1:
        cautions.append(YEARS_DIFFER)
    groups = {}
    for name, survey in surveys.items():
        people = (
            people_between(population.groups.get(name), np.array(edges)) if population else None
        )
        groups[name] = Sera(survey, edges, every.blurred, bool(population), people, pooled, cutoff)
    return groups, tuple(cautions)
