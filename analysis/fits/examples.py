"""Small input files for each command, simulated from its own model and labelled as synthetic."""

import json
from collections.abc import Callable
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from analysis.errors import InputError
from analysis.fits.cohorts.simulate import Truth
from analysis.inputs.layout.roles import STATE_ROLES
from analysis.models import competing
from analysis.models.age_time import one_force
from analysis.models.birth_cohorts import Campaign, Programme, shifted
from analysis.models.catalytic import Catalytic
from analysis.models.hazards import Piecewise
from analysis.models.history import History, lives
from analysis.models.seir import Seir
from analysis.models.trivariate import Mixture, seropositivity
from analysis.seeds import derive_seed

Example = tuple[dict[str, bytes], list[str]]  # the files by name, and the command's arguments


def _district(effectiveness: float, foi: float, vaccination: float) -> dict[str, float]:
    return {
        "vaccine_effectiveness": effectiveness,
        "foi_constant": foi,
        "vaccination_height": vaccination,
        "vaccination_shape": 4.0,
        "vaccination_scale": 1.0,
    }


# Made-up places: their true parameters, births a year, and outline in degrees, out at sea.
DISTRICTS = {
    "Bélair": (_district(0.93, 0.25, 3.2), 9000, [(0, 5), (4, 4), (5, 6), (4, 9), (1, 8)]),
    "Côte-Verte": (_district(0.85, 0.10, 1.9), 6000, [(4, 4), (9, 3), (10, 7), (4, 9), (5, 6)]),
    "Haute-Forêt": (_district(0.55, 0.07, 1.6), 4000, [(1, 1), (5, 0), (4, 4), (0, 5)]),
    "Trois-Rivières": (_district(0.80, 0.16, 0.7), 7500, [(5, 0), (8, 0), (9, 3), (4, 4)]),
}
YEARLY_GROWTH = 0.03  # of births, so that older cohorts are smaller


def _csv(table: pd.DataFrame) -> bytes:
    return table.assign(data_origin="synthetic").to_csv(index=False, lineterminator="\n").encode()


def _french_excel(table: pd.DataFrame, title: str = "") -> bytes:
    """Semicolons, decimal commas, Windows-1252 and CRLF."""
    table = table.assign(**{"Origine des données": "synthétique"})
    padding = ";" * (table.shape[1] - 1) + "\r\n"
    text = table.to_csv(index=False, sep=";", decimal=",", lineterminator="\r\n")
    return ((title + padding * 2 if title else "") + text).encode("cp1252")


def _sera(rng: np.random.Generator, name: str, people: int = 600) -> pd.DataFrame:
    months = rng.uniform(6, 180, people)
    months[::2] = rng.uniform(6, 60, people // 2)
    immune = rng.random(people) > competing.susceptible(DISTRICTS[name][0], months / 12, "take")
    unread = rng.choice(["Douteux", "", "read"], people, p=[0.02, 0.01, 0.97])
    result = np.where(unread == "read", np.where(immune, "Positif", "Négatif"), unread)
    return pd.DataFrame(
        {
            "District": np.where(rng.random(people) < 0.1, name.upper(), name),
            "Âge (mois)": months.astype(int),
            "Sexe": rng.choice(["F", "M"], people),
            "Résultat IgG": result,
        }
    )


def _coverage_survey(rng: np.random.Generator, name: str) -> pd.DataFrame:
    rows = []
    for low, high in pairwise([0, 6, 9, 12, 15, 18, 24, 36, 48, 60]):
        ages = rng.uniform(low, high, rng.integers(50, 80)) / 12
        yes = rng.random(len(ages)) < competing.vaccinated(DISTRICTS[name][0], ages)
        rows.append((name, f"{low}-{high - 1} mois", len(ages), yes.sum()))
    table = pd.DataFrame(rows, columns=["District", "Tranche d'âge", "Enquêtés", "Vaccinés"])
    table["Couverture (%)"] = (100 * table["Vaccinés"] / table["Enquêtés"]).round(1)
    return table


def _people(name: str) -> np.ndarray:
    """People in each completed year of age, from 0 to 29."""
    return (DISTRICTS[name][1] * np.exp(-YEARLY_GROWTH * np.arange(30))).round().astype(int)


def _case_list(rng: np.random.Generator, name: str, cases: int = 400) -> pd.DataFrame:
    monthly = competing.infections(DISTRICTS[name][0], np.arange(30 * 24 + 1) / 24, "take")
    weights = monthly.reshape(30, 12).sum(axis=1) * _people(name)
    confirmed = rng.choice(30, cases, p=weights / weights.sum())
    discarded = rng.integers(0, 30, cases // 5)  # other rashes, at any age
    return pd.DataFrame(
        {
            "District": name,
            "Âge (ans)": np.append(confirmed, discarded),
            "Classification": ["Confirmé"] * cases + ["Écarté"] * len(discarded),
        }
    )


def _population(_: np.random.Generator, name: str) -> pd.DataFrame:
    starts = [0, 1, 5, 10, 15, 20]
    labels = ["<1 an", "1-4 ans", "5-9 ans", "10-14 ans", "15-19 ans", "20-29 ans"]
    people = [f"{n:,}".replace(",", "\xa0") for n in np.add.reduceat(_people(name), starts)]
    return pd.DataFrame({"District": name, "Tranche d'âge": labels, "Population": people})


def _map() -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"nom": name, "data_origin": "synthetic"},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[x / 10, y / 10] for x, y in (*outline, outline[0])]],
            },
        }
        for name, (_, _, outline) in DISTRICTS.items()
    ]
    return (json.dumps({"type": "FeatureCollection", "features": features}) + "\n").encode()


