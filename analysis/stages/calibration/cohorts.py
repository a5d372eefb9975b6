"""Run the simulation-based calibration of ``serofit cohorts``."""

from analysis.inference import nuts
from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.calibration.running import main
from analysis.studies.calibration.cohorts import simulate

if __name__ == "__main__":
    nuts.require("This calibration")
    main(COMMANDS["cohorts"], simulate)
