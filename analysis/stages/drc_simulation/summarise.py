"""Summarise the simulation study: bias, recovery of order, and what its figures draw."""

from analysis.stages.files import (
    DRAWS,
    RESULTS,
    params,
)
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.drc.simulation.summary import summarise
from analysis.studies.outputs import as_csv

STORED = ("replicates", "large_sample", "truth", "estimates", "models", "curves", "fitted")


def main() -> None:
    saved = read_outputs(DRAWS / "drc_simulation")
    stored = {name: saved[f"{name}.csv"] for name in STORED}
    tables, numbers, evidence = summarise(
        stored, saved["gamma.npz"], saved["epidemic.json"]["growth_rate"], params("drc_simulation")
    )
    outputs = as_csv(tables) | {"numbers.json": numbers, "evidence.json": evidence}
    write_outputs(RESULTS / "drc_simulation", "synthetic", lambda: outputs, sampled=True)


if __name__ == "__main__":
    main()
