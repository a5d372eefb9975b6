"""Run the simulation-based calibration of ``serofit age-time``."""

from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.calibration.running import main
from analysis.studies.calibration.age_time import simulate

if __name__ == "__main__":
    main(COMMANDS["age_time"], simulate)
