"""Time whole programs: today's serofit, the first release, and any other."""

import io
import os
import resource
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array

ROOT = Path(__file__).parents[2]
FIRST_RELEASE = "d7f9a18"
SEROFIT = ("-c", "from analysis.cli.main import main; main()")


class Timed(NamedTuple):
    cpu: float  # seconds, of the program and its workers
    wall: float
    output: str


def export(commit: str, folder: Path) -> Path:
    """The files of a commit, in a new folder. This needs a clone with its history."""
    files = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(files.stdout)) as archive:
        archive.extractall(folder)
    return folder


def timed(*arguments: object, code: Path = ROOT, folder: Path = ROOT) -> Timed:
    """Run Python in ``folder``, with the package that is in ``code``."""
    programs = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    environment = os.environ | {"PYTHONPATH": str(code), "PATH": programs}
    if mirror := environment.get("SEROFIT_MIRROR"):
        environment["SEROFIT_MIRROR"] = str(Path(mirror).resolve())
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stdout}{done.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Timed(cpu, time.perf_counter() - start, done.stdout)


def read_draws(results: Path) -> dict[str, Array]:
    """The draws that a run of the command wrote, each (chains, draws)."""
    with np.load(results / "draws.npz") as file:
        return dict(file)


def largest_shift(ours: dict[str, Array], theirs: dict[str, Array]) -> float:
    """The largest gap between the means of a quantity, in its standard deviations."""
    return max(abs(ours[name].mean() - x.mean()) / x.std() for name, x in theirs.items())
