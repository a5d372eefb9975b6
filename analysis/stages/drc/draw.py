"""Draw the provinces' figures from their results, with the observed points from the records."""

import hashlib
import json
from pathlib import Path

import pandas as pd

from analysis.stages.drc.records import read_records
from analysis.stages.files import (
    FIGURES,
    MISSING,
    RESOLVED,
    RESULTS,
    origin_of,
    params,
    read_json,
    write_folder,
    write_json,
)
from analysis.studies.drc.runs import FLAT_PRIOR
from analysis.studies.figures.drc import provinces as plots
from analysis.studies.figures.drc.maps import read_maps
from analysis.studies.figures.saving import save_figures

SUMMARY, MAPS = RESULTS / "drc", RESOLVED / "boundaries"
FOLDER, SETTINGS = FIGURES / "drc", "settings.json"


def settings_digest() -> dict[str, str]:
    """A digest of everything that decides the stand-in's results."""
    drc = params("drc")
    config = {name: drc[name] for name in ("provinces", "settings", "flat_prior", "stand_in")}
    return {"sha256": hashlib.sha256(json.dumps(config, sort_keys=True).encode()).hexdigest()}


def draw(folder: Path) -> None:
    provinces, origin = read_json(SUMMARY / "numbers.json")["provinces"], origin_of(SUMMARY)
    factors = pd.read_csv(SUMMARY / "bayes_factors.csv").query("subset == 'all'")
    study = plots.Study(
        read_records(provinces),
        pd.read_csv(SUMMARY / "curves.csv"),
        pd.read_csv(SUMMARY / "rankings.csv"),
        dict(zip(factors["province"], factors["selected"], strict=True)),
        pd.read_csv(SUMMARY / "generating.csv") if origin == "synthetic" else None,
        *read_maps(MAPS, provinces, params("drc")["names_on_map"]),
    )
    figures = {
        "rates": lambda: plots.rates(study),
        "seroprevalence": lambda: plots.seroprevalence(study),
        "risk": lambda: plots.risk(study),
        "risk_without_factor": lambda: plots.risk(study, "risk_without_factor"),
        "prior_sensitivity": lambda: plots.prior_sensitivity(
            study, {"all": "The draft's prior", FLAT_PRIOR: "Flat prior"}
        ),
    }
    data = "not findings about the DR Congo" if origin == "synthetic" else "measles in the DR Congo"
    save_figures(figures, folder, origin, data)
    if origin == "synthetic":
        write_json(settings_digest(), folder / SETTINGS)


def main() -> None:
    origin, earlier = origin_of(SUMMARY), FOLDER / SETTINGS
    same = origin == "synthetic" and earlier.exists() and read_json(earlier) == settings_digest()
    # Figures of the same results with real maps are better kept than redrawn with tiles.
    write_folder(FOLDER, MISSING if same and origin_of(MAPS) == MISSING else origin, draw)


if __name__ == "__main__":
    main()
