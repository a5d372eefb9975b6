"""Summarise the toy study and the comparison of samplers, and answer the claims of section 3."""

from pathlib import Path

from analysis.stages.files import DRAWS, RESULTS
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.poland.toy_summary import summarise


def main() -> None:
    runs = [read_outputs(DRAWS / name) for name in ("poland_toy", "poland_agreement")]
    printed = read_outputs(Path("data/raw/poland"))["table1.csv"]
    found = summarise(runs[0], runs[1], printed)
    write_outputs(RESULTS / "poland_toy", "synthetic", lambda: found, sampled=True)


if __name__ == "__main__":
    main()
