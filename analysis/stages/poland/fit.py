"""Fit one set of Polish sera, named on the command line."""

import sys

from analysis.errors import InputError
from analysis.stages.files import DRAWS, RESOLVED, origin_of, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.fits import run
from analysis.studies.poland.sources import sera


def main(name: str) -> None:
    config, data = params("poland"), RESOLVED / name
    seed = reseeded(config["seed"])
    write_outputs(
        DRAWS / f"poland_{name}",
        origin_of(data),
        lambda: run(sera(data, *config["fit"]["years"]), name, config["fit"], seed),
    )


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except InputError as error:
        sys.exit(str(error))
