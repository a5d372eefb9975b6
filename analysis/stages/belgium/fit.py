"""Make every fit of the thesis, and write its tables, numbers and evidence."""

from analysis.stages.files import RESULTS, params
from analysis.stages.outputs import write_outputs
from analysis.studies.belgium.study import Study
from analysis.studies.belgium.summary import summarise


def main() -> None:
    study = Study.from_params(params("belgium"))
    write_outputs(RESULTS / "belgium", "published", lambda: summarise(study))


if __name__ == "__main__":
    main()
