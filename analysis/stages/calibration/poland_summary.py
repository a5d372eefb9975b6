"""Summarise the committed run of Algorithm 2 on the B19 sera."""

from analysis.stages.calibration.provenance import POLAND
from analysis.stages.files import origin_of
from analysis.studies.poland.algorithm2 import summarise

if __name__ == "__main__":
    POLAND.write_summary(summarise, origin_of(POLAND.folder))
