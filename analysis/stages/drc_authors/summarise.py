"""Summarise the authors' posterior chains: what their figures show, and their choices of model."""

from analysis.stages.files import MISSING, RESOLVED, RESULTS, origin_of, params
from analysis.stages.outputs import write_outputs
from analysis.studies.drc.authors.claims import summarise
from analysis.studies.drc.authors.files import ORIGIN

FILES = RESOLVED / "drc_authors"


def main() -> None:
    burn_in, criteria = params("drc_authors")["burn_in"], params("drc")["criteria"]
    origin = MISSING if origin_of(FILES) == MISSING else ORIGIN
    write_outputs(RESULTS / "drc_authors", origin, lambda: summarise(FILES, burn_in, criteria))


if __name__ == "__main__":
    main()