def _competing(rng: np.random.Generator) -> Example:
    def stacked(part: Callable[[np.random.Generator, str], pd.DataFrame]) -> pd.DataFrame:
        return pd.concat([part(rng, name) for name in DISTRICTS], ignore_index=True)

    def numbered(table: pd.DataFrame, header: str, prefix: str) -> pd.DataFrame:
        table = table.iloc[rng.permutation(len(table))]
        table.insert(0, header, [f"{prefix}{row + 1:04}" for row in range(len(table))])
        return table

    survey = stacked(_coverage_survey)
    total = {"District": "Total", **survey[["Enquêtés", "Vaccinés"]].sum()}
    files = {
        "laboratory.csv": _french_excel(numbered(stacked(_sera), "N° échantillon", "S")),
        "coverage_survey.csv": _french_excel(
            pd.concat([survey, pd.DataFrame([total])]), "Enquête de couverture (données fictives)"
        ),
        "cases.csv": _french_excel(numbered(stacked(_case_list), "N° épid", "C")),
        "population.csv": _french_excel(stacked(_population)),
        "districts.geojson": _map(),
    }
    line = (
        "--serology laboratory.csv --vaccination coverage_survey.csv --cases cases.csv "
        "--population population.csv --by district --where classification=confirme --foi constant"
    )
    return files, line.split()


# Each district's first-dose coverage over the country's as an odds ratio, and its sera.
_SURVEYED = {
    "Bélair": (2.5, 500),
    "Côte-Verte": (1.2, 400),
    "Haute-Forêt": (0.7, 25),
    "Trois-Rivières": (0.4, 400),
}


