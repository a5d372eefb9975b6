"""The authors' files (github.com/lmaesampson/CompetingRates), whose unit of age is the month."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

ORIGIN = "authors-chains"
GAMMA = "vaccine_effectiveness"
TRUE_GAMMAS = (0.6, 0.7, 0.8, 0.9)
PREFIXES = {"all": "all", "vaccination_cases": "nosero"}  # of the files of each subset
SEVEN = (
    *("vaccination_shape", "vaccination_scale", "vaccination_height"),
    *("foi_shape", "foi_scale", "foi_height"),
    GAMMA,
)
WEIBULL = SEVEN[3:6]
STORED = ("log_posterior", "log_likelihood")


class Province(NamedTuple):
    name: str
    code: str  # in the names of the authors' files
    constant_in: tuple[str, ...] = ()  # where the draft chooses a constant force of infection


PROVINCES = {
    "bandundu": Province("Bandundu", "BANDUNDU"),
    "equateur": Province("Équateur", "EQUATEUR", ("vaccination_cases",)),
    "katanga": Province("Katanga", "KATANGA"),
    "kinshasa": Province("Kinshasa", "KINSHASA"),
    "nord_kivu": Province("Nord-Kivu", "NKIVU"),
    "orientale": Province("Orientale", "ORIENTALE"),
    "sud_kivu": Province("Sud-Kivu", "SKIVU"),
    "bas_congo": Province("Bas-Congo", "BASCONGO", tuple(PREFIXES)),
    "kasai_occidental": Province("Kasaï-Occidental", "KASAIOCC", tuple(PREFIXES)),
    "kasai_oriental": Province("Kasaï-Oriental", "KASAIOR", tuple(PREFIXES)),
    "maniema": Province("Maniema", "MANIEMA", tuple(PREFIXES)),
}
NAMES = {key: province.name for key, province in PROVINCES.items()}


def in_years(values: Mapping[str, Array]) -> dict[str, Array]:
    """Parameters in months as those of ``analysis.models.competing``. No constant means 0."""
    scales = {name: values[name] / 12 for name in values if name.endswith("_scale")}
    constant = 12 * values.get("foi_constant", np.zeros_like(values[GAMMA]))
    return {**values, **scales, "foi_constant": constant}


@dataclass(frozen=True, eq=False)
class Chain:
    """One stored chain. Each column is (rows,), burn-in included."""

    model: str  # "constant", "weibull" (with a constant) or "weibull-only"
    columns: Mapping[str, Array]

    def __len__(self) -> int:
        return len(self.columns[GAMMA])

    def draws(self, start: int) -> dict[str, Array]:
        """The model's parameters in years from row ``start`` on.

        The height of the infection term is the stored height times the stored switch. A chain of
        the constant model stores that term too, but its columns only repeat their priors.
        """
        values = {name: x[start:] for name, x in self.columns.items() if name not in STORED}
        values["foi_height"] = values["foi_height"] * values.pop("switch", 1)
        unused = WEIBULL if self.model == "constant" else ()
        return in_years({name: x for name, x in values.items() if name not in unused})


def _read_chain(path: Path, model: str) -> Chain:
    further = (None,) if model == "weibull-only" else ("foi_constant", "switch")
    names = (*SEVEN, *further, *STORED)
    columns = np.loadtxt(path, usecols=range(len(names)), unpack=True)
    return Chain(model, {name: x for name, x in zip(names, columns, strict=True) if name})


def province_chains(folder: Path) -> dict[tuple[str, str, str], Chain]:
    """Every chain that was fitted to the records, by province, subset and model."""
    chains = {}
    for key, province in PROVINCES.items():
        for subset, prefix in PREFIXES.items():
            for model in ("weibull", "constant")[: 1 + (subset in province.constant_in)]:
                path = folder / f"{prefix}_{model}_{province.code}.txt"
                chains[key, subset, model] = _read_chain(path, model)
        path = folder / f"onlysero_{province.code}.txt"
        chains[key, "serology", "constant"] = _read_chain(path, "constant")
    return chains


def drafted(chains: Mapping[tuple[str, str, str], Chain]) -> dict[tuple[str, str], Chain]:
    """By province and subset, the chain of the model that the draft chose for its figures."""
    return {
        (key, subset): chains.get((key, subset, "constant"), chain)
        for (key, subset, _), chain in chains.items()
    }


def simulation_chains(folder: Path) -> dict[tuple[str, float], Chain]:
    """The chains that were fitted to the simulated surveys, by subset and true gamma."""
    return {
        (subset, gamma): _read_chain(folder / f"simulated_{prefix}_{gamma}.txt", "weibull-only")
        for subset, prefix in PREFIXES.items()
        for gamma in TRUE_GAMMAS
    }


class Survey(NamedTuple):
    """Counts, each (60,). Row i, from 1, is age i months, but age i years for the cases."""

    vaccinated: Array
    asked: Array
    positive: Array
    tested: Array
    cases: Array


def simulated_surveys(folder: Path) -> dict[float, Survey]:
    return {
        gamma: Survey(*np.loadtxt(folder / f"FakeData50_veff{gamma}.csv", delimiter=",").T)
        for gamma in TRUE_GAMMAS
    }


class Curve(NamedTuple):
    ages: Array  # years
    values: Array


def injected_foi(folder: Path) -> Curve:
    """The simulator's force of infection, in a unit that is not stated."""
    months, values = np.loadtxt(folder / "foi_injected.csv", delimiter=",").T
    return Curve(months / 12, values)


def injected_vaccination(folder: Path, gamma: float) -> Curve:
    """The simulator's vaccination hazard per year, divided by gamma as the authors plot it."""
    months, monthly = np.loadtxt(folder / "pvaccCov90_30.csv").T
    return Curve(months / 12, 12 * monthly / gamma)


def injected_immunity(folder: Path, gamma: float) -> Curve:
    """The share immune at all ages, which is published for gammas of 0.6 and 0.9."""
    months, percent = np.loadtxt(folder / f"FakeSero_veff{gamma}_allages.csv", delimiter=",").T
    return Curve(months / 12, percent / 100)
