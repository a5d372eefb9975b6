"""Check the paper's printed formulas against its own model."""

from analysis.stages.files import RESULTS, params
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.equations import check


def main() -> None:
    write_outputs(RESULTS / "poland_equations", "published", lambda: check(params("poland")))


if __name__ == "__main__":
    main()
