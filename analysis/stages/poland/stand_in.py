"""Simulate sera that stand in for the varicella results, which are not public."""

from pathlib import Path

from analysis.seeds import derive_seed
from analysis.stages.files import params
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.stand_in import simulate


def main() -> None:
    config = params("poland")
    counts = simulate(config["stand_in"], derive_seed(config["seed"], "stand_in"))
    write_outputs(Path("data/synthetic/varicella"), "synthetic", lambda: {"serology.csv": counts})


if __name__ == "__main__":
    main()