def _cohorts(rng: np.random.Generator) -> Example:
    """A campaign in 2017, a fall in routine coverage from 2019 to 2021, and a survey in 2024."""
    years = np.arange(2009, 2025)
    slump = (years >= 2019) & (years <= 2021)
    mcv1 = np.where(slump, 0.58, 0.86) + rng.integers(-2, 3, len(years)) / 100
    mcv2 = ((years >= 2016) * (mcv1 - 0.25)).round(2)
    campaigns, lists = (Campaign(2017.8, 0.75, 15, 0.92),), []
    for name, (odds_ratio, people) in _SURVEYED.items():
        first = shifted(mcv1, np.array(odds_ratio))
        programme = Programme(2009, tuple(first), tuple(mcv2 * first / mcv1), campaigns=campaigns)
        sera = Truth(programme).sera(rng, 2024.7, people)
        result = np.where(sera["positive"], "Positif", "Négatif")
        columns = {
            "District": np.where(rng.random(people) < 0.1, name.upper(), name),
            "Date de prélèvement": [f"{day:02}/09/2024" for day in rng.integers(4, 16, people)],
            "Âge (ans)": sera["age"].astype(int),
            "Résultat IgG": np.where(rng.random(people) < 0.02, "Douteux", result),
        }
        lists.append(pd.DataFrame(columns))
    routine = pd.DataFrame({"YEAR": years, "MCV1": mcv1, "MCV2": mcv2}).melt(
        "YEAR", var_name="ANTIGEN"
    )
    routine["COVERAGE"] = (100 * routine.pop("value")).round().astype(int)
    held = {"Start date": ["2017-10-19"], "Age group": "9 M-14 Y", "% Reached": 92}
    plans = {"plan": ["Under 5", "5 to 9", "Under 15"], "date": "2026-06"}
    plans |= {"ages": ["9-59 M", "5-9 Y", "9 M-14 Y"], "coverage": "90%"}
    files = {
        "laboratory.csv": _french_excel(pd.concat(lists)),
        "routine.csv": _csv(routine[routine["COVERAGE"] > 0]),
        "campaigns.csv": _csv(pd.DataFrame(held)),
        "plans.csv": _csv(pd.DataFrame(plans)),
        "population.csv": _french_excel(pd.concat([_population(rng, x) for x in DISTRICTS])),
        "districts.geojson": _map(),
    }
    line = (
        "--serology laboratory.csv --routine routine.csv --campaigns campaigns.csv "
        "--population population.csv --by district --at 2026-06 --plan plans.csv"
    )
    return files, line.split()


def _coverage(rng: np.random.Generator) -> Example:
    """Coverage that rises from 60% to 92% over ten cohorts, and exposure that rises with age."""
    ages = np.arange(11, 1, -1)
    exposure = expit(np.array([-2.0, -2.5, -1.8]) + 0.12 * ages[:, None])
    seroconversion = np.broadcast_to([0.97, 0.88, 0.98], exposure.shape)
    positive = seropositivity(np.stack([seroconversion, exposure], axis=-1))
    shares = Mixture(np.linspace(0.6, 0.92, len(ages)), positive).probability
    table = pd.DataFrame(rng.multinomial(250, shares), columns=[*STATE_ROLES])
    table.insert(0, "birth_cohort", 2020 - ages)
    table.insert(0, "survey_year", 2020)
    return {"mmr_serology.csv": _csv(table)}, ["mmr_serology.csv"]


def _catalytic(rng: np.random.Generator) -> Example:
    """A force of infection of 0.12 a year before age 15, and 0.05 after."""
    model, ages = Catalytic(Piecewise(45, (15,))), np.arange(1, 45)
    rule = model.age_rule(ages, ages + 1)
    immune = 1 - rule.mean(model.susceptible(np.array([0.12, 0.05]), rule.ages))
    tested = rng.integers(40, 80, len(ages))
    table = {"age": ages, "n_seropositive": rng.binomial(tested, immune), "n_sample": tested}
    return {"serology.csv": _csv(pd.DataFrame(table))}, ["serology.csv", "--model", "all"]


def _age_time(rng: np.random.Generator) -> Example:
    """Epidemics every five years, seen in eight yearly surveys of 100 children of each age."""
    force = one_force(np.array([1, 5, 10]), np.array([0.12, 0.08]), 2 * np.pi / 5, 1.0, 0.2)
    years, ages = np.repeat(np.mgrid[:8, 1:10].reshape(2, -1), 100, axis=1)
    in_time, in_age, chance = rng.random((3, len(ages)))
    positive = chance > force.susceptible(years + in_time, ages + in_age)[0]
    people = pd.DataFrame({"survey_year": 2010 + years, "age": ages, "positive": positive})
    cells = people.groupby(["survey_year", "age"])["positive"]
    table = cells.agg(n_seropositive="sum", n_sample="size").reset_index()
    return {"surveys.csv": _csv(table)}, ["surveys.csv", "--breaks", "1,5,10"]


