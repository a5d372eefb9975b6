"""Run the simulation-based calibration of the competing-rates fit."""

from analysis.stages.calibration.provenance import COMPETING
from analysis.stages.files import params
from analysis.stages.outputs import write_outputs
from analysis.studies.calibration.competing import simulate_and_fit

if __name__ == "__main__":
    config = params("calibration_competing")
    with COMPETING.recording():
        write_outputs(COMPETING.folder, "synthetic", lambda: simulate_and_fit(config), sampled=True)
