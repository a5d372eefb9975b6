"""Draw the draft's four figures from its authors' chains."""

from pathlib import Path

from analysis.stages.files import (
    FIGURES,
    MISSING,
    RESOLVED,
    RESULTS,
    STATUS,
    origin_of,
    params,
    write_folder,
)
from analysis.stages.outputs import read_outputs
from analysis.studies.drc.authors.files import NAMES, ORIGIN
from analysis.studies.figures.drc import authors
from analysis.studies.figures.drc.maps import read_maps
from analysis.studies.figures.saving import save_figures

FILES, MAPS, FOLDER = RESOLVED / "drc_authors", RESOLVED / "boundaries", FIGURES / "drc_authors"


def draw(folder: Path) -> None:
    chains = read_outputs(RESULTS / "drc_authors")
    maps = read_maps(MAPS, NAMES.values(), params("drc")["names_on_map"])
    refits = read_outputs(RESULTS / "drc_refit")["effectiveness.csv"]
    figures = authors.of_provinces(chains, *maps)
    shown = dict.fromkeys(figures, "their draws for the real records; their fit is not checked")
    figures["recovery"] = lambda: authors.recovery(chains, refits, FILES)
    shown["recovery"] = "the authors' simulated surveys and their draws; we refit them in (c)"
    origins = dict.fromkeys(figures, ORIGIN) | {"recovery": "synthetic"}
    save_figures(figures, folder, origins, shown)


def main() -> None:
    drawn = (FOLDER / STATUS).exists() and origin_of(FOLDER) != MISSING
    # Figures with real maps are better kept than redrawn with tiles.
    keep = origin_of(FILES) == MISSING or (drawn and origin_of(MAPS) == MISSING)
    write_folder(FOLDER, MISSING if keep else ORIGIN, draw)


if __name__ == "__main__":
    main()