def _history(rng: np.random.Generator) -> Example:
    """A survey in 2020, of a place whose force of infection fell from 0.04 to 0.003 in 1998."""
    ages, truth = np.arange(1, 60), History(np.array([1950.0, 1998]), np.array([0.04, 0.003]))
    infected = 1 - truth.susceptible(lives(np.full(len(ages), 2020.5), ages, ages + 1))
    tested = rng.integers(15, 35, len(ages))
    table = {"age": ages, "n_seropositive": rng.binomial(tested, infected), "n_sample": tested}
    return {"survey.csv": _csv(pd.DataFrame({"survey_year": 2020, **table}))}, ["survey.csv"]


def _seir(rng: np.random.Generator) -> Example:
    """Weekly cases with R0 = 6."""
    days = np.arange(7, 141, 7)
    expected = Seir(50_000, 8, 7).incidence(np.array([6.0]), days - 7, days)[0]
    table = pd.DataFrame({"day": days, "cases": rng.poisson(expected)})
    line = "incidence.csv --population 50000 --latent-days 8 --infectious-days 7 --method poisson"
    return {"incidence.csv": _csv(table)}, line.split()


def _villages(rng: np.random.Generator, name: str, villages: int = 15) -> pd.DataFrame:
    """Twenty children in each village, with titres. Villages differ in their odds of immunity."""
    village = np.repeat(np.arange(villages), 20)
    ages = rng.uniform(1, 15, len(village))
    odds = logit(1 - competing.susceptible(DISTRICTS[name][0], ages, "take"))
    immune = rng.random(len(ages)) < expit(odds + rng.normal(0, 0.7, villages)[village])
    titres = np.exp(
        np.where(immune, rng.normal(7, 0.7, len(ages)), rng.normal(3.8, 0.6, len(ages)))
    )
    weights = _people(name)[1:15].sum() / len(ages) * rng.uniform(0.5, 1.5, villages)
    columns = {
        "district": name,
        "village": village + 1,
        "weight": weights[village].round(1),
        "age": ages.astype(int),
        "igg_miu_ml": np.where(titres < 25, "<25", titres.round().astype(int).astype(str)),
    }
    return pd.DataFrame(columns)


def _prevalence(rng: np.random.Generator) -> Example:
    sera = pd.concat([_villages(rng, name) for name in DISTRICTS])
    files = {"sera.csv": _csv(sera), "districts.geojson": _map()}
    line = (
        "sera.csv --by district --cutoff 150,200 "
        "--weight weight --cluster village --stratum district"
    )
    return files, line.split()


_EXAMPLES = {
    "prevalence": _prevalence,
    "competing": _competing,
    "cohorts": _cohorts,
    "coverage": _coverage,
    "catalytic": _catalytic,
    "age-time": _age_time,
    "history": _history,
    "seir": _seir,
}


def _write(files: dict[Path, bytes]) -> None:
    absent = [path for path in files if not (path.exists() or path.is_symlink())]
    kept = [path for path in files if path not in absent]
    if others := [x for x in kept if not x.is_file() or x.read_bytes() != files[x]]:
        raise InputError(
            f"--out {others[0].parent} already holds a different "
            f"{', '.join(path.name for path in others)}. Name another folder, so that nothing of "
            "yours is overwritten."
        )
    for path in absent:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{path.name}.partial")  # half a table would still be read
        partial.write_bytes(files[path])
        partial.replace(path)


def write_example(kind: str, folder: str | Path) -> list[str]:
    """Write a command's example files, and return the arguments of ``serofit`` that fit them.

    The files are the same every time. If one would replace a different file, none is written.
    """
    if kind not in _EXAMPLES:
        raise InputError(f"There is no example {kind!r}. Choose one of {', '.join(_EXAMPLES)}.")
    files, arguments = _EXAMPLES[kind](np.random.default_rng(derive_seed(0, "example", kind)))
    if "districts.geojson" in files and find_spec("geopandas"):  # the `maps` extra
        arguments += ["--boundaries", "districts.geojson"]
    folder = Path(folder).absolute() if str(folder).startswith("-") else Path(folder)
    try:
        _write({folder / name: content for name, content in files.items()})
    except OSError as error:
        raise InputError(f"--out {folder}: {error.strerror}. Name another folder.") from None
    return [kind, *(str(folder / word) if word in files else word for word in arguments)]
