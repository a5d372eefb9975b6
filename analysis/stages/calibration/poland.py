"""Run the Polish paper's Algorithm 2 on all the B19 sera, beside a fit by quadrature.

It takes too long for the pipeline, so its tables are committed and a stage only summarises them.
"""

import sys

from analysis.seeds import derive_seed
from analysis.stages.calibration.provenance import POLAND
from analysis.stages.files import MISSING, RESOLVED, STATUS, origin_of, params
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.algorithm2 import run
from analysis.studies.poland.sources import sera


def main() -> None:
    config, data = params("poland"), RESOLVED / "b19"
    if not (data / STATUS).exists() or origin_of(data) == MISSING:
        sys.exit("The B19 sera are not at hand. Run `make repro` with a network first.")
    survey, seed = sera(data, *config["fit"]["years"]), derive_seed(config["seed"], "algorithm2")
    with POLAND.recording():
        found = run(survey, config["fit"], params("poland_calibration"), seed)
        write_outputs(POLAND.folder, origin_of(data), lambda: found)


if __name__ == "__main__":
    main()
