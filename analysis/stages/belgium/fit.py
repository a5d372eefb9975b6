"""Make every fit of the thesis, and write its tables, numbers and evidence."""

from analysis.stages.files import RESULTS, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.belgium.study import Study
from analysis.studies.belgium.summary import summarise


def main() -> None:
    config = params("belgium")
    study, seed = Study.from_params(config), reseeded(config["seed"])
    write_outputs(RESULTS / "belgium", "published", lambda: summarise(study, seed), sampled=True)


if __name__ == "__main__":
    main()
