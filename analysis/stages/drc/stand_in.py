"""Draw the synthetic stand-in for the restricted records, in their format."""

from pathlib import Path

from analysis.stages.files import params, write_csv, write_folder
from analysis.studies.drc.provinces.stand_in import draw_tables

FOLDER = Path("data/synthetic/drc")


def main() -> None:
    def fill(folder: Path) -> None:
        for name, rows in draw_tables(params("drc")["stand_in"]).items():
            write_csv(rows, folder / f"{name}.csv")

    write_folder(FOLDER, "synthetic", fill)


if __name__ == "__main__":
    main()
