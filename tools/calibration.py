"""Print how often the 90% intervals held the truth, and write that into docs/calibration.md."""

import re
from collections.abc import Iterator
from pathlib import Path

from analysis.stages.calibration.provenance import COMMANDS, COMPETING
from analysis.stages.outputs import read_outputs
from analysis.studies.calibration.summary import counts, coverage_of, headline_of

PAGE = Path("docs/calibration.md")
START, END = "<!-- coverage -->", "<!-- end of coverage -->"
CALIBRATIONS = {"competing": COMPETING} | COMMANDS


def markdown() -> str:
    """Two tables from calibration/, of the fits and of their intervals, and what is amiss."""
    fits = ["| Command | Data sets | Not converged | Failed |", "|---|--:|--:|--:|"]
    rows = ["| Command | Quantity | Intervals | Hold the truth (95% limits) | Range |"]
    rows.append("|---|---|--:|--:|---|")
    outside, uneven = [], []
    for name, each in CALIBRATIONS.items():
        command = f"`{name.replace('_', '-')}`"
        if not each.has_run():
            fits.append(f"| {command} | Not run | | |")
            continue
        found = counts(raw := read_outputs(each.folder))
        whole = found["data_sets"] == found["planned"]
        size = f"{found['data_sets']}" + f" of {found['planned']}" * (not whole)
        fits.append(f"| {command} | {size} | {found['not_converged']} | {found['failed']} |")
        low, high = headline_of(raw["settings.json"])[1]
        coverage = coverage_of(raw)[0]
        for row in coverage[coverage["headline"]].itertuples():
            quantity = f"`{row.quantity}`" + ", averaged" * (row.model == "averaged")
            verdict = f"{'Within' if row.acceptable else 'OUTSIDE'} {100 * low:.0f}-{high:.0%}"
            rows.append(
                f"| {command} | {quantity} | {row.data_sets} | {row.estimate:.1%} "
                f"({100 * row.lower:.1f}-{100 * row.upper:.1f}) | "
                f"{verdict if whole else 'Unfinished'} |"
            )
            outside += [f"{command} {quantity}"] * (whole and not row.acceptable)
        flagged = coverage[coverage["uneven"]]
        uneven += [f"{command} `{x.quantity}` ({x.model})" for x in flagged.itertuples()]
    last = [
        f"Outside their range, in the finished runs: {'; '.join(outside) or 'none'}.",
        f"Uneven ranks, among all quantities of every model: {'; '.join(uneven) or 'none'}.",
    ]
    return "\n\n".join("\n".join(lines) for lines in (fits, rows, last))


def stale() -> Iterator[str]:
    for name, each in CALIBRATIONS.items():
        if each.has_run() and each.is_stale():
            yield f"Stale: {name}. Its code or settings have changed since it was run."


def main() -> None:
    tables, page = markdown(), PAGE.read_text(encoding="utf-8")
    page = re.sub(f"(?s){START}.*{END}", lambda _: f"{START}\n{tables}\n{END}", page)
    PAGE.write_text(page, encoding="utf-8", newline="\n")
    print(tables, *stale(), sep="\n")


if __name__ == "__main__":
    main()
