"""End the run by saying what it did not recompute, which data are stand-ins, and what is stale."""

from analysis.stages.files import MISSING, RESOLVED, RESULTS, origin_of, read_json

# The download that each of these results rests on.
DOWNLOADS = {
    "catalytic": "catalytic",
    "poland_b19": "b19",
    "drc_authors": "drc_authors",
    "drc_refit": "drc_authors",
}


def lines() -> list[str]:
    said = []
    for part, dataset in DOWNLOADS.items():
        if origin_of(RESOLVED / dataset) == MISSING:
            gone = origin_of(RESULTS / part) == MISSING
            fate = "its claims are not-checkable" if gone else "its committed results are kept"
            said.append(f"Not recomputed: {part}. Its data could not be downloaded; {fate}.")
    if origin_of(RESOLVED / "boundaries") == MISSING:
        said.append(
            "Not redrawn: the maps. The province boundaries could not be downloaded, so earlier "
            "maps of the same results are kept, and any others are tile maps."
        )
    for dataset in ("drc", "varicella"):
        if origin_of(RESOLVED / dataset) == "synthetic":
            said.append(f"Synthetic stand-in: {dataset}. The real records are not public.")
        else:
            said.append(f"Restricted data: {dataset}. Do not commit these results.")
    for numbers in sorted(RESULTS.glob("calibration_*/numbers.json")):
        if read_json(numbers)["stale"]:
            said.append(
                f"Stale: {numbers.parent.name}. Its code or settings have changed since it was "
                "run; `make calibrate` repeats it."
            )
        for name in read_json(numbers).get("not_run", ()):
            said.append(f"Not run: the calibration of {name}. `make calibrate` runs it.")
    metrics = read_json(RESULTS / "metrics.json")
    for kind in ("conclusions", "families"):
        totals = ", ".join(f"{n} {verdict}" for verdict, n in metrics[kind]["all"].items())
        said.append(f"{kind.capitalize()}: {totals}.")
    return said


if __name__ == "__main__":
    print(*lines(), sep="\n")
