"""The study's five downloaded files. Every age in them is taken as exact."""

from pathlib import Path

from analysis.inputs.options import ReadOptions
from analysis.inputs.surveys import ALL, Incidence, Prevalence
from analysis.inputs.tables import read_incidence, read_serology

_HEADED = ReadOptions(ages="exact")
_BARE = ReadOptions(ages="exact", column={"age": "1", "n_seropositive": "2", "n_sample": "3"})
_SURVEYS = {
    "uk": ("seroprevalence_uk.csv", _BARE),
    "uk_hens": ("Rubella-UK.dat", _HEADED),  # the same counts, with every age one year higher
    "china": ("seroprevalence_china.csv", _BARE),
    "bulgaria": ("HAV-BUL.dat", _HEADED),
}


def surveys(folder: Path) -> dict[str, Prevalence]:
    return {
        name: read_serology(folder / file, options).groups[ALL]
        for name, (file, options) in _SURVEYS.items()
    }


def measles(folder: Path) -> Incidence:
    options = ReadOptions(column={"day": "1", "cases": "2"})
    return read_incidence(folder / "incidence_measles.csv", options).groups[ALL]
