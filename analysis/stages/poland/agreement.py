"""Sample one small posterior three ways: by quadrature, and by Algorithms 1 and 2."""

from analysis.seeds import derive_seed
from analysis.stages.files import DRAWS, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.agreement import run


def main() -> None:
    config = params("poland")
    seed = derive_seed(config["seed"], "agreement")
    write_outputs(
        DRAWS / "poland_agreement",
        "synthetic",
        lambda: run(config["agreement"], seed, reseeded(seed)),
    )


if __name__ == "__main__":
    main()
