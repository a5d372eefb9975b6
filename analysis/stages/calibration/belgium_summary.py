"""Summarise the committed parametric bootstrap of the Belgian fits."""

from analysis.stages.calibration.provenance import BELGIUM
from analysis.stages.files import params
from analysis.studies.belgium.bootstrap_summary import summarise

if __name__ == "__main__":
    fits = params("belgium_calibration")["fits"]
    BELGIUM.write_summary(lambda raw: summarise(raw, fits), "synthetic")
