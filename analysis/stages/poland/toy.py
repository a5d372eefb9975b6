"""Run the toy study of the paper's section 3.3."""

from analysis.seeds import derive_seed
from analysis.stages.files import DRAWS, params, reseeded
from analysis.stages.outputs import write_outputs
from analysis.studies.poland.toy import run


def main() -> None:
    config = params("poland")
    seed = derive_seed(config["seed"], "toy")
    write_outputs(
        DRAWS / "poland_toy", "synthetic", lambda: run(config["toy"], seed, reseeded(seed))
    )


if __name__ == "__main__":
    main()
