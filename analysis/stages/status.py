"""End the run by saying what it did not recompute, and which data are stand-ins."""

from analysis.stages.files import MISSING, RESOLVED, RESULTS, origin_of, read_json

# The results that rest on each download.
DOWNLOADS = {"catalytic": "catalytic", "b19": "poland_b19"}


def lines() -> list[str]:
    said = []
    for dataset, part in DOWNLOADS.items():
        if origin_of(RESOLVED / dataset) == MISSING:
            gone = origin_of(RESULTS / part) == MISSING
            fate = "its claims are not-checkable" if gone else "its committed results are kept"
            said.append(f"Not recomputed: {part}. Its data could not be downloaded; {fate}.")
    if origin_of(RESOLVED / "boundaries") == MISSING:
        said.append("The province boundaries could not be downloaded, so the maps are tile maps.")
    for dataset in ("drc", "varicella"):
        if origin_of(RESOLVED / dataset) == "synthetic":
            said.append(f"Synthetic stand-in: {dataset}. The real records are not public.")
        else:
            said.append(f"Restricted data: {dataset}. Do not commit these results.")
    totals = read_json(RESULTS / "metrics.json")["claims"]["all"]
    said.append("Claims: " + ", ".join(f"{n} {verdict}" for verdict, n in totals.items()) + ".")
    return said


if __name__ == "__main__":
    print(*lines(), sep="\n")
