"""Summarise the committed calibration of the competing-rates fit."""

from analysis.stages.calibration.provenance import COMPETING
from analysis.studies.calibration.summary import summarise

if __name__ == "__main__":
    COMPETING.write_summary(summarise, "synthetic")
