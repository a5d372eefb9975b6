"""Run the simulation-based calibration of the competing-rates fit."""

from analysis.stages.calibration.provenance import COMPETING
from analysis.stages.calibration.running import run
from analysis.stages.files import params
from analysis.studies.calibration.competing import replicate, required

if __name__ == "__main__":
    planned = params("calibration_competing")["data_sets"]
    run(COMPETING, replicate, planned, further={"limits.json": required()})
