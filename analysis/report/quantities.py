"""The estimates that answer a command's question, under their plain names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from analysis.fits.result import Fit
from analysis.report.words import number, percent, ranged

# By the part of a parameter's name before any bracket, in the order in which they are shown.
LABELS = {
    "vaccine_effectiveness": "Vaccine effectiveness",
    "risk": "Risk, as a cumulative hazard",
    "foi": "Force of infection, per year",
    "mean_foi": "Mean force of infection, per year",
    "cycle_years": "Length of the cycle, in years",
    "seroreversion": "Loss of antibody, per year",
    "r0": "R0",
    "mean_age_of_infection": "Mean age of infection, in years",
    "herd_immunity_threshold": "Herd-immunity threshold",
    "transmission_rate_per_day": "Transmission rate, per pair of people per day",
    "seroconversion": "Seroconversion after vaccination",
    "waning": "Waning of vaccine antibody, per year",
    "coverage": "Coverage",
}
SHARES = ("vaccine_effectiveness", "herd_immunity_threshold", "seroconversion", "coverage")
# The part of a note without which its number would mislead.
CAVEAT = re.compile(r"(?:Rough|Not identified|Repeats its prior|Fixed|A trend)\b.*?(?=\. |\.?$)")
INDEX = {"foi": "ages ", "mean_foi": "ages ", "coverage": "born "}


@dataclass(frozen=True)
class Quantity:
    stem: str  # foi[0-15] has the stem `foi` and the index `0-15`
    index: str
    estimate: float
    lower: float
    upper: float
    note: str

    @property
    def label(self) -> str:
        where = f" ({INDEX.get(self.stem, '')}{self.index})" if self.index else ""
        return LABELS[self.stem] + where

    @property
    def text(self) -> str:
        show = percent if self.stem in SHARES else number
        return ranged(self.estimate, self.lower, self.upper, show)

    @property
    def spoken(self) -> str:
        """For a sentence, which has no column for the note."""
        return self.text + "".join(f" [{caveat}]" for caveat in CAVEAT.findall(self.note))


def _each(fit: Fit) -> Iterator[Quantity]:
    for row in fit.estimates[fit.estimates["model"] == fit.reported].itertuples():
        stem, _, index = row.parameter.rstrip("]").partition("[")
        if stem in LABELS:
            note = "" if pd.isna(row.note) else row.note
            yield Quantity(stem, index, row.estimate, row.lower, row.upper, note)


def quantities(fit: Fit) -> list[Quantity]:
    return sorted(_each(fit), key=lambda quantity: list(LABELS).index(quantity.stem))
