"""Run the simulation-based calibration of ``serofit catalytic``."""

from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.calibration.running import main
from analysis.studies.calibration.catalytic import simulate

if __name__ == "__main__":
    main(COMMANDS["catalytic"], simulate)
