"""Keep the catalytic study's estimates and curves, and answer its claims."""

from analysis.stages.files import DRAWS, RESULTS, origin_of
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.catalytic.summary import summarise


def main() -> None:
    fits = DRAWS / "catalytic"
    write_outputs(RESULTS / fits.name, origin_of(fits), lambda: summarise(read_outputs(fits)))


if __name__ == "__main__":
    main()
