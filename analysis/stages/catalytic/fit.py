"""Run every fit of the catalytic study."""

from analysis.stages.files import DRAWS, RESOLVED, origin_of, params
from analysis.stages.outputs import write_outputs
from analysis.studies.catalytic.fits import run
from analysis.studies.catalytic.sources import measles, surveys

DATA = RESOLVED / "catalytic"


def main() -> None:
    config = params("catalytic")
    write_outputs(
        DRAWS / DATA.name, origin_of(DATA), lambda: run(surveys(DATA), measles(DATA), config)
    )


if __name__ == "__main__":
    main()
