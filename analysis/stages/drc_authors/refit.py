"""Sample the draft's seven-parameter model on each of its authors' simulated surveys."""

from analysis.stages.files import DRAWS, RESOLVED, origin_of, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.drc.authors.refit import fit_surveys

FILES = RESOLVED / "drc_authors"


def main() -> None:
    config = params("drc_refit")
    write_outputs(
        DRAWS / "drc_refit",
        origin_of(FILES),
        lambda: fit_surveys(FILES, config["ess"], reseeded(config["seed"])),
        sampled=True,
    )


if __name__ == "__main__":
    main()
