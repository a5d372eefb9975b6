"""What a fit reports, with the labels, units and caveats that the report prints beside it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Array
from analysis.words import month, number, percent, ranged, some_of, year


def summarise(draws: Array) -> dict[str, float]:
    """The mean and the central 95% interval of all of ``draws``."""
    lower, upper = np.quantile(draws, [0.025, 0.975])
    return {"estimate": float(np.mean(draws)), "lower": float(lower), "upper": float(upper)}


def by_median(draws: Array) -> dict[str, float]:
    """For a quantity whose mean may fall between its modes, or in the tail of its prior."""
    return summarise(draws) | {"estimate": float(np.median(draws))}


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


@dataclass(frozen=True)
class Quantity:
    """One row of the estimates table. Notes and caveats are whole sentences."""

    name: str  # the `parameter` column, such as foi[0-15]
    label: str = ""  # its plain name; a quantity that has one is a main result
    unit: str = ""  # follows the number, as in "per year" or "years"
    share: bool = False  # printed as a percentage
    note: str = ""  # how it is defined, or why it is withheld
    caveat: str = ""  # printed wherever the number is, since the number alone would mislead
    withheld: bool = False  # the row has a note and no number
    unidentified: bool = False  # no amount of these data could inform it, as its caveat says
    signed: bool = False  # it may be negative
    follows: str = ""  # the one free parameter that it rises or falls with, if there is one
    date: bool = False  # a decimal calendar year, and printed as one
    summary: Callable[[Array], dict[str, float]] = summarise  # of posterior draws

    def with_caveat(self, caveat: str) -> "Quantity":
        return replace(self, caveat=joined(self.caveat, caveat))

    @property
    def heading(self) -> str:
        return (self.label or self.name) + (f" ({self.unit})" if self.unit else "")

    @property
    def remark(self) -> str:
        """The `note` column."""
        return joined(self.note, self.caveat)


@dataclass(frozen=True)
class Finding:
    """A quantity with its estimate and 95% interval."""

    quantity: Quantity
    estimate: float
    lower: float
    upper: float
    note: str = ""

    @property
    def stem(self) -> str:
        """``foi`` of ``foi[0-15]``."""
        return self.quantity.name.partition("[")[0]

    @property
    def index(self) -> str:
        """``0-15`` of ``foi[0-15]``."""
        return self.quantity.name.partition("[")[2].removesuffix("]")

    @property
    def numbers(self) -> str:
        show: Callable[[float], str] = percent if self.quantity.share else number
        if self.quantity.date:  # "2014 (2014 to 2014)" would say nothing
            show = month if self.lower // 1 == self.upper // 1 else year
        return ranged(self.estimate, self.lower, self.upper, show)

    def __str__(self) -> str:
        return joined(self.numbers, self.quantity.unit)


def in_sentence(text: str) -> str:
    """Lower the first letter, unless it starts a symbol such as R0 or MMR."""
    return text[0].lower() + text[1:] if text[1:2].islower() or text[1:2] == " " else text


def with_caveats(text: str, findings: Iterable[Finding]) -> str:
    """``text``, which quotes ``findings``, followed by each of their caveats once."""
    quantities = [finding.quantity for finding in findings]
    for caveat in dict.fromkeys(filter(None, (each.caveat for each in quantities))):
        names = [
            in_sentence(each.label or each.name) for each in quantities if each.caveat == caveat
        ]
        which = "" if len(names) == len(quantities) else f" on {some_of(names)}"
        text += f" Caution{which}: {in_sentence(caveat)}"
    return text


def state(finding: Finding) -> str:
    """The plainest sentence for a finding."""
    name = finding.quantity.label or finding.quantity.name
    return with_caveats(f"{name} is {finding}.", [finding])


def state_by_age(start: str, findings: list[Finding]) -> str:
    """One sentence for a rate in several age groups, each named by its index."""
    rates = some_of(f"{each} at ages {each.index}" for each in findings)
    return with_caveats(f"{start} {rates}.", findings)
