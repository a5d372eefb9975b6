"""Set our fits to the authors' simulated surveys beside their chains and the draft's claims."""

from analysis.stages.files import DRAWS, RESOLVED, RESULTS, origin_of, params, reseeded
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.drc.authors.comparison import compare

FILES, FITS = RESOLVED / "drc_authors", DRAWS / "drc_refit"


def main() -> None:
    config, burn_in = params("drc_refit"), params("drc_authors")["burn_in"]["simulation"]
    write_outputs(
        RESULTS / "drc_refit",
        origin_of(FITS),
        lambda: compare(FILES, read_outputs(FITS), burn_in, config, reseeded(config["seed"])),
        sampled=True,
    )


if __name__ == "__main__":
    main()
