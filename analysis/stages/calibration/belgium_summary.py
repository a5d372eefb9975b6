"""Summarise the committed parametric bootstrap of the Belgian fits."""

from pathlib import Path

from analysis.stages.files import RESULTS, params
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.belgium.bootstrap_summary import summarise


def main() -> None:
    raw, names = read_outputs(Path("calibration/belgium")), params("belgium_calibration")["fits"]
    write_outputs(RESULTS / "calibration_belgium", "synthetic", lambda: summarise(raw, names))


if __name__ == "__main__":
    main()
