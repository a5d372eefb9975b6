"""Check the draft against its own text."""

from pathlib import Path

from analysis.stages.evidence import write_evidence
from analysis.stages.files import RESULTS, params, write_csv, write_folder, write_json
from analysis.studies.drc import draft


def main() -> None:
    printed, peak = params("drc")["draft"], draft.prior_peak()

    def fill(folder: Path) -> None:
        write_csv(draft.priors(), folder / "priors.csv")
        write_json({"prior_peak": peak, **printed}, folder / "numbers.json")
        write_evidence(draft.evidence(printed, peak), folder)

    write_folder(RESULTS / "drc_draft", "published", fill)


if __name__ == "__main__":
    main()
