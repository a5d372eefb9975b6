"""Draw the synthetic stand-in for the restricted records, in their format."""

from pathlib import Path

from analysis.stages.files import params
from analysis.stages.outputs import write_outputs
from analysis.studies.drc.provinces.stand_in import draw_tables
from analysis.studies.outputs import as_csv

FOLDER = Path("data/synthetic/drc")


def main() -> None:
    tables = draw_tables(params("drc")["stand_in"])
    write_outputs(FOLDER, "synthetic", lambda: as_csv(tables))


if __name__ == "__main__":
    main()
