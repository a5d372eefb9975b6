"""A forced `dvc repro` of the last commit against one of the first release, on all the cores."""

import tempfile
from pathlib import Path

from benchmarks.measure import Measure
from benchmarks.support.programs import FIRST_RELEASE, Timed, export, timed


def _forced(commit: str) -> Timed:
    with tempfile.TemporaryDirectory() as name:
        copy = export(commit, Path(name))
        (copy / ".dvc/config.local").write_text("[core]\n    no_scm = true\n", encoding="utf-8")
        return timed("-m", "dvc", "repro", "--force", code=copy, folder=copy)


def run() -> list[Measure]:
    then, now = _forced(FIRST_RELEASE), _forced("HEAD")
    return [
        Measure(f"At {FIRST_RELEASE}", then.wall / 60, f"minutes, and {then.cpu / 60:.1f} of CPU"),
        Measure("Today", now.wall / 60, f"minutes, and {now.cpu / 60:.1f} of CPU"),
        Measure("Today's share of the time", 100 * now.wall / then.wall, "%", at_most=70),
    ]
