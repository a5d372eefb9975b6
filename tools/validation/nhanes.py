"""Direct estimates under a survey design, against R's survey package."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from analysis import fit_prevalence
from tools.validation.checks import Check, converged, near

PEER = "R survey 4.5"
COLUMNS = {
    "estimate": "share",
    "standard_error": "standard error",
    "lower": "lower limit",
    "upper": "upper limit",
}
ANTIGENS = {"Measles": "LBXMEA", "Mumps": "LBXMUM"}
# By antigen and ages, in the order of COLUMNS: svyciprop, with the method beta.
EXPECTED = {
    "Measles": {
        "": (0.91921, 0.00546, 0.90682, 0.93043),
        "[6-12]": (0.96833, 0.00920, 0.94226, 0.98481),
        "[30-40]": (0.87927, 0.01434, 0.84522, 0.90813),
    },
    "Mumps": {"": (0.87528, 0.00874, 0.85544, 0.89329)},
}


def compare(results: Path, demographics: Path) -> Iterator[Check]:
    # Those who were not tested stay in the table, since they are part of the design.
    people = pd.read_csv(results).merge(pd.read_csv(demographics), on="SEQN", how="right")
    people = people[["RIDAGEYR", *ANTIGENS.values(), "WTMEC2YR", "SDMVPSU", "SDMVSTRA"]]
    for antigen, bands in EXPECTED.items():
        result = fit_prevalence(
            people,
            column={"age": "RIDAGEYR", "status": ANTIGENS[antigen]},
            cutoff=1.1,
            age_bands=[6, 12, 30, 40, 50],
            weight="WTMEC2YR",
            cluster="SDMVPSU",
            stratum="SDMVSTRA",
            quiet=True,
        )
        rows = converged(result).estimates.set_index("parameter")
        for band, values in bands.items():
            for (column, name), theirs in zip(COLUMNS.items(), values, strict=True):
                ours = rows.loc[f"seroprevalence{band}", column]
                what = f"{antigen} {band}".strip() + f": {name}"
                yield near(what, ours, theirs, peer=PEER, within=1e-5, decimals=5)
