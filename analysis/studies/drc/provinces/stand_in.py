"""A synthetic stand-in for the restricted records, in their format."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.inputs.surveys import Prevalence
from analysis.seeds import derive_seed


def generating_values(entry: Mapping[str, Any]) -> dict[str, float]:
    """A province's entry of params.yaml, which is in months, as parameters in years."""
    values = {
        "vaccine_effectiveness": entry["gamma"],
        "foi_constant": 12 * entry["constant_per_month"],
    }
    for key, term in (("vaccination", "vaccination"), ("infection", "foi")):
        if key in entry:
            shape, months, height = entry[key]
            values |= {f"{term}_shape": shape, f"{term}_scale": months / 12}
            values[f"{term}_height"] = height
    return values


def _monthly(survey: Prevalence, positive: str) -> dict[str, Any]:
    months = np.rint(12 * survey.age_min).astype(int)
    return {"age_months": months, positive: survey.positive, "n_sample": survey.tested}


def draw_tables(config: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    design = survey_design(**config["sizes"])
    settings = Settings(effectiveness=config["effectiveness"])
    parts: dict[str, list[pd.DataFrame]] = {}
    for province, entry in config["provinces"].items():
        rng = np.random.default_rng(derive_seed(config["seed"], province))
        drawn = simulate(generating_values(entry), design, settings, rng)
        assert drawn.serology and drawn.vaccination and drawn.cases
        tables = {
            "serology": _monthly(drawn.serology, "n_seropositive"),
            "vaccination": _monthly(drawn.vaccination, "n_vaccinated"),
            "cases": {"age": drawn.cases.age_min.astype(int), "cases": drawn.cases.cases},
        }
        for name, columns in tables.items():
            rows = pd.DataFrame({"province": province, **columns, "data_origin": "synthetic"})
            parts.setdefault(name, []).append(rows)
    return {name: pd.concat(rows) for name, rows in parts.items()}
