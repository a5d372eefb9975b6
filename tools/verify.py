"""Check the published results by recomputing all of them in a scratch copy.

`dvc repro` skips results that are current, so it would trust a committed number. This does not.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import yaml

from analysis.stages.files import EXTRA, PARAMS, RESULTS
from tools.compare import compare
from tools.published import PUBLISHED, check, conclude

FOLDERS = ("analysis", "calibration", "data", "manuscript")
FILES = ("dvc.yaml", PARAMS, EXTRA, ".dvcignore", ".dvc/config")
MARK = ".serofit-verify"  # only a folder with this file in it is ours to overwrite


def copy_sources(root: Path, scratch: Path, reseed: int) -> None:
    """Copy all that the pipeline reads and nothing that it writes, with the samplers' new seed."""
    if scratch.exists() and any(scratch.iterdir()) and not (scratch / MARK).exists():
        sys.exit(f"{scratch} holds other files. Name an empty or new folder for the scratch copy.")
    (scratch / ".dvc").mkdir(parents=True, exist_ok=True)
    (scratch / MARK).touch()
    # The published results come from no restricted record, so neither may these.
    made = ("__pycache__", "manuscript.pdf")
    left_out = {"data": ("resolved", "synthetic", "restricted")}
    for name in FOLDERS:
        if name != "data":  # which also holds an earlier run's outputs
            shutil.rmtree(scratch / name, ignore_errors=True)
        skip = shutil.ignore_patterns(*left_out.get(name, made))
        shutil.copytree(root / name, scratch / name, ignore=skip, dirs_exist_ok=True)
    for file in FILES:
        shutil.copyfile(root / file, scratch / file)
    settings = yaml.safe_load((root / EXTRA).read_text(encoding="utf-8")) | {"reseed": reseed}
    (scratch / EXTRA).write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def recompute(scratch: Path) -> bool:
    """Run the pipeline in the scratch copy, and say whether it finished."""
    environment = os.environ | {"PYTHONPATH": str(scratch)}
    # Stages call `python`, which must be this one, also where the environment is not activated.
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    if mirror := environment.get("SEROFIT_MIRROR"):
        environment["SEROFIT_MIRROR"] = str(Path(mirror).resolve())
    (scratch / ".dvc/config.local").write_text("[core]\n    no_scm = true\n", encoding="utf-8")
    command = [sys.executable, "-m", "dvc", "repro"]
    return subprocess.call(command, cwd=scratch, env=environment) == 0


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m tools.verify", description=__doc__)
    parser.add_argument("--reseed", type=int, default=0, help="give every sampler another seed")
    parser.add_argument(
        "--scratch", type=Path, help="a folder to work in and keep; a second run there resumes"
    )
    parser.add_argument(
        "--compare-only",
        action="store_true",
        help="list every difference of the scratch copy as it stands, and recompute nothing",
    )
    options = parser.parse_args(arguments)
    if options.compare_only and not (options.scratch and (options.scratch / RESULTS).is_dir()):
        parser.error("--compare-only needs --scratch, with the folder of an earlier run")
    return options


def main(arguments: Sequence[str] | None = None) -> int:
    options, root = _options(arguments), Path.cwd()
    if not options.compare_only and check(root):
        print("Nothing was recomputed.")
        return 1
    scratch = (options.scratch or Path(tempfile.mkdtemp(prefix="serofit-verify-"))).resolve()
    if not options.compare_only:
        copy_sources(root, scratch, options.reseed)
        if not recompute(scratch):
            print(f"The pipeline did not finish. Resume it with --scratch {scratch}")
            return 1
    found = compare(root / PUBLISHED / RESULTS, scratch / RESULTS)
    problems = found.differences()
    print("", *found.remarks(), sep="\n")
    print("Not recomputed: the simulations in calibration/, which `make calibrate` reruns.")
    if options.compare_only:
        return conclude(problems, "The recomputed results", most=None)
    if problems:
        print(f"To list all differences: python -m tools.verify --compare-only --scratch {scratch}")
    elif not options.scratch:
        shutil.rmtree(scratch, ignore_errors=True)
    return conclude(problems, "The recomputed results")


if __name__ == "__main__":
    sys.exit(main())
