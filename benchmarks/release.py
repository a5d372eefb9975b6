"""`serofit competing` against the first release: its time on the example, and its posterior."""

import shlex
import tempfile
from itertools import product
from pathlib import Path
from statistics import median

from benchmarks.measure import Measure
from benchmarks.support import province
from benchmarks.support.programs import (
    FIRST_RELEASE,
    ROOT,
    SEROFIT,
    export,
    largest_shift,
    read_draws,
    timed,
)

# The command of that release's walk-through, with its default settings: four districts.
WALKTHROUGH = shlex.split(
    "competing --serology demo/laboratory.csv --vaccination demo/coverage_survey.csv "
    "--cases demo/cases.csv --where classification=confirmé --population demo/population.csv "
    "--boundaries demo/districts.geojson --by district"
)
ESS = 20_000  # so that chance moves the gap between two means by only 0.01 sd
ROUNDS = 3  # in each of which both versions are timed, so that a slow spell falls on both


def run() -> list[Measure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        versions = {"then": export(FIRST_RELEASE, folder / "code"), "now": ROOT}
        timed(
            *SEROFIT, "example", "competing", "--out", "demo", code=versions["then"], folder=folder
        )
        long_run, draws = [*province.command(folder), "--ess", ESS], {}
        for when, code in versions.items():
            # This comes first, so that the timed run finds its code compiled.
            timed(*SEROFIT, *long_run, "--out", when, code=code, folder=folder)
            draws[when] = read_draws(folder / when)
        times: dict[str, list[float]] = {when: [] for when in versions}
        for turn, (when, code) in product(range(ROUNDS), versions.items()):
            out = "--out", f"demo/{when}{turn}"
            times[when].append(timed(*SEROFIT, *WALKTHROUGH, *out, code=code, folder=folder).cpu)
    seconds = {when: median(each) for when, each in times.items()}
    shift = largest_shift(draws["now"], draws["then"])
    return [
        Measure(f"The walk-through's command at {FIRST_RELEASE}", seconds["then"], "CPU s"),
        Measure("Today", seconds["now"], "CPU s"),
        Measure("Today's share of that", 100 * seconds["now"] / seconds["then"], "%", at_most=40),
        Measure(f"The largest move of a mean in {province.PROVINCE}", shift, "sd", at_most=0.05),
    ]
