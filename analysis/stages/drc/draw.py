"""Draw the provinces' figures from their results, with the observed points from the records."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analysis.inputs.boundaries import Boundaries, read_boundaries
from analysis.plots.style import mark_origin, save_figure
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
)
from analysis.studies.drc.runs import FLAT_PRIOR
from analysis.studies.figures.drc import provinces as plots

SUMMARY, MAPS = RESULTS / "drc", RESOLVED / "boundaries"


def _maps(
    provinces: Sequence[str], names_on_map: Mapping[str, str]
) -> tuple[Boundaries | None, Boundaries | None]:
    """The provinces of 1997-2015 and those of today, if they could be downloaded."""
    if origin_of(MAPS) == MISSING:
        return None, None
    ours = {names_on_map.get(province, province): province for province in provinces}
    former = read_boundaries(MAPS / "cod.json", ours)
    if former.unmatched_groups:
        raise ValueError(f"Add {', '.join(former.unmatched_groups)} to drc.names_on_map")
    areas = former.areas.assign(group=former.areas["group"].map(ours))
    current = read_boundaries(MAPS / "geoBoundaries-COD-ADM1_simplified.geojson", ["Kinshasa"])
    return replace(former, areas=areas), current


def draw(folder: Path) -> None:
    provinces, origin = read_json(SUMMARY / "numbers.json")["provinces"], origin_of(SUMMARY)
    factors = pd.read_csv(SUMMARY / "bayes_factors.csv").query("subset == 'all'")
    study = plots.Study(
        read_records(provinces),
        pd.read_csv(SUMMARY / "curves.csv"),
        pd.read_csv(SUMMARY / "rankings.csv"),
        dict(zip(factors["province"], factors["selected"], strict=True)),
        pd.read_csv(SUMMARY / "generating.csv") if origin == "synthetic" else None,
        *_maps(provinces, params("drc")["names_on_map"]),
    )
    figures = {
        "seroprevalence": plots.seroprevalence(study),
        "rates": plots.rates(study),
        "risk": plots.risk(study),
        "risk_without_factor": plots.risk(study, "risk_without_factor"),
        "prior_sensitivity": plots.prior_sensitivity(
            study, {"all": "The draft's prior", FLAT_PRIOR: "Flat prior"}
        ),
    }
    data = "not findings about the DR Congo" if origin == "synthetic" else "measles in the DR Congo"
    for name, figure in figures.items():
        mark_origin(figure, origin, data)
        save_figure(figure, folder / name)


if __name__ == "__main__":
    write_folder(FIGURES / "drc", origin_of(SUMMARY), draw)
