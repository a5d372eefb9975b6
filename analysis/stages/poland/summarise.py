"""Keep each set of sera's estimates, without its counts, and answer the claims of section 4."""

from analysis.stages.files import DRAWS, RESULTS, origin_of, params
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.poland.sources import FILES
from analysis.studies.poland.summary import summarise


def _summarise(name: str) -> None:
    fits = DRAWS / f"poland_{name}"
    origin = origin_of(fits)
    truth = params("poland")["stand_in"] if origin == "synthetic" else None
    write_outputs(
        RESULTS / fits.name,
        origin,
        lambda: summarise(read_outputs(fits), name, truth),
        sampled=True,
    )


def main() -> None:
    for name in FILES:
        _summarise(name)


if __name__ == "__main__":
    main()
