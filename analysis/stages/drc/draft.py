"""Check the draft against its own text."""

from analysis.stages.files import RESULTS, params
from analysis.stages.outputs import write_outputs
from analysis.studies.drc import draft


def main() -> None:
    printed, peak = params("drc")["draft"], draft.prior_peak()
    outputs = {
        "priors.csv": draft.priors(),
        "numbers.json": {"prior_peak": peak, **printed},
        "evidence.json": draft.evidence(printed, peak),
    }
    write_outputs(RESULTS / "drc_draft", "published", lambda: outputs)


if __name__ == "__main__":
    main()
